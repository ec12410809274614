<script setup lang="ts">
import { useEventListener, useTitle } from '@vueuse/core';
import StartScreen from '../start/StartScreen.vue';
import { useCommands } from '../state/commands.ts';
import { useDialogs } from '../state/dialogs.ts';
import { useFiles } from '../state/files.ts';
import { useJobs } from '../state/jobs.ts';
import { useMessages } from '../state/messages.ts';
import { useProject } from '../state/project.ts';
import { fileName } from '../text/paths.ts';
import CaseWorkbench from './CaseWorkbench.vue';
import FileChooser from './FileChooser.vue';
import MessageStack from './MessageStack.vue';
import QuestionDialog from './QuestionDialog.vue';
import SweepDialog from './SweepDialog.vue';

const [project, dialogs, commands] = [useProject(), useDialogs(), useCommands()];
const [files, jobs, messages] = [useFiles(), useJobs(), useMessages()];
useEventListener('keydown', commands.onKey);
useEventListener('dragover', (event) => {
  if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
});
useEventListener('drop', (event) => {
  const dropped = [...(event.dataTransfer?.files ?? [])];
  if (dropped.length === 0) return;
  // A browser would leave the page to show the file.
  event.preventDefault();
  if (!dialogs.open) void messages.attempt(() => files.openDropped(dropped));
});
useTitle(() =>
  [project.entry?.case.name, fileName(project.state?.path ?? ''), 'Swage'].filter(Boolean).join(' – '),
);
</script>

<template>
  <StartScreen v-if="!project.entry || project.browsing" />
  <!-- Hidden rather than removed: browsers allow only a few graphics contexts, and free them late. -->
  <CaseWorkbench v-if="project.entry" v-show="!project.browsing" />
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
  <QuestionDialog
    v-if="dialogs.question"
    :question="dialogs.question"
    @answer="dialogs.question?.answer($event)"
  />
  <MessageStack />
</template>
