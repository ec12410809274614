<script setup lang="ts">
/** Some members of an object, each under its label. The rare ones that have no value are folded away. */
import { ChevronDown, ChevronRight } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { CasePath } from '../../solver/errors.ts';
import { usePreview } from '../state/preview.ts';
import { useProblems } from '../state/problems.ts';
import type { ControlEvents } from './control.ts';
import type { Member } from './fields.ts';
import { isMoot } from './moot.ts';
import SettingRow from './SettingRow.vue';
import { startsWith, valueAt, withMember } from './values.ts';
import { memberTitle } from './wording.ts';

/** `owner` is the label of the table row that the members belong to. */
const props = defineProps<{ members: Member[]; value: unknown; path: CasePath; owner?: string }>();
const emit = defineEmits<ControlEvents>();
const [problems, preview] = [useProblems(), usePreview()];

const open = ref(false);
/** One that has just been emptied stays, since the cursor is in it. */
const edited = ref<string>();
const relevant = computed(() =>
  props.members.filter(({ key }) => key === edited.value || !isMoot(preview.scene, [...props.path, key])),
);
const common = computed(() => relevant.value.filter(({ field }) => !field.rare));
const folded = computed(() =>
  relevant.value.filter(
    ({ key, field }) =>
      field.rare &&
      key !== edited.value &&
      valueAt(props.value, [key]) === undefined &&
      !problems.all.some(({ path }) => startsWith(path, [...props.path, key])),
  ),
);
const rare = computed(() =>
  relevant.value.filter((member) => member.field.rare && (open.value || !folded.value.includes(member))),
);

const row = (member: Member): InstanceType<typeof SettingRow>['$props'] => ({
  field: member.field,
  value: valueAt(props.value, [member.key]),
  path: [...props.path, member.key],
  label: props.owner ? `${props.owner} ${memberTitle(member)}` : memberTitle(member),
  title: memberTitle(member),
  owner: props.owner,
  optional: !member.required,
  onEdit(item): void {
    edited.value = member.key;
    emit('edit', withMember(props.value, member, item));
  },
});
</script>

<template>
  <SettingRow v-for="member in common" :key="member.key" v-bind="row(member)" />
  <button
    v-if="folded.length > 0"
    type="button"
    class="quiet more help"
    :aria-expanded="open"
    @click="open = !open"
  >
    <component :is="open ? ChevronDown : ChevronRight" :size="12" />
    <span class="truncated">More{{ open ? '' : `: ${folded.map(memberTitle).join(', ')}` }}</span>
  </button>
  <SettingRow v-for="member in rare" :key="member.key" v-bind="row(member)" />
</template>

<style scoped>
.more {
  justify-content: start;
  height: 20px;
  padding: 0;
  gap: 2px;
  color: var(--muted);
  font-weight: 400;
}
</style>
