/** The facets and marks of an imported mesh, with the names that the file gives them. */
import { cross, plus, scaled, type Triple } from '../../geometry/triple.ts';
import type { Mark } from '../mesh.ts';
import { shapes, type CellBlock, type MeshFile } from './cells.ts';
import type { Groups } from './groups.ts';
import { ABSENT } from './indexes.ts';
import { widthOf, type Numbered } from './numbering.ts';
import { chordOf, formatNode, positionOf, type Nodes } from './space.ts';
import { halves } from './split.ts';
import { sideNodes, type Topology } from './topology.ts';
import { counted, quoted } from './wording.ts';

export interface SurfaceFacet {
  readonly nodes: readonly number[];
  /** The elements on its left and right; `ABSENT` outside the mesh. */
  readonly left: number;
  readonly right: number;
  /** The position of its name, or `ABSENT`. */
  boundary: number;
}

export const isUnnamed = ({ right, boundary }: SurfaceFacet): boolean =>
  right === ABSENT && boundary === ABSENT;

/** Of the straight facet, into the element on its left, and as long as the facet is large. */
export function areaOf(mesh: Nodes, { nodes: [a, b, c] }: Pick<SurfaceFacet, 'nodes'>): Triple {
  return mesh.dimension === 2
    ? cross([0, 0, 1], chordOf(mesh, a, b))
    : scaled(cross(chordOf(mesh, a, b), chordOf(mesh, a, c)), 0.5);
}

/** Facets meet at ridges: in 2D their vertices, and in 3D their edges, each known by its middle node. */
export interface RidgeSide {
  readonly facet: number;
  /** Which ridge of the facet it is. */
  readonly k: number;
}

export function findRidges(
  { dimension }: Nodes,
  facets: readonly Pick<SurfaceFacet, 'nodes'>[],
): RidgeSide[][] {
  const sides = facets.flatMap((_, facet) => Array.from({ length: dimension }, (_, k) => ({ facet, k })));
  return [...Map.groupBy(sides, ({ facet, k }) => facets[facet].nodes[dimension === 2 ? k : 3 + k]).values()];
}

/** The direction of the curved facet's normal in the middle of a ridge. */
export function normalAt(mesh: Nodes, { nodes }: Pick<SurfaceFacet, 'nodes'>, k: number): Triple {
  const sum = (weights: number[], at: (i: number) => number): Triple =>
    weights.reduce<Triple>(
      (total, weight, i) => plus(total, chordOf(mesh, nodes[0], nodes[at(i)]), weight),
      [0, 0, 0],
    );
  if (mesh.dimension === 2)
    return cross(
      [0, 0, 1],
      sum(k === 0 ? [-3, -1, 4] : [1, 3, -4], (i) => i),
    );
  const inward = sum([-0.5, -0.5, -1, -2, 2, 2], (i) => ((i + k) % 3) + (i < 3 ? 0 : 3));
  return cross(chordOf(mesh, nodes[k], nodes[(k + 1) % 3]), inward);
}

const verticesOf = ({ shape, width, nodes }: CellBlock, cell: number): number[] =>
  Array.from(nodes.subarray(width * cell, width * cell + shape.vertices));

/** `strays` has the block of each cell that is left out. */
function strayReport(strays: readonly CellBlock[]): string[] {
  const names = quoted(strays.flatMap((block) => block.names));
  return strays.length === 0
    ? []
    : [`Left out ${counted(strays.length, 'cell')} of ${names}, not on the mesh.`];
}

/** The outer facets, the borders between regions, and the inner sides that `blocks` name. */
export function findSurface(
  file: MeshFile,
  blocks: readonly CellBlock[],
  mesh: Numbered,
  { across, sideOf }: Topology,
  groups: Groups,
): { facets: SurfaceFacet[]; repairs: string[] } {
  const { dimension, elements, elementRegion, vertexOf } = mesh;
  const owners = new Map<number, number>();
  const strays: CellBlock[] = [];
  for (const block of blocks) {
    const owner = groups.ownerOf(block);
    block.places.forEach((place, cell) => {
      const corners = verticesOf(block, cell);
      if (corners.some((node) => vertexOf[node] === ABSENT)) {
        strays.push(block);
        return;
      }
      const first = corners.indexOf(Math.min(...corners));
      const cuts =
        block.shape === shapes.quadrilateral
          ? [halves(corners, first), halves(corners, first + 1)]
          : [[corners]];
      const sides = cuts
        .map((parts) => parts.map((part) => sideOf(part.map((node) => vertexOf[node]))))
        .find((found) => !found.includes(ABSENT));
      if (!sides) {
        throw file.fault(
          place,
          `This ${block.shape.name} of ${quoted(block.names)}, at ${formatNode(mesh, vertexOf[corners[0]])}, is no side of any element. Check its nodes, or embed it in the mesh.`,
        );
      }
      for (const side of sides) {
        const key = owners.has(across[side]) ? across[side] : side;
        owners.set(key, groups.winner(owners.get(key) ?? ABSENT, owner));
      }
    });
  }

  const [width, locals] = [widthOf(dimension), sideNodes(dimension)];
  const facets: SurfaceFacet[] = [];
  across.forEach((other, side) => {
    const left = Math.floor(side / locals.length);
    const right = other === ABSENT ? ABSENT : Math.floor(other / locals.length);
    const step = right === ABSENT ? 1 : elementRegion[right] - elementRegion[left];
    if (step < 0 || (step === 0 && !owners.has(side))) return;
    const nodes = locals[side % locals.length].map((k) => elements[width * left + k]);
    facets.push({ nodes, left, right, boundary: owners.get(side) ?? owners.get(other) ?? ABSENT });
  });
  return { facets, repairs: strayReport(strays) };
}

export function findMarks(
  blocks: readonly CellBlock[],
  { vertexOf, sets }: Numbered,
): { marks: Mark[]; repairs: string[] } {
  const marked = new Map<string, Set<number>>();
  const strays: CellBlock[] = [];
  for (const block of blocks) {
    block.places.forEach((_, cell) => {
      const vertices = verticesOf(block, cell)
        .map((node) => vertexOf[node])
        .sort((a, b) => b - a);
      const nodes = [...vertices, vertices.reduce((set, vertex) => sets.find(set, vertex))];
      if (nodes.includes(ABSENT)) {
        strays.push(block);
        return;
      }
      for (const name of block.names) {
        const own = marked.get(name) ?? new Set();
        marked.set(name, own);
        for (const node of nodes) own.add(node);
      }
    });
  }
  const marks = [...marked].map(([name, nodes]) => ({ name, nodes: Int32Array.from(nodes).sort() }));
  return { marks, repairs: strayReport(strays) };
}

export function centreOf(mesh: Nodes, vertices: ArrayLike<number>): Triple {
  return Array.from(vertices).reduce<Triple>(
    (sum, vertex) => plus(sum, positionOf(mesh, vertex), 1 / vertices.length),
    [0, 0, 0],
  );
}
