/** The tool in hand, what is selected, and what the mouse and the keyboard alike can do with them. */
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { InputError } from '../../solver/errors.ts';
import { distance, minus, scaled, type Point } from '../../solver/geometry/point.ts';
import { useDraft } from '../state/draft.ts';
import { remembered } from '../state/remembered.ts';
import { useSketch } from '../state/sketch.ts';
import { formatNumber } from '../text/numbers.ts';
import { surveyOf } from './areas.ts';
import * as edits from './edits.ts';
import { readEntry } from './entry.ts';
import { centreOf, nearestFoot, shapeOf, shifted, type Figure } from './figures.ts';
import { useFrame } from './frame.ts';
import { areaOf, fillings } from './regions.ts';
import { afterNaming, withGeometryKey } from './named-settings.ts';
import type { Snap } from './snapping.ts';
import { freeNames, toolNames, tools, type ToolName } from './tools.ts';

export interface Selected {
  readonly curves: readonly number[];
  readonly points: readonly edits.Handle[];
}

export const nothing: Selected = { curves: [], points: [] };
const PICK_PIXELS = 7;

export const useEditor = defineStore('sketchEditor', () => {
  const [draft, sketch, frame] = [useDraft(), useSketch(), useFrame()];
  const tool = ref<ToolName>('select');
  /** The points given so far for the shape that is being drawn. */
  const pending = shallowRef<readonly Point[]>([]);
  const selected = shallowRef(nothing);
  const cursor = shallowRef<Snap>();
  /** The figures during a drag, which reaches the case only when it ends. */
  const dragged = shallowRef<readonly Figure[]>();
  /** Where the boundary pop-over is open: at a place on a curve, for that curve or for all of its boundary. */
  const naming = shallowRef<{ point: Point; whole: boolean; focus: boolean }>();
  const options = remembered('sketchOptions', { grid: true, joined: true });
  const complaint = ref('');

  const figures = computed(() => dragged.value ?? sketch.figures);
  const survey = computed(() => (dragged.value ? surveyOf(dragged.value, sketch.hasAxis) : sketch.survey));
  /** The region in each area. */
  const filled = computed(() =>
    fillings(survey.value, dragged.value ? sketch.regionsFor(survey.value) : sketch.regions),
  );
  const reach = computed(() => PICK_PIXELS * frame.pixel);
  /** All points of the selection. */
  const handles = computed(() => [
    ...selected.value.points,
    ...edits.handlesOf(sketch.figures).filter(([figure]) => selected.value.curves.includes(figure)),
  ]);
  /** The point that typed coordinates start from, or put in place. */
  const anchor = computed(
    () => pending.value.at(-1) ?? (handles.value[0] && edits.pointAt(figures.value, handles.value[0])),
  );
  /** The circle or arc that the selection is of, if it is of one alone. */
  const round = computed(() => {
    const [only, other] = new Set(handles.value.map(([figure]) => figure));
    return only !== undefined && other === undefined && centreOf(sketch.figures[only]) ? only : undefined;
  });

  const layout = computed(() => sketch.figures.map(({ points }) => points.length).join());
  watch(layout, () => (selected.value = nothing), { flush: 'sync' });

  /** Says why, if the user's order cannot be carried out. */
  function attempt(work: () => void): boolean {
    complaint.value = '';
    try {
      work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      complaint.value = error.message;
    }
    return complaint.value === '';
  }

  function refuse(message: string): never {
    throw new InputError(message);
  }

  function add(points: readonly Point[], closed: boolean): void {
    const drawn = tools[tool.value].draw?.(points, closed) ?? [];
    const noun = tools[tool.value].title.toLowerCase();
    if (drawn.some((figure) => !shapeOf(figure).curve)) refuse(`These points make no ${noun}. Give another.`);
    const fresh = drawn.filter((figure) => !edits.isCovered(figure, sketch.figures));
    const taken = new Set([...sketch.figures, ...sketch.regions].map(({ name }) => name));
    const names = freeNames(
      fresh.map(({ name = '' }) => name),
      taken,
    );
    sketch.setFigures(
      [...sketch.figures, ...fresh.map((figure, i) => ({ ...figure, name: names[i] }))],
      `Draw ${noun}`,
    );
    pending.value = [];
  }

  /** Ends the line or spline that is being drawn. Any other shape that lacks a point is dropped. */
  function finish(closed = false): void {
    const points = pending.value;
    if (!tools[tool.value].count && points.length > 1) add(points, closed && points.length > 2);
    pending.value = [];
  }

  const takeBack = (): void => void (pending.value = pending.value.slice(0, -1));

  function choose(next: ToolName): void {
    attempt(finish);
    [tool.value, pending.value, selected.value, naming.value, cursor.value] = [
      next,
      [],
      nothing,
      undefined,
      undefined,
    ];
  }

  /** The point nearest to a place, or else the curve there. Of points that coincide, a selected one goes first. */
  function hit(place: Point): Selected {
    const all = edits.handlesOf(sketch.figures);
    const gap = (handle: edits.Handle): number => distance(edits.pointAt(sketch.figures, handle), place);
    const own = (handle: edits.Handle): number => Number(edits.holds(handles.value, handle));
    const [nearest] = all
      .filter((handle) => gap(handle) <= reach.value)
      .sort((a, b) => gap(a) - gap(b) || own(b) - own(a));
    if (nearest) return { curves: [], points: [nearest] };
    const foot = nearestFoot(sketch.figures, place, reach.value);
    return foot ? { curves: [foot.figure], points: [] } : nothing;
  }

  function toggleArea(place: Point): void {
    const { regions, usualRegion } = sketch;
    const area = survey.value.areaAt(place);
    if (area < 0) refuse('There is no closed area here.');
    const others = regions.filter((region) => areaOf(survey.value, region) !== area);
    const [name] = freeNames([usualRegion], new Set([...others, ...sketch.figures].map((each) => each.name)));
    if (others.length < regions.length) sketch.setRegions(others, 'Make a hole');
    else sketch.setRegions([...others, { name, at: survey.value.areas[area].inside }], 'Fill area');
  }

  function nameArea(area: number, to: string): void {
    const from = filled.value[area]?.name;
    if (sketch.figures.some(({ name }) => name === to))
      refuse(`"${to}" names a boundary. Choose another name.`);
    const next = sketch.regions.map((region) =>
      areaOf(survey.value, region) === area ? { ...region, name: to } : region,
    );
    const [whole, joins] = [
      next.every(({ name }) => name !== from),
      sketch.regions.some(({ name }) => name === to),
    ];
    draft.edit(
      afterNaming(withGeometryKey(draft.value, 'regions', next), 'region', { from, to, whole, joins }),
      'Name region',
    );
  }

  function alter(place: Point, how: 'insert' | 'split'): void {
    const { figures: before } = sketch;
    const foot = nearestFoot(before, place, reach.value) ?? refuse('There is no curve here.');
    const point = foot.gap < 1e-9 * foot.span.piece.length ? place : foot.point;
    const after =
      how === 'insert' ? edits.insertPoint(before, { ...foot, point }) : edits.splitAt(before, point);
    if (after.every((figure, i) => figure === before[i]))
      refuse(
        how === 'insert'
          ? 'This curve takes no more points. Split it instead.'
          : 'The curve ends here already.',
      );
    sketch.setFigures(after, tools[how].title);
  }

  /** Gives the tool a point, as a click does. */
  function place(point: Point): void {
    const [name, points] = [tool.value, pending.value];
    const isAt = (other?: Point): boolean => other !== undefined && distance(other, point) === 0;
    if (name === 'select') selected.value = hit(point);
    else if (name === 'region') toggleArea(point);
    else if (name === 'insert' || name === 'split') alter(point, name);
    else if (isAt(points.at(-1))) return tools[name].count ? undefined : finish();
    else if (points.length + 1 === tools[name].count) add([...points, point], false);
    else if (isAt(points[0]) && points.length > 2) finish(true);
    else pending.value = [...points, point];
  }

  const moved = (by: Point): Figure[] =>
    edits.moveHandles(sketch.figures, handles.value, by, options.value.joined);
  const move = (by: Point): void => sketch.setFigures(moved(by), 'Move');

  function setRadius(radius: number): void {
    const index = round.value ?? refuse('Type a point, or select one circle or arc to give it a radius.');
    const changed = edits.withRadius(sketch.figures[index], radius);
    const after = sketch.figures.with(
      index,
      changed ?? refuse(`A radius of ${formatNumber(radius)} is too small.`),
    );
    sketch.setFigures(
      options.value.joined ? edits.keepAttached(sketch.figures, after) : after,
      'Change radius',
    );
  }

  /** One number is the radius of a circle or arc, or else a length toward the cursor. */
  function pointFor(length: number): Point {
    const [first, last] = [
      pending.value[0],
      pending.value.at(-1) ?? refuse('Type both coordinates, such as 2, 1.'),
    ];
    if (tool.value === 'circle') return shifted(last, [length, 0]);
    if (tool.value === 'arc' && pending.value.length === 2)
      return (
        edits.arcMiddle(first, last, length) ??
        refuse(`The radius must be at least ${formatNumber(distance(first, last) / 2)}.`)
      );
    const gap = cursor.value ? distance(cursor.value.point, last) : 0;
    if (!cursor.value || gap === 0) refuse('Point the way with the cursor, or type length < angle.');
    return shifted(last, scaled(minus(cursor.value.point, last), length / gap));
  }

  function type(typed: string): void {
    const word = typed.trim().toLowerCase();
    const named = toolNames.find((name) =>
      [tools[name].title, tools[name].key].some((own) => own.toLowerCase() === word),
    );
    const closes = word === 'close' || (word === 'c' && pending.value.length > 2);
    if (word === '' || closes) return finish(closes);
    if (named) return choose(named);
    const entry = readEntry(typed, anchor.value);
    const start = tool.value === 'select' ? anchor.value : undefined;
    if (start && 'length' in entry) return setRadius(entry.length);
    const point = 'point' in entry ? entry.point : pointFor(entry.length);
    if (start) move(minus(point, start));
    else place(point);
    frame.reveal([...pending.value, point]);
  }

  function remove(): void {
    naming.value = undefined;
    sketch.setFigures(edits.removeHandles(sketch.figures, handles.value), 'Delete');
  }

  /** Selects the next or the previous of all curves, each followed by its points. */
  function cycle(way: number): void {
    const order = sketch.figures.flatMap(({ points }, figure): Selected[] => [
      ...(points.length > 0 ? [{ curves: [figure], points: [] }] : []),
      ...points.map((_, k): Selected => ({ curves: [], points: [[figure, k]] })),
    ]);
    const now = order.findIndex((each) => JSON.stringify(each) === JSON.stringify(selected.value));
    choose('select');
    selected.value = order.at((now < 0 && way < 0 ? -1 : now + way) % order.length) ?? nothing;
    if (anchor.value) frame.reveal([anchor.value]);
  }

  return {
    ...{ tool, pending, selected, cursor, dragged, naming, options, complaint },
    ...{ figures, survey, filled, handles, anchor, round },
    ...{
      attempt,
      choose,
      finish,
      takeBack,
      hit,
      place,
      nameArea,
      alter,
      moved,
      move,
      setRadius,
      type,
      remove,
      cycle,
    },
  };
});
