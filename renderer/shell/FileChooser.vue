<script setup lang="ts">
/** Stands in for the system's file dialog where the page runs in a browser. */
import { ArrowUp, File, Folder } from '@lucide/vue';
import { computed, onMounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { FileChoice, FolderListing } from '../../main/workspace/api.ts';
import IconButton from '../controls/IconButton.vue';
import ModalDialog from '../controls/ModalDialog.vue';
import { useDialogs } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { ask, failureOf } from '../state/workspace.ts';
import { fileName, folderOf, hasExtension, pathIn, withoutExtension } from '../text/paths.ts';

const { choice } = defineProps<{ choice: FileChoice }>();
const emit = defineEmits<{ answer: [path: string | null] }>();
const [dialogs, project] = [useDialogs(), useProject()];
const nameInput = useTemplateRef('nameInput');

const listing = shallowRef<FolderListing>();
const folder = ref('');
const name = ref(choice.suggestedName ?? '');
const filter = shallowRef(choice.filters[0]);
const fault = ref('');

const allExtensions = choice.filters.flatMap(({ extensions }) => extensions);
const entries = computed(() =>
  (listing.value?.entries ?? []).filter(
    (entry) => entry.folder || hasExtension(entry.name, filter.value.extensions),
  ),
);

async function list(path?: string): Promise<FolderListing | undefined> {
  try {
    return await ask('listFolder', { path });
  } catch (error) {
    fault.value = failureOf(error).message;
    return undefined;
  }
}

async function enter(path?: string): Promise<boolean> {
  const found = await list(path);
  if (!found) return false;
  listing.value = found;
  folder.value = found.path;
  fault.value = '';
  return true;
}

function activate(entry: FolderListing['entries'][number]): void {
  if (!entry.folder) name.value = entry.name;
  else if (listing.value) void enter(pathIn(listing.value, entry.name));
}

/** Names are compared without their case, as some systems do. */
async function accept(): Promise<void> {
  const typed = name.value.trim();
  if (!typed || !(await enter(folder.value || undefined)) || !listing.value) return;
  const path = pathIn(listing.value, typed);
  const parent = await list(folderOf(path));
  if (!parent) return;
  const find = (wanted: string): FolderListing['entries'][number] | undefined =>
    parent.entries.find((entry) => entry.name.toLowerCase() === fileName(wanted).toLowerCase());
  if (['', '.', '..'].includes(fileName(path)) || find(path)?.folder) {
    if (await enter(path)) name.value = choice.suggestedName ?? '';
    return;
  }
  const saving = choice.mode === 'save';
  const file = !saving || hasExtension(path, allExtensions) ? path : `${path}.${filter.value.extensions[0]}`;
  if (saving && find(file)) {
    const detail = `There is already a file of this name in ${parent.path}. What it holds will be lost.`;
    if (!(await dialogs.confirm({ title: `Replace ${fileName(file)}?`, detail, answers: ['Replace'] })))
      return;
  }
  dialogs.lastFolder = parent.path;
  emit('answer', file);
}

watch(filter, ({ extensions }) => {
  const stem = hasExtension(name.value, allExtensions) ? withoutExtension(name.value) : name.value;
  if (choice.mode === 'save') name.value = `${stem}.${extensions[0]}`;
});

onMounted(async () => {
  nameInput.value?.focus();
  nameInput.value?.setSelectionRange(0, withoutExtension(name.value).length);
  const first = dialogs.lastFolder || folderOf(project.state?.path ?? '');
  if (!(await enter(first || undefined))) await enter();
});
</script>

<template>
  <ModalDialog :title="choice.title" class="chooser" @cancel="emit('answer', null)">
    <div class="line">
      <label for="folder">Folder</label>
      <input
        id="folder"
        v-model="folder"
        type="text"
        spellcheck="false"
        @change="enter(folder || undefined)"
      />
      <IconButton
        :icon="ArrowUp"
        label="Up one folder"
        :disabled="!listing?.parent"
        @click="enter(listing?.parent)"
      />
    </div>
    <ul aria-label="Files and folders">
      <li v-for="entry in entries" :key="entry.name">
        <button
          type="button"
          class="quiet"
          :aria-current="!entry.folder && entry.name === name"
          @click="activate(entry)"
          @dblclick="entry.folder || accept()"
        >
          <component :is="entry.folder ? Folder : File" :size="14" :class="entry.folder ? 'muted' : 'busy'" />
          <span class="truncated">{{ entry.name }}</span>
        </button>
      </li>
      <li v-if="listing && entries.length === 0" class="none muted">
        No folders or files of this type here.
      </li>
    </ul>
    <div class="line">
      <label for="file-name">File name</label>
      <input
        id="file-name"
        ref="nameInput"
        v-model="name"
        type="text"
        spellcheck="false"
        autocomplete="off"
        placeholder="a name or a whole path"
        @keydown.enter.prevent="accept"
      />
    </div>
    <div v-if="choice.filters.length > 1" class="line">
      <label for="format">Format</label>
      <select id="format" v-model="filter">
        <option v-for="option in choice.filters" :key="option.name" :value="option">
          {{ option.name }} (.{{ option.extensions.join(', .') }})
        </option>
      </select>
    </div>
    <p v-if="fault" class="problem" role="alert">{{ fault }}</p>
    <template #answers>
      <button type="button" class="primary" :disabled="!listing || name.trim() === ''" @click="accept">
        {{ choice.mode === 'open' ? 'Open' : 'Save' }}
      </button>
    </template>
  </ModalDialog>
</template>

<style scoped>
dialog.chooser {
  width: 580px;
  gap: 8px;
}
.line {
  display: flex;
  align-items: center;
  gap: 6px;
}
label {
  flex: 0 0 64px;
}
ul {
  height: min(280px, 40vh);
  padding: 3px;
  border: 1px solid var(--border);
  border-radius: 4px;
  background: var(--field);
  overflow-y: auto;
}
li button {
  display: flex;
  justify-content: start;
  width: 100%;
  height: 24px;
  font-weight: 400;
}
.none {
  padding: 8px;
}
</style>
