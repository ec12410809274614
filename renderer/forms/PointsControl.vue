<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed } from 'vue';
import IconButton from '../controls/IconButton.vue';
import type { ControlEvents, ControlProps } from './control.ts';
import type { PointsField } from './fields.ts';
import { itemsOf, readTable } from './values.ts';
import { adapt } from './variants.ts';
import VectorControl from './VectorControl.vue';

const props = defineProps<ControlProps<PointsField>>();
const emit = defineEmits<ControlEvents>();
const points = computed(() => itemsOf(props.value ?? adapt(props.field)));

/** Pasted rows replace those from here on. */
function paste(position: number, event: ClipboardEvent): void {
  const rows = readTable(event.clipboardData?.getData('text') ?? '', props.field.item.least);
  // One row with a comma may as well be a number with a decimal comma.
  if (!rows || rows.length < 2) return;
  event.preventDefault();
  emit('edit', points.value.toSpliced(position, rows.length, ...rows));
}
</script>

<template>
  <ol class="points">
    <li v-for="(point, position) in points" :key="position" @paste="paste(position, $event)">
      <VectorControl
        class="grow"
        :field="{ ...field.item, description: field.description, dimension: field.dimension }"
        :value="point"
        :path="[...path, position]"
        :label="`${label}, point ${position + 1}`"
        @edit="emit('edit', points.with(position, $event))"
      />
      <template v-if="field.least < field.most">
        <IconButton
          :icon="Plus"
          :label="`Insert a point after point ${position + 1}`"
          :disabled="points.length >= field.most"
          @click="emit('edit', points.toSpliced(position + 1, 0, adapt(field.item)))"
        />
        <IconButton
          :icon="X"
          :label="`Remove point ${position + 1}`"
          :disabled="points.length <= field.least"
          @click="emit('edit', points.toSpliced(position, 1))"
        />
      </template>
    </li>
  </ol>
</template>

<style scoped>
.points {
  display: grid;
  gap: 3px;
  max-height: 280px;
  overflow-y: auto;
}
li {
  display: flex;
  align-items: center;
}
</style>
