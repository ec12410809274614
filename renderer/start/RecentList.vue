<script setup lang="ts">
/** The projects that were open before. */
import { FileBox, History, X } from '@lucide/vue';
import IconButton from '../controls/IconButton.vue';
import { useFiles } from '../state/files.ts';
import { useMessages } from '../state/messages.ts';
import { useRecent } from '../state/recent.ts';
import { formatCount } from '../text/numbers.ts';
import { fileName, folderOf } from '../text/paths.ts';
import { formatMoment } from '../text/words.ts';
import StartCard from './StartCard.vue';

const [recent, files] = [useRecent(), useFiles()];
const { attempt } = useMessages();
</script>

<template>
  <section v-if="recent.unsaved.length > 0" aria-labelledby="recover">
    <h2 id="recover">Not saved, to recover</h2>
    <div v-for="{ id, name, runs, changed } in recent.unsaved" :key="id" class="entry">
      <StartCard
        :icon="History"
        :title="name"
        :detail="`${formatMoment(changed)} · ${formatCount(runs, 'run')}`"
        @click="attempt(() => files.recover(id))"
      />
      <IconButton :icon="X" :label="`Discard ${name}`" @click="attempt(() => recent.discard(id))" />
    </div>
  </section>
  <section aria-labelledby="recent">
    <h2 id="recent">Recent projects</h2>
    <p v-if="recent.projects.length === 0" class="muted">None yet.</p>
    <div
      v-for="{ path, opened, missing } in recent.projects"
      :key="path"
      class="entry"
      :title="`${path}\nOpened ${formatMoment(opened)}`"
    >
      <StartCard
        :icon="FileBox"
        :title="fileName(path)"
        :detail="missing ? 'Moved or deleted' : folderOf(path)"
        :disabled="missing"
        @click="attempt(() => files.openPath(path))"
      />
      <IconButton
        :icon="X"
        :label="`Take ${fileName(path)} off the list`"
        @click="attempt(() => recent.forget(path))"
      />
    </div>
  </section>
</template>

<style scoped>
h2,
p {
  margin: 0 9px 6px;
}
.entry {
  display: flex;
  align-items: center;
}
.entry:not(:hover, :focus-within) > :last-child {
  opacity: 0;
}
</style>
