<script setup lang="ts">
/** The elements, regions and boundaries of an interval, within an SVG. */
import { computed } from 'vue';
import type { Mesh } from '../../../solver/mesh/mesh.ts';
import type { Range } from '../../chart/graph.ts';
import type { Layout } from '../../chart/layout.ts';
import { useSelection } from '../../state/selection.ts';
import { useView } from '../../state/view.ts';
import { boundaryColour } from '../colour-scale.ts';
import { endsOf, stretchesOf } from './curves.ts';

const { mesh, layout } = defineProps<{ mesh: Mesh; layout: Layout }>();
const [view, selection] = [useView(), useSelection()];
const [thickness, letterPixels] = [18, 6.5];

const sides = computed((): Range => [layout.box.x, layout.box.x + layout.box.width]);
const top = computed(() => layout.box.y + layout.box.height - thickness);
/** Whole pixels would make even elements look uneven. */
const pixelOf = (x: number): number => Math.round(8 * layout.toPixel([x, 0])[0]) / 8;
const inSight = (pixel: number): boolean =>
  pixel >= Math.floor(sides.value[0]) && pixel <= Math.ceil(sides.value[1]);
const within = (x: number): number => Math.min(Math.max(pixelOf(x), sides.value[0]), sides.value[1]);
const band = ([from, to]: Range): string =>
  to < layout.fromPixel(sides.value[0]) || from > layout.fromPixel(sides.value[1])
    ? ''
    : `M${within(from)},${top.value}h${Math.max(1, within(to) - within(from))}v${thickness}H${within(from)}Z`;

const edges = computed(() =>
  [...new Set(Array.from(mesh.nodes.subarray(0, mesh.vertexCount), pixelOf))]
    .filter(inSight)
    .map((pixel) => `M${pixel},${top.value + thickness / 2}v${thickness / 2}`)
    .join(''),
);
const sampled = computed(() =>
  Array.from(view.subject?.sample?.elements ?? [], (element) => band(endsOf(mesh, element))).join(''),
);
const regions = computed(() =>
  stretchesOf(mesh).map(({ name, range }) => {
    const [from, to] = range.map(within);
    const named = mesh.regions.length > 1 && to - from > letterPixels * name.length;
    return { path: band(range), name: named ? name : '', x: (from + to) / 2 };
  }),
);
const boundaries = computed(() =>
  Array.from(mesh.facetBoundary, (boundary, facet) => {
    const x = pixelOf(mesh.nodes[mesh.facets[facet]]);
    const anchor = x - sides.value[0] < 20 ? 'start' : sides.value[1] - x < 20 ? 'end' : 'middle';
    return { name: mesh.boundaries[boundary], colour: boundaryColour(boundary), x, anchor };
  }).filter(({ name, x }) => name !== undefined && inSight(x)),
);
</script>

<template>
  <path v-for="({ path }, position) in regions" :key="position" :d="path" class="region" />
  <path v-if="view.layers.sample" :d="sampled" class="sampled" />
  <path v-if="view.layers.edges" :d="edges" class="edges" />
  <g v-if="view.layers.names">
    <text v-for="({ name, x }, position) in regions" :key="position" :x="x" :y="top - 4" class="of-region">
      {{ name }}
    </text>
    <g
      v-for="{ name, colour, x, anchor } in boundaries"
      :key="x"
      :class="{ marked: name === selection.hovered }"
    >
      <path :d="`M${x},${top - 14}v${thickness + 14}`" class="boundary" :stroke="colour" />
      <text :x="x" :y="top - 19" :text-anchor="anchor">{{ name }}</text>
    </g>
  </g>
</template>

<style scoped>
.region {
  fill: var(--mesh-fill);
  stroke: var(--mesh-edge);
}
.sampled {
  fill: var(--sample);
}
.edges {
  stroke-width: 0.75;
  stroke: var(--mesh-edge);
}
.boundary {
  stroke-width: 3;
}
text {
  fill: var(--text);
}
.of-region {
  fill: var(--muted);
  font-style: italic;
  text-anchor: middle;
}
.marked {
  font-weight: 700;
}
.marked .boundary {
  stroke-width: 6;
}
</style>
