<script setup lang="ts">
import { computed } from 'vue';
import { useDraft } from '../state/draft.ts';
import { usePreview } from '../state/preview.ts';
import { componentsOf, withComponent } from './components.ts';
import type { ControlEvents, ControlProps } from './control.ts';
import type { VectorField } from './fields.ts';
import { dimensionAt } from './names.ts';
import { unitFor } from './scene.ts';
import ScalarControl from './ScalarControl.vue';
import { componentNames } from './wording.ts';

const props = defineProps<ControlProps<VectorField> & { optional?: boolean }>();
const emit = defineEmits<ControlEvents>();
const [draft, preview] = [useDraft(), usePreview()];

const dimension = computed(() => dimensionAt(draft.value, props.path, preview.known));
const components = computed(() => componentsOf(props.field, props.value, dimension.value));
const lone = computed(() => props.field.bare && components.value.length === 1);
const names = computed(() => (lone.value ? ['z'] : componentNames(props.path)));
const unit = computed(() => unitFor(preview.scene, props.field));
const placeholder = computed(() => (!props.field.item.nullable ? undefined : props.value ? 'free' : 'held'));
/** An expression needs a line to itself. */
const stacked = computed(
  () => props.field.item.text && components.value.some((item) => typeof item === 'string' && item.length > 6),
);

const edit = (position: number, component: unknown): void =>
  emit(
    'edit',
    withComponent(props.field, components.value, position, component, dimension.value, props.optional),
  );
</script>

<template>
  <div class="vector" :class="{ stacked }">
    <label
      v-for="(component, position) in components"
      :key="position"
      :style="{ '--letters': String(component ?? '').length }"
    >
      <span aria-hidden="true">{{ names[position] }}</span>
      <ScalarControl
        :field="{ ...field.item, description: field.description, dimension: field.dimension }"
        bare
        :value="component"
        :path="lone ? path : [...path, position]"
        :label="`${label} ${names[position]}`"
        :placeholder="placeholder"
        @edit="edit(position, $event)"
      />
      <span v-if="unit && stacked" class="help" aria-hidden="true">{{ unit }}</span>
    </label>
    <span v-if="unit && !stacked" class="unit help" aria-hidden="true">{{ unit }}</span>
  </div>
</template>

<style scoped>
.vector {
  display: flex;
  flex-wrap: wrap;
  gap: 3px 6px;
  min-width: 0;
}
.unit {
  flex: none;
  line-height: 24px;
}
label > .help {
  flex: none;
}
.stacked {
  flex-flow: column;
}
/* A number that does not fit goes to the next line, and is not cut. */
:not(.stacked) > label {
  flex-basis: calc(var(--letters) * 1ch + 26px);
}
label {
  display: flex;
  flex: 1;
  align-items: center;
  gap: 4px;
  min-width: 0;
  color: var(--muted);
}
</style>
