<script setup lang="ts">
import { Activity } from '@lucide/vue';
import { computed } from 'vue';
import CommandButton from '../shell/CommandButton.vue';
import { useDraft } from '../state/draft.ts';
import { useJobs } from '../state/jobs.ts';
import { useProblems } from '../state/problems.ts';
import type { GroupField } from './fields.ts';
import FormSection from './FormSection.vue';
import GradientTable from './GradientTable.vue';
import MemberRows from './MemberRows.vue';
import ObjectiveRows from './ObjectiveRows.vue';
import ProblemNotes from './ProblemNotes.vue';
import { caseField, memberOf } from './sections.ts';
import { itemsOf, valueAt, withMember } from './values.ts';
import VariableSliders from './VariableSliders.vue';

const [draft, jobs, problems] = [useDraft(), useJobs(), useProblems()];

const member = memberOf(caseField, 'design');
const field = member.field as GroupField;
const variables = ['shape', 'vary'].map((key) => memberOf(field, key));
const rest = field.members.filter((each) => !variables.includes(each) && !each.key.endsWith('imize'));
const design = computed(() => valueAt(draft.value, ['design']));
const rows = computed(() => ({
  value: design.value,
  path: ['design'],
  onEdit: (value: unknown): void => draft.edit(withMember(draft.value, member, value)),
}));
</script>

<template>
  <p v-if="!design" class="muted">Optional. To optimize, add a shape and choose an objective.</p>
  <p v-for="{ message } in problems.ofStep('Design').gaps" :key="message" class="caution" role="status">
    {{ message }}
  </p>
  <ProblemNotes :path="['design']" :except="field.members.map(({ key }) => key)" />
  <MemberRows :members="variables" v-bind="rows" />
  <ObjectiveRows :field="field" />
  <MemberRows :members="rest" v-bind="rows" />
  <VariableSliders v-if="itemsOf(valueAt(design, ['shape'])).length > 0" />
  <FormSection
    v-if="design"
    title="Gradient check"
    help="Compares the adjoint gradient with central differences. It takes several solves for each variable."
  >
    <CommandButton name="checkGradient" :icon="Activity" class="check" />
    <GradientTable v-if="jobs.gradient" :check="jobs.gradient" />
  </FormSection>
</template>

<style scoped>
.check {
  justify-self: start;
}
</style>
