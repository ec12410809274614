/** Physics and boundary conditions to start from, guessed from the names of a part's boundaries. */
import { findFacets } from '../../solver/discretization/cells.ts';
import { isOuter, NONE, type Outline } from '../../solver/geometry/outline.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';

/** For each outer boundary, the integral of its inward normal. */
export type Openings = Map<string, number[]>;

function addTo(openings: Openings, name: string, normal: number[]): void {
  openings.set(
    name,
    normal.map((value, axis) => value + (openings.get(name)?.[axis] ?? 0)),
  );
}

export function outlineOpenings({ pieces, joints, boundaries }: Outline): Openings {
  const openings: Openings = new Map();
  for (const { start, end, left, boundary } of pieces.filter(isOuter)) {
    const [from, to] = (left === NONE ? [end, start] : [start, end]).map((joint) => joints[joint]);
    addTo(openings, boundaries[boundary], [from[1] - to[1], to[0] - from[0]]);
  }
  return openings;
}

export function meshOpenings(mesh: Mesh): Openings {
  const { dimension, nodes: coordinates } = mesh;
  const openings: Openings = new Map();
  for (const { boundary, nodes, sides } of findFacets(mesh)) {
    if (boundary === undefined || sides.length > 1) continue;
    const edge = (vertex: number, axis: number): number =>
      coordinates[dimension * nodes[vertex] + (axis % 3)] - coordinates[dimension * nodes[0] + (axis % 3)];
    const normal =
      dimension === 2
        ? [-edge(1, 1), edge(1, 0)]
        : [0, 1, 2].map((k) => (edge(1, k + 1) * edge(2, k + 2) - edge(1, k + 2) * edge(2, k + 1)) / 2);
    addTo(openings, boundary, normal);
  }
  return openings;
}

const isFarField = (name: string): boolean => /far[ _-]?field|free[ _-]?stream|^far$/i.test(name);
const isInlet = (name: string): boolean => /inlet|inflow|^in$/i.test(name);
const isOutlet = (name: string): boolean => /outlet|outflow|^(out|exit)$/i.test(name);
const wallKind = (name: string): string => (/symm|^sym$|^axis$|mirror/i.test(name) ? 'symmetry' : 'wall');

/** Of unit speed; along x on a boundary that goes all round. */
function inflow(name: string, normal: number[]): number[] {
  const size = isFarField(name) ? 0 : Math.hypot(...normal);
  return normal.map((value, axis) => (size > 0 ? Number((value / size).toFixed(4)) + 0 : Number(axis === 0)));
}

const conditions: Partial<Record<string, (name: string, normal: number[]) => unknown>> = {
  elastic: () => 'free',
  heat: () => 'insulated',
  compressible: (name) => (isFarField(name) || isInlet(name) || isOutlet(name) ? 'farfield' : wallKind(name)),
  incompressible(name, normal) {
    if (isInlet(name) || isFarField(name)) return { velocity: inflow(name, normal) };
    return isOutlet(name) ? 'outflow' : wallKind(name);
  },
};

export const firstConditions = (physics: string, openings: Openings): Record<string, unknown> =>
  Object.fromEntries([...openings].map(([name, normal]) => [name, conditions[physics]?.(name, normal)]));

/** Slow enough to converge on any mesh that resolves the inlet. */
const inletReynolds = 20;

function firstMedium(openings: Openings): { kind: string } & Record<string, unknown> {
  const names = [...openings.keys()];
  const [inlet, normal = []] = [...openings].find(([name]) => isInlet(name)) ?? [];
  if (names.some((name) => isFarField(name) && openings.get(name)?.length === 2))
    return { kind: 'compressible', mach: 0.3, alpha: 2 };
  if (!names.some(isFarField) && (inlet === undefined || !names.some(isOutlet)))
    return { kind: 'elastic', material: 'steel' };
  const width = Math.hypot(...normal) ** (normal.length === 3 ? 0.5 : 1) || 1;
  return { kind: 'incompressible', density: 1, viscosity: Number((width / inletReynolds).toPrecision(1)) };
}

/** A flow if the names say so, and otherwise a steel part. */
export function firstPhysics(openings: Openings): { kind: string } & Record<string, unknown> {
  const medium = firstMedium(openings);
  return { ...medium, boundaries: firstConditions(medium.kind, openings) };
}
