<script setup lang="ts" generic="Row extends TreeRow">
/** The WAI-ARIA tree pattern, on a flat list of the rows that are in sight. */
import { ChevronDown, ChevronRight } from '@lucide/vue';
import { computed, ref, useTemplateRef, watch } from 'vue';
import { placeOf, treeMove, type TreeRow } from './tree.ts';

const { rows } = defineProps<{ rows: Row[]; label: string }>();
const emit = defineEmits<{
  choose: [row: Row];
  fold: [row: Row];
  edit: [row: Row];
  key: [row: Row, event: KeyboardEvent];
}>();
defineSlots<{ default(props: { row: Row }): unknown }>();
const tree = useTemplateRef('tree');

const focused = ref<string>();
const selected = computed(() => rows.find((row) => row.selected));
/** The one row that Tab stops at. */
const stop = computed(() => rows.find(({ key }) => key === focused.value) ?? selected.value ?? rows.at(0));

const elementOf = (key?: string): HTMLElement | null | undefined =>
  tree.value?.querySelector(`[data-key="${key}"]`);
const focus = (key = stop.value?.key): void => elementOf(key)?.focus();

function onKey(row: Row, event: KeyboardEvent): void {
  const plain = !event.ctrlKey && !event.metaKey && !event.altKey;
  const move = plain ? treeMove(rows, row, event.key) : undefined;
  if (move === undefined) return emit('key', row, event);
  event.preventDefault();
  if (move === 'choose') emit('choose', row);
  else if (move === 'fold') emit('fold', row);
  else focus(move.key);
}

watch(
  () => selected.value?.key,
  (key) => elementOf(key)?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
);
// The focus stays in the tree when its row is deleted.
watch(
  () => rows.some(({ key }) => key === focused.value),
  (there) => there || document.activeElement !== document.body || focus(),
  { flush: 'post' },
);
defineExpose({ focus });
</script>

<template>
  <ul ref="tree" role="tree" :aria-label="label">
    <li
      v-for="row in rows"
      :key="row.key"
      role="treeitem"
      :data-key="row.key"
      :tabindex="row === stop ? 0 : -1"
      :aria-level="row.level"
      :aria-expanded="row.expanded"
      :aria-selected="row.selected ?? false"
      :aria-current="row.current || undefined"
      v-bind="placeOf(rows, row)"
      :style="{ paddingLeft: `${4 + 12 * (row.level - 1)}px` }"
      @focus="focused = row.key"
      @click="emit('choose', row)"
      @dblclick="emit('edit', row)"
      @keydown.self="onKey(row, $event)"
    >
      <span v-if="row.expanded === undefined" class="twist" />
      <span v-else class="twist muted" @click.stop="emit('fold', row)" @dblclick.stop>
        <component :is="row.expanded ? ChevronDown : ChevronRight" :size="12" />
      </span>
      <slot :row="row" />
    </li>
  </ul>
</template>

<style scoped>
ul {
  padding: 4px;
  overflow: hidden auto;
}
li {
  display: flex;
  align-items: center;
  gap: 6px;
  height: 22px;
  padding-right: 6px;
  border-radius: 4px;
  scroll-margin: 4px;
  cursor: default;
  user-select: none;
}
li:hover {
  background: var(--hover);
}
li[aria-selected='true'] {
  background: var(--selected);
}
.twist {
  display: grid;
  flex: 0 0 14px;
  order: -2;
  place-content: center;
  height: 100%;
  margin-right: -4px;
}
</style>
