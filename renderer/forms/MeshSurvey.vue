<script setup lang="ts">
/** The size and quality of the mesh of the case as it stands. */
import { Crosshair } from '@lucide/vue';
import { computed } from 'vue';
import type { MeshSurvey } from '../../solver/mesh/survey.ts';
import IconButton from '../controls/IconButton.vue';
import { usePreview } from '../state/preview.ts';
import { useView } from '../state/view.ts';
import { formatCount, formatNumber } from '../text/numbers.ts';
import FormSection from './FormSection.vue';

const [preview, view] = [usePreview(), useView()];
const report = computed(() => (preview.checkedMesh ? preview.checked?.report : undefined));
const count = (value?: number): string => value?.toLocaleString('en') ?? '—';

/** On a logarithmic scale, on which a single poor element shows. */
const bars = computed(() => {
  const counts = report.value?.survey.histogram ?? [];
  return counts.map((own, bin) => ({
    height: `${(100 * Math.log1p(own)) / Math.log1p(Math.max(...counts))}%`,
    label: `${bin / counts.length} to ${(bin + 1) / counts.length}: ${formatCount(own, 'element')}`,
    short: own > 0 ? own.toLocaleString('en', { notation: 'compact' }) : '',
    poor: bin < counts.length / 5,
  }));
});

const pixelsPerElement = 80;

function show({ at, size }: MeshSurvey['worst'][number]): void {
  preview.preferred = true;
  if (view.pose) view.pose = { ...view.pose, centre: at, scale: pixelsPerElement / size, framing: undefined };
}
</script>

<template>
  <FormSection title="Quality">
    <template v-if="report">
      <dl>
        <div
          v-for="(figure, name) in {
            Elements: count(report.survey.elements),
            Nodes: count(report.survey.nodes),
            Unknowns: count(report.unknowns),
            'Mean quality': report.survey.meanQuality.toFixed(2),
          }"
          :key="name"
        >
          <dt class="help">{{ name }}</dt>
          <dd>{{ figure }}</dd>
        </div>
      </dl>
      <ol class="histogram" aria-label="Elements by quality">
        <li v-for="{ height, label, short, poor } in bars" :key="label" :aria-label="label" :title="label">
          <span class="help">{{ short }}</span>
          <div :class="poor ? 'caution' : 'busy'" :style="{ height }" />
        </li>
      </ol>
      <p class="axis help"><span>0, flat</span><span>logarithmic counts</span><span>regular, 1</span></p>
      <table class="figures" aria-label="Worst elements">
        <thead>
          <tr>
            <th scope="col">Worst elements, at</th>
            <th scope="col" colspan="2">Quality</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(element, position) in report.survey.worst" :key="position">
            <th scope="row">({{ element.at.map((x) => formatNumber(x, 4)).join(', ') }})</th>
            <td>{{ formatNumber(element.quality, 2) }}</td>
            <td>
              <IconButton
                :icon="Crosshair"
                :label="`Show worst element ${position + 1}`"
                @click="show(element)"
              />
            </td>
          </tr>
        </tbody>
      </table>
      <p class="help">Elements in a boundary layer or a thin body are stretched on purpose, and score low.</p>
    </template>
    <p v-else class="muted" role="status">
      {{ preview.obstacle ?? 'There is no mesh of these settings yet.' }}
    </p>
  </FormSection>
</template>

<style scoped>
dl,
.axis {
  display: flex;
  justify-content: space-between;
}
dd {
  font-weight: 500;
  font-variant-numeric: tabular-nums;
}
.histogram {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  gap: 2px;
  height: 68px;
  padding-top: 16px;
  border-bottom: 1px solid var(--border);
}
li {
  display: flex;
  flex-direction: column;
  align-items: center;
  justify-content: end;
  min-height: 0;
  white-space: nowrap;
}
li > * {
  flex: none;
}
li > div {
  width: 100%;
  border-radius: 2px 2px 0 0;
  background: currentColor;
}
.figures tbody :is(th, td) {
  padding-block: 0;
}
</style>
