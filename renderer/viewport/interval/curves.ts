/** Fields on a mesh of one dimension, whose elements ascend and are straight. */
import type { Case } from '../../../solver/case/schema.ts';
import type { Mesh } from '../../../solver/mesh/mesh.ts';
import type { Range } from '../../chart/graph.ts';
import type { Point } from '../bounds.ts';

/** `over` names the regions in which it has a meaning, if it has none in some. */
export interface LineField {
  mesh: Mesh;
  values: Float64Array;
  over?: readonly string[];
}

/** Across the range on show there are at least so many chords. */
const leastChords = 600;

export const endsOf = ({ nodes, elements }: Mesh, element: number): Range => [
  nodes[elements[3 * element]],
  nodes[elements[3 * element + 1]],
];
export const rangeOfMesh = (mesh: Mesh): Range => [
  endsOf(mesh, 0)[0],
  endsOf(mesh, mesh.elementRegion.length - 1)[1],
];

export function regionsOf({ physics, design }: Case, name: string): readonly string[] | undefined {
  const fields = { ...(physics.kind === 'equations' && physics.fields), ...design?.fields };
  return fields[name.slice(name.lastIndexOf('.') + 1)]?.over;
}

/** The first or the last one, for an x beyond the mesh. */
export function elementAt(mesh: Mesh, x: number): number {
  let [low, high] = [0, mesh.elementRegion.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (endsOf(mesh, middle)[1] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

function valueIn({ mesh, values, over }: LineField, element: number, x: number): number {
  if (over && !over.includes(mesh.regions[mesh.elementRegion[element]])) return NaN;
  const [from, to] = endsOf(mesh, element);
  const s = (x - from) / (to - from);
  const at = (local: number): number => values[mesh.elements[3 * element + local]];
  return (1 - s) * (1 - 2 * s) * at(0) + s * (2 * s - 1) * at(1) + 4 * s * (1 - s) * at(2);
}

export function valueAt(field: LineField, x: number): number {
  const [from, to] = rangeOfMesh(field.mesh);
  return x >= from && x <= to ? valueIn(field, elementAt(field.mesh, x), x) : NaN;
}

/** Points on the elements' quadratics, within a range. */
export function curveOf(field: LineField, [low, high]: Range): Point[] {
  const points: Point[] = [];
  for (
    let element = elementAt(field.mesh, low), last = elementAt(field.mesh, high);
    element <= last;
    element++
  ) {
    const ends = endsOf(field.mesh, element);
    const [from, to] = [Math.max(ends[0], low), Math.min(ends[1], high)];
    if (!(to > from)) continue;
    const chords = 2 * Math.ceil((leastChords * (to - from)) / (high - low) / 2);
    for (let at = Number.isFinite(points.at(-1)?.[1]) ? 1 : 0; at <= chords; at++) {
      const x = from + ((to - from) * at) / chords;
      points.push([x, valueIn(field, element, x)]);
    }
  }
  return points;
}

/** The stretches of elements that belong to one region. */
export function stretchesOf(mesh: Mesh): { name: string; range: Range }[] {
  const stretches: ReturnType<typeof stretchesOf> = [];
  mesh.elementRegion.forEach((region, element) => {
    const range = endsOf(mesh, element);
    if (mesh.elementRegion[element - 1] === region) stretches[stretches.length - 1].range[1] = range[1];
    else stretches.push({ name: mesh.regions[region], range });
  });
  return stretches;
}

/** `range` grown by a factor about a point, then shifted, and kept within `whole`. */
export function reframed([low, high]: Range, whole: Range, { factor = 1, about = low, shift = 0 }): Range {
  const least = 1e-9 * Math.max(-whole[0], whole[1], whole[1] - whole[0]);
  const width = Math.min(Math.max(factor * (high - low), least), whole[1] - whole[0]);
  const wanted = about - ((about - low) * width) / (high - low) + shift;
  const from = Math.max(whole[0], Math.min(wanted, whole[1] - width));
  return [from, Math.min(from + width, whole[1])];
}
