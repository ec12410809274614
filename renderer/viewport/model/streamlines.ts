/** Evenly spaced streamlines, after Jobard and Lefer (1997). */
import type { Mesh, NodalField } from '../../../solver/mesh/mesh.ts';
import { along, distance, dot, scaled, type Bounds, type Point } from '../bounds.ts';
import { bodyOf, type Locate } from './locator.ts';
import { lattice } from './seeds.ts';
import { valuesIn, type Place } from './sites.ts';

/** A point of a vector field. */
export interface Knot extends Place {
  point: Point;
  /** Of unit length. */
  heading: Point;
  speed: number;
  /** Of its cell. */
  size: number;
}

/** Undefined outside the mesh, and where the field is zero. */
export type Flow = (point: Point, near?: number) => Knot | undefined;

export const flowOf =
  (mesh: Mesh, locate: Locate, { values, components }: NodalField): Flow =>
  (point, near) => {
    const place = locate(point, near);
    if (!place) return undefined;
    const vector = valuesIn(bodyOf(mesh), place, values, components).slice(0, mesh.dimension);
    const [{ cell, reference, size }, speed] = [place, Math.hypot(...vector)];
    return speed > 0
      ? { cell, reference, size, point, heading: scaled(vector, 1 / speed), speed }
      : undefined;
  };

/** Of the sharpest turn in one step. */
const turnCosine = Math.cos(0.12);
const mostSteps = 3000;
const mostLines = 1000;
/** In spacings: how near a line may come to another and to itself, and how long it must be. */
const limits = { other: 0.4, own: 0.2, length: 1.5 };

/** The classical Runge-Kutta step, in arc length. It fails if it leaves the mesh or turns sharply. */
function advance(flow: Flow, from: Knot, step: number): Knot | undefined {
  const headings = [from.heading];
  for (const fraction of [0.5, 0.5, 1]) {
    const stage = flow(along(from.point, headings[headings.length - 1], fraction * step), from.cell);
    if (!stage || dot(stage.heading, from.heading) < turnCosine) return undefined;
    headings.push(stage.heading);
  }
  const end = [1, 2, 2, 1].reduce(
    (sum, weight, at) => along(sum, headings[at], (weight * step) / 6),
    from.point,
  );
  return flow(end, from.cell);
}

function* follow(flow: Flow, seed: Knot, sign: number, longest: number): Generator<Knot> {
  let [knot, step] = [seed, longest];
  for (let count = 0; count < mostSteps && step > 1e-3 * Math.min(longest, knot.size); count++) {
    step = Math.min(step, longest, knot.size);
    const next = advance(flow, knot, sign * step);
    step *= next ? 1.5 : 0.5;
    if (next) yield (knot = next);
  }
}

/** A point of a line, and its arc length from that line's seed. */
interface Trace {
  point: Point;
  seed: Knot;
  arc: number;
}

/** The lines so far, on a grid. Each trace is listed in all the cells within a spacing of it. */
class Traces {
  readonly #cells = new Map<number, Trace[]>();
  readonly #spacing: number;

  constructor(spacing: number) {
    this.#spacing = spacing;
  }

  /** Cells that share a key only cost a few more comparisons. */
  #key(point: Point): number {
    return point.reduce((key, at) => 1024 * key + (Math.floor(at / this.#spacing) % 2 ** 20), 0);
  }

  add(trace: Trace): void {
    const shifts = trace.point.reduce(
      (sums) => sums.flatMap((sum) => [-1, 0, 1].map((by) => 1024 * sum + by)),
      [0],
    );
    for (const key of shifts.map((shift) => this.#key(trace.point) + shift)) {
      if (!this.#cells.get(key)?.push(trace)) this.#cells.set(key, [trace]);
    }
  }

  crowd(point: Point, clearance: (trace: Trace) => number): boolean {
    const near = this.#cells.get(this.#key(point)) ?? [];
    return near.some((trace) => distance(trace.point, point) < clearance(trace) * this.#spacing);
  }
}

/**
 * Each runs with the flow. The fastest free point of the box seeds the next line, but in a plane the points beside
 * the lines so far come first. In space lines may pass close by each other, so only their seeds keep apart.
 */
export function streamlines(flow: Flow, box: Bounds, spacing: number): Knot[][] {
  const planar = box.low.length === 2;
  const traces = new Traces(spacing);
  const inBox = (point: Point): boolean =>
    point.every((at, axis) => at > box.low[axis] - spacing && at < box.high[axis] + spacing);

  function half(seed: Knot, sign: number, beside: Point[]): Knot[] {
    const knots: Knot[] = [];
    let [arc, listed] = [0, -Infinity];
    const clearance = (trace: Trace): number =>
      trace.seed !== seed
        ? Number(planar) * limits.other
        : Number(Math.abs(trace.arc - sign * arc) > spacing) * limits.own;
    for (const knot of follow(flow, seed, sign, spacing / 4)) {
      const { point, heading } = knot;
      arc += distance(point, (knots.at(-1) ?? seed).point);
      if (!inBox(point) || traces.crowd(point, clearance)) break;
      knots.push(knot);
      if (arc - listed < spacing / 5) continue;
      listed = arc;
      traces.add({ point, seed, arc: sign * arc });
      if (planar)
        beside.push(...[1, -1].map((side) => along(point, [-heading[1], heading[0]], side * spacing)));
    }
    return knots;
  }

  const spare = lattice(box, planar ? spacing : spacing / 2)
    .flatMap((point) => flow(point) ?? [])
    .sort((a, b) => a.speed - b.speed)
    .map(({ point }) => point);
  const [lines, beside]: [Knot[][], Point[]] = [[], []];
  for (let next = 0; lines.length < mostLines && (next < beside.length || spare.length > 0);) {
    const point = next < beside.length ? beside[next++] : (spare.pop() as Point);
    const seed = inBox(point) && !traces.crowd(point, () => 0.95) && flow(point);
    if (!seed) continue;
    const ahead = half(seed, 1, beside);
    const line = [...half(seed, -1, beside).reverse(), seed, ...ahead];
    const length = line.slice(1).reduce((sum, knot, at) => sum + distance(knot.point, line[at].point), 0);
    if (length > limits.length * spacing) lines.push(line);
  }
  return lines;
}
