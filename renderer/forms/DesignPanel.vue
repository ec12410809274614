<script setup lang="ts">
import { Activity } from '@lucide/vue';
import { computed, useTemplateRef, watch } from 'vue';
import CommandButton from '../shell/CommandButton.vue';
import { useDraft } from '../state/draft.ts';
import { useJobs } from '../state/jobs.ts';
import { useProblems } from '../state/problems.ts';
import { useSolver } from '../state/solver.ts';
import { formatNumber } from '../text/numbers.ts';
import type { GroupField } from './fields.ts';
import FormSection from './FormSection.vue';
import GradientTable from './GradientTable.vue';
import MemberRows from './MemberRows.vue';
import ObjectiveRows from './ObjectiveRows.vue';
import ProblemNotes from './ProblemNotes.vue';
import { caseField, memberOf } from './sections.ts';
import { itemsOf, valueAt, withMember } from './values.ts';
import VariableSliders from './VariableSliders.vue';

const [draft, jobs, problems, solver] = [useDraft(), useJobs(), useProblems(), useSolver()];

const member = memberOf(caseField, 'design');
const field = member.field as GroupField;
const variables = ['shape', 'fields', 'vary'].map((key) => memberOf(field, key));
const rest = field.members.filter(
  (each) => !['shape', 'fields', 'vary', 'start', 'minimize', 'maximize'].includes(each.key),
);
const start = memberOf(field, 'start');
const design = computed(() => valueAt(draft.value, ['design']));
const rows = computed(() => ({
  value: design.value,
  path: ['design'],
  onEdit: (value: unknown): void => draft.edit(withMember(draft.value, member, value)),
}));

const outcome = useTemplateRef('outcome');
watch(
  [() => solver.doing('check-gradient'), () => jobs.gradient],
  ([doing, found]) => (doing || found) && outcome.value?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
);
</script>

<template>
  <p v-if="!design" class="muted">Optional. To optimize, add a shape or a field, and choose an objective.</p>
  <p v-for="{ message } in problems.ofStep('Design').gaps" :key="message" class="caution" role="status">
    {{ message }}
  </p>
  <ProblemNotes :path="['design']" :except="field.members.map(({ key }) => key)" />
  <MemberRows :members="variables" v-bind="rows" />
  <FormSection
    v-if="valueAt(design, ['start'])"
    title="Starts from a changed design"
    :help="start.field.description"
  >
    <p class="truncated">
      {{
        itemsOf(valueAt(design, ['start']))
          .slice(0, 20)
          .map((value) => formatNumber(Number(value), 3))
          .join(', ')
      }}
    </p>
    <ProblemNotes :path="['design', 'start']" />
    <button type="button" class="action" @click="rows.onEdit(withMember(design, start, undefined))">
      Start from the geometry as written
    </button>
  </FormSection>
  <ObjectiveRows :field="field" />
  <MemberRows :members="rest" v-bind="rows" />
  <VariableSliders v-if="itemsOf(valueAt(design, ['shape'])).length > 0" />
  <FormSection
    v-if="design"
    title="Gradient check"
    help="Compares the adjoint gradient with central differences. It takes several solves for each variable."
  >
    <CommandButton name="checkGradient" :icon="Activity" class="action" />
    <div ref="outcome" role="status">
      <p v-if="solver.doing('check-gradient')" class="muted">Checking…</p>
      <GradientTable v-else-if="jobs.gradient" :check="jobs.gradient" />
    </div>
  </FormSection>
</template>

<style scoped>
.action {
  justify-self: start;
}
</style>
