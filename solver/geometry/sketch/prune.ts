/** Drops what encloses nothing: overshoots, construction lines and open chains. */
import { formatLength } from '../point.ts';
import { type Edge, isLoose, type Joint, otherEnd, type Sketch, spanOf } from './sketch.ts';
import { lengthOf, type Stroke } from './stroke.ts';

/** Removes these edges, and then each edge that is left with a loose end. Returns all that went. */
function unravel(sketch: Sketch, first: readonly Edge[]): Edge[] {
  const gone = new Set(first);
  for (const edge of gone) {
    sketch.remove(edge);
    for (const joint of edge.joints) if (isLoose(joint)) gone.add(joint.edges[0]);
  }
  return [...gone];
}

/** Ends that stick out of a junction by no more than the gap. */
export function trimOvershoots(sketch: Sketch): void {
  const tips = sketch
    .joints()
    .filter(isLoose)
    .map((end) => ({ end, edge: end.edges[0], length: spanOf(end.edges[0]) }));
  for (const { end, edge, length } of tips.sort((a, b) => a.length - b.length)) {
    const base: Joint = otherEnd(edge, end);
    if (length > sketch.gap || base.edges.length < 3) continue;
    sketch.remove(edge);
    sketch.report(
      'overshoots',
      `${edge.stroke.label} ran ${formatLength(length)} past ${sketch.place(base.point)}, and was trimmed.`,
    );
  }
}

const byStroke = (edges: Iterable<Edge>): Map<Stroke, Edge[]> => Map.groupBy(edges, ({ stroke }) => stroke);

/**
 * A stroke that ends in the open is a construction line, also where it crosses the part. It stays only if other
 * strokes need it to close, or if there are no others, as in a rectangle of four untrimmed lines.
 */
export function prune(sketch: Sketch): void {
  const lost = byStroke(
    unravel(
      sketch,
      sketch
        .joints()
        .filter(isLoose)
        .map(({ edges }) => edges[0]),
    ),
  );
  const remains = byStroke(sketch.edges);
  const overhang = (stroke: Stroke): number =>
    (lost.get(stroke) ?? []).reduce((sum, edge) => sum + spanOf(edge), 0);
  const suspects = [...lost.keys()]
    .map((stroke) => ({ stroke, doubt: Number(stroke.dashed) + overhang(stroke) / lengthOf(stroke) }))
    .sort((a, b) => b.doubt - a.doubt);
  const left = (stroke: Stroke): Edge[] =>
    (remains.get(stroke) ?? []).filter((edge) => sketch.edges.has(edge));
  for (const { stroke } of suspects) {
    const gone = unravel(sketch, left(stroke));
    const needed =
      gone.some((edge) => !lost.has(edge.stroke)) ||
      gone.every(({ joints }) => joints.every(({ edges }) => edges.length === 0));
    if (needed) for (const edge of gone) sketch.add(edge);
  }
  for (const [label, strokes] of Map.groupBy(lost.keys(), (stroke) => stroke.label)) {
    const [stroke] = strokes;
    const place = sketch.place(lost.get(stroke)?.[0].joints[0].point ?? [0, 0]);
    if (strokes.some((each) => left(each).length > 0))
      sketch.report(
        'overshoots',
        `${label} ran ${formatLength(overhang(stroke))} past the outline at ${place}, and was trimmed.`,
      );
    else sketch.report('open curves', `${label} encloses nothing from ${place} on, and was dropped.`);
  }
}
