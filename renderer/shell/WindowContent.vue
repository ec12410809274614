<script setup lang="ts">
import { useEventListener, useTitle } from '@vueuse/core';
import StartScreen from '../start/StartScreen.vue';
import { useCommands } from '../state/commands.ts';
import { useDialogs } from '../state/dialogs.ts';
import { useJobs } from '../state/jobs.ts';
import { useProject } from '../state/project.ts';
import { fileName } from '../text/paths.ts';
import AboutDialog from './AboutDialog.vue';
import CaseWorkbench from './CaseWorkbench.vue';
import CompactDialog from './CompactDialog.vue';
import DropTarget from './DropTarget.vue';
import FileChooser from './FileChooser.vue';
import MainToolbar from './MainToolbar.vue';
import MessageStack from './MessageStack.vue';
import NoteDialog from './NoteDialog.vue';
import QuestionDialog from './QuestionDialog.vue';
import ShortcutsDialog from './ShortcutsDialog.vue';
import SolidDialog from './SolidDialog.vue';
import SweepDialog from './SweepDialog.vue';

const [project, dialogs, commands] = [useProject(), useDialogs(), useCommands()];
const jobs = useJobs();
const sheets = { about: AboutDialog, shortcuts: ShortcutsDialog, compact: CompactDialog };
useEventListener('keydown', commands.onKey);
useTitle(() =>
  [project.entry?.case.name, fileName(project.state?.path ?? ''), 'Swage'].filter(Boolean).join(' – '),
);
</script>

<template>
  <div class="window">
    <MainToolbar />
    <StartScreen v-if="!project.entry || project.browsing" />
    <!-- Hidden rather than removed: browsers allow only a few graphics contexts, and free them late. -->
    <CaseWorkbench v-if="project.entry" v-show="!project.browsing" />
  </div>
  <component :is="sheets[dialogs.sheet]" v-if="dialogs.sheet" @cancel="dialogs.sheet = undefined" />
  <NoteDialog
    v-if="dialogs.note"
    :subject="dialogs.note.subject"
    :note="dialogs.note.note"
    @answer="dialogs.note?.answer($event)"
  />
  <FileChooser
    v-if="dialogs.fileChoice"
    :choice="dialogs.fileChoice"
    @answer="dialogs.fileChoice?.answer($event)"
  />
  <SweepDialog
    v-if="dialogs.sweep"
    :choices="dialogs.sweep.choices"
    :last="jobs.lastSweep"
    @answer="dialogs.sweep?.answer($event)"
  />
  <SolidDialog v-if="dialogs.solid" :choice="dialogs.solid" @answer="dialogs.solid?.answer($event)" />
  <QuestionDialog
    v-if="dialogs.question"
    :question="dialogs.question"
    @answer="dialogs.question?.answer($event)"
  />
  <DropTarget />
  <MessageStack />
</template>

<style scoped>
.window {
  display: grid;
  grid-template: 36px minmax(0, 1fr) / minmax(0, 1fr);
  height: 100%;
}
</style>
