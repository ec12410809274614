<script setup lang="ts">
import { X } from '@lucide/vue';
import { PopoverAnchor, PopoverContent, PopoverPortal, PopoverRoot } from 'reka-ui';
import { computed, onBeforeUnmount, ref, useId, useTemplateRef, watch } from 'vue';
import type { Point } from '../../solver/geometry/point.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import IconButton from '../controls/IconButton.vue';
import { namesFor } from '../forms/names.ts';
import TextInput from '../forms/TextInput.vue';
import { useDraft } from '../state/draft.ts';
import BoundarySettings from './BoundarySettings.vue';
import type { Part } from './parts.ts';
import { afterNaming } from './named-settings.ts';

const { parts, client, whole, focus, home, mesh } = defineProps<{
  parts: readonly Part[];
  /** What it points at, in the page. */
  client: Point;
  /** Whether it starts with the most of the parts, instead of the least. */
  whole: boolean;
  /** Whether it takes the keyboard. */
  focus: boolean;
  /** Where the keyboard goes afterwards, if not back to where it was. */
  home?: HTMLOrSVGElement | null;
  mesh?: Mesh;
}>();
const emit = defineEmits<{ close: []; mark: [part: Part] }>();
const [draft, form, problemId] = [useDraft(), useTemplateRef('form'), useId()];
const opener = document.activeElement as HTMLElement | null;

const title = ref<string>();
watch(
  () => whole,
  () => (title.value = parts.at(whole ? -1 : 0)?.title),
  { immediate: true },
);
const part = computed(() => parts.find((each) => each.title === title.value) ?? parts[0]);
/** A name that the parts do not have yet, because they come from a mesh that is being made again. */
const given = ref<string>();
const name = computed(() => given.value ?? part.value.name);
const problem = ref('');
const boundaries = computed(() => namesFor(draft.value, ['physics', 'boundaries'], mesh));
const anchor = computed(() => ({ getBoundingClientRect: () => new DOMRect(...client, 0, 0) }));

watch(part, (now) => ((given.value = undefined), emit('mark', now)), { immediate: true });

function rename(text: string): void {
  const [to, { name: from, whole: all, absorbs = [], named }] = [text.trim(), part.value];
  problem.value = '';
  if (!named || given.value !== undefined || (to === (from ?? '') && absorbs.length === 0)) return;
  if (to === '') problem.value = 'Enter a name.';
  else if (namesFor(draft.value, ['physics', 'regions'], mesh).includes(to))
    problem.value = 'A region has this name. Choose another.';
  if (problem.value) return;
  const first = afterNaming(named(draft.value, to), 'boundary', {
    from,
    to,
    whole: all,
    joins: boundaries.value.includes(to),
  });
  given.value = to;
  draft.edit(
    absorbs.reduce(
      (value, gone) => afterNaming(value, 'boundary', { from: gone, to, whole: true, joins: true }),
      first,
    ),
    'Name boundary',
  );
}

function opened(event: Event): void {
  event.preventDefault();
  if (!focus) return;
  form.value?.querySelector('input')?.focus();
  form.value?.querySelector('input')?.select();
}

/** Leaving a field hands over what was typed. */
function leave(): void {
  const field = form.value?.querySelector<HTMLElement>(':focus');
  field?.blur();
  if (field) (home ?? opener)?.focus();
}

function close(): void {
  leave();
  emit('close');
}

onBeforeUnmount(leave);
</script>

<template>
  <PopoverRoot open @update:open="close">
    <PopoverAnchor :reference="anchor" hidden />
    <PopoverPortal>
      <PopoverContent
        aria-label="Boundary"
        :aria-labelledby="undefined"
        class="menu"
        side="bottom"
        align="start"
        :side-offset="14"
        :align-offset="14"
        :collision-padding="8"
        @open-auto-focus="opened"
        @close-auto-focus.prevent
      >
        <div ref="form" class="form">
          <label :for="`${problemId}-name`">Name</label>
          <div class="line">
            <TextInput
              :id="`${problemId}-name`"
              :text="name ?? ''"
              :suggest="() => boundaries.filter((other) => other !== name)"
              :readonly="!part.named || given !== undefined"
              maxlength="200"
              placeholder="None"
              :aria-invalid="problem !== ''"
              :aria-describedby="problem ? problemId : undefined"
              @commit="rename"
            />
            <IconButton :icon="X" label="Close" tabindex="-1" @click="close" />
          </div>
          <p v-if="problem" :id="problemId" role="alert" class="problem">{{ problem }}</p>
          <template v-if="parts.length > 1">
            <label :for="`${problemId}-part`">Name for</label>
            <select
              :id="`${problemId}-part`"
              :value="part.title"
              :disabled="given !== undefined"
              @change="title = ($event.target as HTMLSelectElement).value"
            >
              <option v-for="each in parts" :key="each.title">{{ each.title }}</option>
            </select>
          </template>
          <slot />
          <BoundarySettings
            v-if="name !== undefined"
            :name="name"
            :shared="!part.whole && given === undefined"
          />
        </div>
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>

<style scoped>
.form {
  display: grid;
  grid-template-columns: 64px minmax(0, 1fr);
  align-items: center;
  gap: 6px 8px;
  width: 310px;
  padding: 6px;
}
.form :deep(> p) {
  grid-column: 1 / -1;
}
.line {
  display: flex;
  gap: 4px;
}
</style>
