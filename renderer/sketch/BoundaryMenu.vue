<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui';
import { summary, valueAt } from '../forms/values.ts';
import { useDraft } from '../state/draft.ts';
import { useSelection } from '../state/selection.ts';

defineProps<{ names: readonly string[] }>();
const emit = defineEmits<{ choose: [name: string] }>();
const [draft, selection] = [useDraft(), useSelection()];
let chosen: string | undefined;

const conditionOf = (name: string): string =>
  summary(valueAt(draft.value, ['physics', 'boundaries', name]) ?? '—');

/** Only now, since the menu's parting move of the focus would close a pop-over. */
function closed(): void {
  const name = chosen;
  chosen = selection.hovered = undefined;
  if (name !== undefined) setTimeout(() => emit('choose', name));
}
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger
      class="quiet"
      :disabled="names.length === 0"
      title="Name a boundary and set its condition"
    >
      Boundaries <ChevronDown :size="12" />
    </DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent class="menu" align="end" :side-offset="2" @close-auto-focus="closed">
        <DropdownMenuItem
          v-for="name in names"
          :key="name"
          :text-value="name"
          @focus="selection.hovered = name"
          @select="chosen = name"
        >
          <span class="grow truncated">{{ name }}</span>
          <span class="muted truncated">{{ conditionOf(name) }}</span>
        </DropdownMenuItem>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>
