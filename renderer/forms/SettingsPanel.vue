<script setup lang="ts">
import { computed } from 'vue';
import { useDraft } from '../state/draft.ts';
import MemberRows from './MemberRows.vue';
import ProblemNotes from './ProblemNotes.vue';
import { caseField, sectionOf, sections, type Section } from './sections.ts';

const draft = useDraft();
const section = computed(() => sections.find(({ title }) => title === draft.section) ?? sections[0]);
const hasProblem = (tab: Section): boolean => draft.problems.some(({ path }) => sectionOf(path) === tab);

function step(by: number): void {
  const next = sections[(sections.indexOf(section.value) + by + sections.length) % sections.length];
  draft.section = next.title;
  document.getElementById(`tab-${next.title}`)?.focus();
}
</script>

<template>
  <aside class="settings" aria-label="Settings">
    <div role="tablist" aria-label="Parts of the case" @keydown.left="step(-1)" @keydown.right="step(1)">
      <button
        v-for="tab in sections"
        :id="`tab-${tab.title}`"
        :key="tab.title"
        type="button"
        role="tab"
        aria-controls="settings"
        :aria-selected="tab === section"
        :tabindex="tab === section ? 0 : -1"
        @click="draft.section = tab.title"
      >
        {{ tab.title }}
        <span v-if="hasProblem(tab)" class="dot bad" role="img" aria-label="has errors" />
      </button>
    </div>
    <div id="settings" :key="section.title" role="tabpanel" :aria-labelledby="`tab-${section.title}`">
      <ProblemNotes :path="[]" :except="caseField.members.map(({ key }) => key)" />
      <MemberRows :members="section.members" :value="draft.value" :path="[]" @edit="draft.edit" />
    </div>
  </aside>
</template>

<style scoped>
.settings {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  background: var(--panel);
  border-right: 1px solid var(--border);
}
[role='tablist'] {
  display: flex;
  flex-wrap: wrap;
  padding: 0 4px;
  border-bottom: 1px solid var(--border);
}
[role='tab'] {
  position: relative;
  flex: auto;
  height: 35px;
  padding: 0 4px;
  border: 0;
  border-radius: 0;
  background: none;
  color: var(--muted);
}
[role='tab'][aria-selected='true'] {
  box-shadow: inset 0 -2px var(--accent);
  color: var(--text);
}
.dot {
  position: absolute;
  top: 6px;
  right: 1px;
}
#settings {
  --label-width: 112px;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: 8px;
  padding: 12px;
  overflow-y: auto;
}
</style>
