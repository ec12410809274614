/** Where strokes end on each other, run along each other, or cross. */
import { InputError } from '../../errors.ts';
import { clamp, cross, distance, minus, norm, type Point } from '../point.ts';
import {
  around,
  type Chord,
  curveOf,
  type Cut,
  type Edge,
  indexed,
  type Joint,
  type Sketch,
  spanOf,
} from './sketch.ts';
import { footBetween, footOn, lengthOf } from './stroke.ts';

const MOST_CROSSINGS = 20_000;
/** The sine of the angle below which two curves graze. The outline joins those itself. */
export const GRAZING = 1e-3;

export interface Foot extends Cut {
  readonly chord: Chord;
  readonly gap: number;
}

const isInner = (sketch: Sketch, { joints }: Edge, point: Point): boolean =>
  joints.every((joint) => distance(joint.point, point) > sketch.touch);

/** Returns a search for the nearest point of each edge that passes within `reach` of a joint and does not end there. */
export function footFinder(sketch: Sketch, reach: number): (joint: Joint) => Foot[] {
  const search = indexed(sketch.chords(), ({ extent }) => extent);
  return (joint) => {
    const feet = search(around(joint, reach))
      .filter(({ edge }) => !edge.joints.includes(joint))
      .map((chord) => {
        const t = footBetween(chord.curve, joint.point, chord.from, chord.to);
        return { chord, edge: chord.edge, t, joint, gap: distance(chord.curve.point(t), joint.point) };
      })
      .filter(({ gap }) => gap <= reach)
      .sort((a, b) => a.gap - b.gap);
    return [...Map.groupBy(feet, ({ edge }) => edge).values()]
      .map(([nearest]) => nearest)
      .filter(({ edge, chord, t }) => isInner(sketch, edge, chord.curve.point(t)));
  };
}

export function cutAtEnds(sketch: Sketch): void {
  sketch.cut(sketch.joints().flatMap(footFinder(sketch, sketch.touch)));
}

function runsAlong(edge: Edge, other: Edge, tolerance: number): boolean {
  const [own, host, [from, to]] = [curveOf(edge), curveOf(other), edge.range];
  return [0.5, 0.2, 0.8].every((part) => {
    const point = own.point(from + part * (to - from));
    return distance(point, host.point(footOn(host, point))) <= tolerance;
  });
}

/**
 * Of the edges between the same joints, one of each shape stays. A short stroke on a layer of its own is drawn over
 * a longer one to name a part of it, so that comes first.
 */
export function dropRepeats(sketch: Sketch): void {
  const numbers = new Map(sketch.joints().map((joint, number) => [joint, number]));
  const ends = ({ joints }: Edge): string =>
    joints
      .map((joint) => numbers.get(joint))
      .sort()
      .join();
  for (const group of Map.groupBy(sketch.edges, ends).values()) {
    if (group.length === 1) continue;
    const ranked = group.map((edge) => {
      const { dashed, layer } = edge.stroke;
      const rank = 4 * Number(dashed) + 2 * Number(layer === '0') + Number(edge.mended === true);
      return { edge, rank, length: Math.fround(lengthOf(edge.stroke)) };
    });
    const kept: Edge[] = [];
    for (const { edge } of ranked.sort((a, b) => a.rank - b.rank || a.length - b.length)) {
      const span = spanOf(edge);
      const [near, doubtful] = [Math.min(sketch.gap, span / 20), edge.mended || span <= sketch.gap];
      const twin = kept.find((other) =>
        runsAlong(edge, other, doubtful || other.mended ? near : 2 * sketch.touch),
      );
      if (!twin) {
        kept.push(edge);
        continue;
      }
      sketch.remove(edge);
      const place = sketch.place(curveOf(edge).point((edge.range[0] + edge.range[1]) / 2));
      sketch.report(
        'repeats',
        `${edge.stroke.label} repeats ${twin.stroke.label} around ${place}, and was dropped there.`,
      );
    }
  }
}

/** Newton's method, held to the two chords. */
function crossing(sketch: Sketch, a: Chord, b: Chord): Cut[] {
  let [s, t] = [(a.from + a.to) / 2, (b.from + b.to) / 2];
  for (let iteration = 0; iteration < 12; iteration++) {
    const [point, u, v] = [a.curve.point(s), a.curve.velocity(s), b.curve.velocity(t)];
    const [apart, area] = [minus(b.curve.point(t), point), cross(u, v)];
    if (!(Math.abs(area) > GRAZING * norm(u) * norm(v))) break;
    if (iteration > 0 && norm(apart) <= sketch.touch / 100) {
      const joint = { point, edges: [] };
      const cuts = [
        { edge: a.edge, t: s, joint },
        { edge: b.edge, t, joint },
      ];
      return cuts.every(({ edge }) => isInner(sketch, edge, point)) ? cuts : [];
    }
    const before = [s, t];
    [s, t] = [
      clamp(s + cross(apart, v) / area, a.from, a.to),
      clamp(t + cross(apart, u) / area, b.from, b.to),
    ];
    if (iteration > 0 && s === before[0] && t === before[1]) break;
  }
  return [];
}

/** A smooth stroke that crosses itself is left for the outline to refuse. */
export function cutAtCrossings(sketch: Sketch): void {
  const chords = sketch.chords();
  const search = indexed([...chords.keys()], (i) => chords[i].extent);
  const cuts: Cut[] = [];
  chords.forEach((chord, i) => {
    for (const j of search(chord.extent))
      if (j > i && chords[j].edge !== chord.edge) cuts.push(...crossing(sketch, chord, chords[j]));
    if (cuts.length > 2 * MOST_CROSSINGS) {
      throw new InputError(
        `The curves cross each other more than ${MOST_CROSSINGS} times, ${chord.edge.stroke.label} among them. Choose the "layers" that hold the outline.`,
      );
    }
  });
  sketch.cut(cuts);
  sketch.weld();
}
