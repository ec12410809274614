<script setup lang="ts">
/** Some members of an object, each under its label. */
import type { CasePath } from '../../solver/errors.ts';
import type { ControlEvents } from './control.ts';
import type { Member } from './fields.ts';
import SettingRow from './SettingRow.vue';
import { valueAt, withMember } from './values.ts';
import { memberTitle } from './wording.ts';

/** `owner` is the label of the table row that the members belong to. */
defineProps<{ members: Member[]; value: unknown; path: CasePath; owner?: string }>();
const emit = defineEmits<ControlEvents>();
</script>

<template>
  <SettingRow
    v-for="member in members"
    :key="member.key"
    :field="member.field"
    :value="valueAt(value, [member.key])"
    :path="[...path, member.key]"
    :label="owner ? `${owner} ${memberTitle(member)}` : memberTitle(member)"
    :title="memberTitle(member)"
    :owner="owner"
    :optional="!member.required"
    @edit="emit('edit', withMember(value, member, $event))"
  />
</template>
