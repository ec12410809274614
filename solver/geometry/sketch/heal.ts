/** Makes the curves of an outline from strokes as people draw them. */
import { InputError } from '../../errors.ts';
import type { CurveSettings } from '../curve.ts';
import { cross, distance, norm, rounding, segmentDistance } from '../point.ts';
import { closeGaps } from './gaps.ts';
import { cutAtCrossings, cutAtEnds, dropRepeats, GRAZING } from './meetings.ts';
import { checkOpenings, findOpenings } from './open-ends.ts';
import { prune, trimOvershoots } from './prune.ts';
import { curveOf, type Edge, type Repair, Sketch } from './sketch.ts';
import { extentsOf, lengthOf, type Stroke } from './stroke.ts';

export interface Healed {
  /** In the order of the strokes, each named for its layer. */
  readonly curves: CurveSettings[];
  readonly labels: string[];
  readonly repairs: Repair[];
}

export interface HealOptions {
  /** The widest that is closed. */
  readonly gap?: number;
  /** Whether closed curves may cross. They are then cut there. */
  readonly crossings: boolean;
}

/** Relative to the diagonal of the drawing. */
const TOUCH = 1e-6;
const GAP = 1e-3;
/** The factor by which dashed strokes must lengthen the solid ones that close. */
const WORTH_DASHES = 1.2;

/** The edges of each stroke in order, joined again where nothing else meets them. */
function rejoined(sketch: Sketch, strokes: readonly Stroke[]): Edge[] {
  const byStroke = Map.groupBy(sketch.edges, ({ stroke }) => stroke);
  const edges: Edge[] = [];
  for (const edge of strokes.flatMap(
    (stroke) => byStroke.get(stroke)?.sort((a, b) => a.range[0] - b.range[0]) ?? [],
  )) {
    const [last, [start, end]] = [edges.at(-1), edge.joints];
    if (last?.stroke === edge.stroke && last.range[1] === edge.range[0] && start.edges.length === 2)
      [last.range[1], last.joints[1]] = [edge.range[1], end];
    else edges.push({ stroke: edge.stroke, range: [...edge.range], joints: [start, end] });
  }
  return edges;
}

function settingsOf(edge: Edge): CurveSettings {
  const { stroke, range, joints } = edge;
  const [name, start, end] = [stroke.layer, joints[0].point, joints[1].point];
  if (stroke.kind === 'curve') return { name, smooth: curveOf(edge), ends: [start, end] };
  if (stroke.kind !== 'arc') return { name, line: [start, end] };
  if (start === end) return { name, circle: { center: stroke.center, radius: stroke.radius } };
  const via = (range[1] - range[0] > 1 ? stroke : curveOf(edge)).point((range[0] + range[1]) / 2);
  const flat = segmentDistance(via, start, end) <= 1e-9 * distance(start, end) + rounding(via);
  return flat ? { name, line: [start, end] } : { name, arc: [start, via, end] };
}

/** Even-odd filling would be a guess where two strokes pass through each other. */
function checkCrossings(sketch: Sketch, allowed: boolean): void {
  for (const { point, edges } of sketch.joints()) {
    if (edges.length < 4) continue;
    const passing = [...Map.groupBy(edges, ({ stroke }) => stroke)].filter(([, own]) => own.length > 1);
    if (passing.length < 2) continue;
    const [[first, [a]], [second, [b]]] = passing;
    const [u, v] = [a, b].map(({ stroke, range, joints }) =>
      stroke.velocity(range[Number(joints[0].point !== point)]),
    );
    if (Math.abs(cross(u, v)) < GRAZING * norm(u) * norm(v)) continue;
    const fact = `${first.label} crosses ${first.label === second.label ? 'itself' : second.label} at ${sketch.place(point)}`;
    if (allowed) sketch.report('crossings', `${fact}, and was cut there.`);
    else {
      throw new InputError(
        `It is not clear what to fill, since ${fact}. Trim the curves in the drawing, choose other "layers", or give the "regions" to fill.`,
      );
    }
  }
}

function healAll(strokes: readonly Stroke[], options: HealOptions): Healed {
  const { min, max } = extentsOf(strokes);
  const size = distance(min, max);
  const gap = options.gap ?? GAP * size;
  const touch = Math.max(Math.min(TOUCH * size, gap), 1e-9 * size, 1e4 * (rounding(min) + rounding(max)));
  const sketch = new Sketch(strokes, size, touch, gap);
  for (const { stroke, joints } of sketch.weld())
    sketch.report(
      'curves of no length',
      `${stroke.label} has no length at ${sketch.place(joints[0].point)}, and was dropped there.`,
    );
  cutAtEnds(sketch);
  dropRepeats(sketch);
  const before = sketch.repairs.length;
  closeGaps(sketch);
  if (sketch.repairs.length > before) {
    cutAtEnds(sketch);
    dropRepeats(sketch);
  }
  cutAtCrossings(sketch);
  // Where a curve dips through another, it leaves a sliver.
  dropRepeats(sketch);
  trimOvershoots(sketch);
  const openings = findOpenings(sketch);
  prune(sketch);
  checkOpenings(sketch, openings);
  if (sketch.edges.size === 0) {
    throw new InputError(
      `The curves enclose no area. ${sketch.repairs.at(-1)?.message} Close the outline, or choose other "layers".`,
    );
  }
  checkCrossings(sketch, options.crossings);
  const edges = rejoined(sketch, strokes);
  return {
    curves: edges.map(settingsOf),
    labels: edges.map(({ stroke }) => stroke.label),
    repairs: sketch.repairs,
  };
}

function attempt(strokes: readonly Stroke[], options: HealOptions): Healed | InputError {
  try {
    return healAll(strokes, options);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Dashed strokes count only if the others need them to close, as half a section needs its axis. */
export function heal(strokes: readonly Stroke[], options: HealOptions): Healed {
  const solid = strokes.filter(({ dashed }) => !dashed);
  if (solid.length === 0 || solid.length === strokes.length) return healAll(strokes, options);
  const lengths = solid.map(lengthOf);
  const used = (result: Healed | InputError): number => {
    const labels = new Set(result instanceof InputError ? [] : result.labels);
    return solid.reduce((sum, { label }, i) => sum + (labels.has(label) ? lengths[i] : 0), 0);
  };
  const plain = attempt(solid, options);
  const enough = WORTH_DASHES * used(plain);
  const whole = enough < lengths.reduce((sum, length) => sum + length) && attempt(strokes, options);
  if (whole && !(whole instanceof InputError) && used(whole) > enough) return whole;
  if (plain instanceof InputError) throw plain;
  const dashed = new Set(strokes.filter((stroke) => stroke.dashed).map(({ label }) => label));
  for (const label of dashed)
    plain.repairs.push({
      kind: 'dashed curves',
      message: `T${label.slice(1)} is a centre line or dashed, and was dropped.`,
    });
  return plain;
}
