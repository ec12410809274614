<script setup lang="ts">
import { useEventListener, useTitle } from '@vueuse/core';
import StartScreen from '../start/StartScreen.vue';
import { useCommands } from '../state/commands.ts';
import { useDialogs } from '../state/dialogs.ts';
import { useJobs } from '../state/jobs.ts';
import { useProject } from '../state/project.ts';
import { fileName } from '../text/paths.ts';
import CaseWorkbench from './CaseWorkbench.vue';
import DropTarget from './DropTarget.vue';
import FileChooser from './FileChooser.vue';
import MessageStack from './MessageStack.vue';
import QuestionDialog from './QuestionDialog.vue';
import SolidDialog from './SolidDialog.vue';
import SweepDialog from './SweepDialog.vue';

const [project, dialogs, commands] = [useProject(), useDialogs(), useCommands()];
const jobs = useJobs();
useEventListener('keydown', commands.onKey);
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
  <SolidDialog v-if="dialogs.solid" :choice="dialogs.solid" @answer="dialogs.solid?.answer($event)" />
  <QuestionDialog
    v-if="dialogs.question"
    :question="dialogs.question"
    @answer="dialogs.question?.answer($event)"
  />
  <DropTarget />
  <MessageStack />
</template>
