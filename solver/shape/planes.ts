/** Flat faces of a 3D mesh, along which nodes may slide. */
import type { Facet } from '../discretization/cells.ts';
import { areaVector, dot, minus, norm, plus, tripleAt, unit, type Triple } from '../geometry/triple.ts';
import type { Mesh } from '../mesh/mesh.ts';

/** A boundary that takes more planes than this is a curved one with flat facets. */
const MOST_PLANES = 6;
/** Of the mesh's extent: what coordinates with six digits leave of a plane. */
const FLATNESS = 2e-5;
const PARALLEL = Math.cos(Math.PI / 180);

export interface Plane {
  readonly normal: Triple;
  readonly facets: readonly Facet[];
  readonly nodes: ReadonlySet<number>;
}

/** The planes that the facets of one boundary lie in. Undefined if it is curved. */
export function planesOf({ nodes }: Mesh, facets: readonly Facet[]): Plane[] | undefined {
  const extent = nodes.reduce((most, x, i) => Math.max(most, Math.abs(x - nodes[i % 3])), 0);
  const areaOf = ({ nodes: [a, b, c] }: Facet): Triple =>
    areaVector(tripleAt(nodes, a), tripleAt(nodes, b), tripleAt(nodes, c));
  const planes: Plane[] = [];
  for (let rest = facets; rest.length > 0;) {
    if (planes.length === MOST_PLANES) return undefined;
    const seed = rest.reduce((a, b) => (norm(areaOf(b)) > norm(areaOf(a)) ? b : a));
    const [origin, rough] = [tripleAt(nodes, seed.nodes[0]), unit(areaOf(seed))];
    const parallel = rest.filter((facet) => Math.abs(dot(unit(areaOf(facet)), rough)) > PARALLEL);
    const normal = unit(
      parallel.map(areaOf).reduce((sum, area) => plus(sum, area, Math.sign(dot(area, rough))), [0, 0, 0]),
    );
    const inPlane = (node: number): boolean =>
      Math.abs(dot(minus(tripleAt(nodes, node), origin), normal)) <= FLATNESS * extent;
    const own = new Set(parallel.filter((facet) => facet.nodes.every(inPlane)));
    if (own.size === 0) return undefined;
    planes.push({ normal, facets: [...own], nodes: new Set([...own].flatMap((facet) => [...facet.nodes])) });
    rest = rest.filter((facet) => !own.has(facet));
  }
  return planes;
}

/** With no slack a displacement along the normal is forbidden, and with infinite slack it is free. */
export interface Restraint {
  readonly normal: Triple;
  readonly slack: number;
}

/** The u that makes |u - vector|^2 + sum (u.normal)^2 / slack least, by one update of rank one for each restraint. */
export function restrained(vector: Triple, restraints: readonly Restraint[]): Triple {
  const updates: { gain: Triple; weight: number }[] = [];
  const apply = (x: Triple): Triple =>
    updates.reduce((sum, { gain, weight }) => plus(sum, gain, -weight * dot(gain, x)), x);
  for (const { normal, slack } of restraints) {
    const gain = apply(normal);
    const room = dot(normal, gain) + slack;
    if (room > 1e-8) updates.push({ gain, weight: 1 / room });
  }
  return apply(vector);
}
