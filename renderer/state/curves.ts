/** What the view draws of an interval: a graph for each chosen field, over the part that is in sight. */
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { DesignView } from '../../main/workspace/api.ts';
import { rangeOf, type Curve, type Graph, type Range } from '../chart/graph.ts';
import { curveOf, rangeOfMesh, regionsOf, type LineField } from '../viewport/interval/curves.ts';
import { scalarsOf, type Scalar } from '../viewport/scalars.ts';
import { useComparison } from './comparison.ts';
import { useDisplay } from './display.ts';
import { usePreview } from './preview.ts';
import { perCase } from './project.ts';
import { useResults } from './results.ts';
import { useView } from './view.ts';

type Style = Omit<Curve, 'points'>;

const firstCurves = 3;
/** One for all the graphs, so that their axes line up. */
const leftPixels = 64;

export const useCurves = defineStore('curves', () => {
  const [view, display, results, comparison, preview] = [
    useView(),
    useDisplay(),
    useResults(),
    useComparison(),
    usePreview(),
  ];
  const zoomed = perCase(shallowRef<Range>(), undefined);

  const whole = computed((): Range =>
    view.interval && view.subject ? rangeOfMesh(view.subject.mesh) : [0, 1],
  );
  const sight = computed({ get: () => zoomed.value ?? whole.value, set: (range) => (zoomed.value = range) });
  watch(
    () => whole.value.join(),
    () => (zoomed.value = undefined),
  );

  const scalars = computed(() => {
    const chosen = view.scalars.filter(({ title }) => display.curves?.includes(title));
    return chosen.length > 0 ? chosen : view.scalars.slice(0, firstCurves);
  });
  const titles = computed(() => scalars.value.map(({ title }) => title));

  /** The last one stays. */
  function toggle(title: string): void {
    const others = titles.value.filter((each) => each !== title);
    if (others.length > 0) display.curves = titles.value.includes(title) ? others : [...others, title];
  }

  /** The design on show comes last, and is drawn on top. */
  const designs = computed((): [Partial<DesignView> | undefined, Style][] => [
    [
      view.layers.start && !preview.active ? results.shown?.start : undefined,
      { title: 'Start', colour: 'var(--start-shape)' },
    ],
    [comparison.design, { title: comparison.captions.other, colour: 'var(--muted)', dashed: true }],
    [view.subject, { title: comparison.captions.own, colour: 'var(--accent)' }],
  ]);

  function linesOf({ field, title }: Scalar): (LineField & { style: Style })[] {
    const over = view.subject && regionsOf(view.subject.case, field.name);
    return designs.value.flatMap(([{ mesh, fields } = {}, style]) => {
      const values = fields?.find(({ name }) => name === field.name)?.values;
      const scalar = values && scalarsOf([{ ...field, values }]).find((each) => each.title === title);
      return mesh && scalar ? [{ mesh, values: scalar.values(), over, style }] : [];
    });
  }
  const lines = computed(() => scalars.value.map(linesOf));

  const axis = computed((): Graph => ({
    xTitle: 'x',
    yTitle: '',
    curves: [],
    xRange: sight.value,
    leftPixels,
  }));
  const graphs = computed(() =>
    scalars.value.map((scalar, position): Graph => {
      const curves = lines.value[position].map((line) => ({
        ...line.style,
        points: curveOf(line, sight.value),
      }));
      const { least = NaN, most = NaN } = view.spanOf(scalar) ?? {};
      const values = curves.flatMap(({ points }) => points.map(([, value]) => value));
      return { ...axis.value, yTitle: scalar.title, curves, yRange: rangeOf([least, most, ...values]) };
    }),
  );

  return { whole, sight, titles, lines, axis, graphs, toggle };
});
