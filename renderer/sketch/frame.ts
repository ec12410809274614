/** The part of the plane that the sketch shows. */
import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { Span } from '../../solver/geometry/piece.ts';
import { between, clamp, distance, minus, plus, type Point } from '../../solver/geometry/point.ts';
import { useSketch } from '../state/sketch.ts';
import { roundStep } from '../text/numbers.ts';
import type { Walk } from './areas.ts';
import { boundsOf, extentOf } from './figures.ts';

/** In pixels: the rulers on the left and at the top, and the room that a fit leaves for names. */
export const RULER = 18;
const MARGIN = 44;

export const useFrame = defineStore('sketchFrame', () => {
  const sketch = useSketch();
  const size = shallowRef<Point>([600, 400]);
  /** The point in the middle, and the length of a pixel. */
  const centre = shallowRef<Point>([0, 0]);
  const pixel = shallowRef(0.01);
  /** Whether the user has moved the view since it was fitted. */
  let moved = false;

  const middle = computed((): Point => [(size.value[0] + RULER) / 2, (size.value[1] + RULER) / 2]);
  /** Between the numbered lines of the grid, and between the fine ones. */
  const step = computed(() => roundStep(130 * pixel.value));
  const fineStep = computed(() => step.value / (step.value.toExponential().startsWith('2') ? 4 : 5));

  function toScreen(point: Point): Point {
    const [x, y] = minus(point, centre.value);
    return plus(middle.value, [x, -y], 1 / pixel.value);
  }

  function toPlane(place: Point): Point {
    const [x, y] = minus(place, middle.value);
    return plus(centre.value, [x, -y], pixel.value);
  }

  const shows = (point: Point, margin = 0): boolean =>
    toScreen(point).every((at, axis) => at > RULER + margin && at < size.value[axis] - margin);

  /** Whether the box round a span is at least partly in sight. */
  function meets({ start, end }: Span): boolean {
    const [low, high] = boundsOf([toScreen(start), toScreen(end)]);
    return size.value.every((length, axis) => high[axis] > 0 && low[axis] < length);
  }

  /** The multiples of `spacing` that are in sight along an axis, with their places on the screen. */
  function ticks(axis: number, spacing: number): { value: number; at: number }[] {
    const [low, high] = boundsOf([toPlane([0, 0]), toPlane(size.value)]).map((corner) =>
      Math.floor(corner[axis] / spacing),
    );
    const values = Array.from({ length: Math.min(high - low + 1, 1000) || 0 }, (_, i) => (low + i) * spacing);
    return values.map((value) => ({ value, at: toScreen([value, value])[axis] }));
  }

  /** An SVG path. Spans turn so little that the parabola through three of their points is the curve, to the eye. */
  function pathOf(walk: Walk): string {
    const at = (point: Point): string =>
      toScreen(point)
        .map((value) => value.toFixed(2))
        .join(' ');
    const control = ({ start, middle, end }: Span): Point => between(between(start, end, 0.5), middle, 2);
    const steps = walk.map(({ span, forward }, i) => {
      const [from, to] = forward ? [span.start, span.end] : [span.end, span.start];
      return `${i === 0 ? `M${at(from)}` : ''}${span.piece.straight ? 'L' : `Q${at(control(span))} `}${at(to)}`;
    });
    return steps.join('');
  }

  function fit(more: readonly Point[] = []): void {
    const points = [...sketch.figures.flatMap(extentOf), ...more];
    if (sketch.hasAxis && points.length > 0) points.push([points[0][0], 0]);
    const [low, high] = boundsOf(
      points.length > 0
        ? points
        : [
            [-0.5, -0.5],
            [4.5, 2.5],
          ],
    );
    const room = size.value.map((length) => Math.max(length - RULER - 2 * MARGIN, MARGIN));
    pixel.value = Math.max(...minus(high, low).map((extent, axis) => extent / room[axis])) || pixel.value;
    centre.value = between(low, high, 0.5);
    moved = false;
  }

  /** Brings typed points into sight, if they are out of it or all but on top of each other. */
  function reveal(points: readonly Point[]): void {
    const all = [...sketch.figures.flatMap(extentOf), ...points];
    const extent = distance(...boundsOf(all)) || Infinity;
    if (!points.every((point) => shows(point, MARGIN / 2)) || extent < 2 * MARGIN * pixel.value) fit(points);
  }

  function resize(next: Point): void {
    size.value = next;
    if (!moved) fit();
  }

  function pan([x, y]: Point): void {
    centre.value = plus(centre.value, [-x, y], pixel.value);
    moved = true;
  }

  /** The point under `place` stays there. */
  function zoom(factor: number, place = middle.value): void {
    const held = toPlane(place);
    pixel.value = clamp(pixel.value / factor, Math.max(1e-12, 1e-10 * Math.hypot(...held)), 1e9);
    pan(minus(place, toScreen(held)));
  }

  return {
    size,
    centre,
    pixel,
    step,
    fineStep,
    toScreen,
    toPlane,
    shows,
    meets,
    ticks,
    pathOf,
    fit,
    reveal,
    resize,
    pan,
    zoom,
  };
});
