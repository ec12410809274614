/** The constrained Delaunay triangulation of a divided boundary. */
import { NONE } from '../geometry/outline.ts';
import type { DividedBoundary, FixedEdge } from './boundary-edges.ts';
import { FRAME, nextEdge, previousEdge, triangleOf, Triangulation } from './triangulation.ts';

function frameAround(vertices: readonly number[], capacity: number): Triangulation {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < vertices.length; i += 3) {
    [left, right] = [Math.min(left, vertices[i]), Math.max(right, vertices[i])];
    [bottom, top] = [Math.min(bottom, vertices[i + 1]), Math.max(top, vertices[i + 1])];
  }
  const margin = Math.max(right - left, top - bottom);
  return new Triangulation(left - margin, bottom - margin, right + margin, top + margin, capacity);
}

/**
 * Inserts every 2^k-th vertex for falling k, which spreads the flips as a random order would, while each walk
 * starts from a neighbour along the curve. Returns the vertices left out, such as repeated ones.
 */
function insertVertices(mesh: Triangulation): Set<number> {
  const count = mesh.vertexCount - FRAME;
  const leftOut = new Set<number>();
  mesh.insert(FRAME, mesh.locate(mesh.x[FRAME], mesh.y[FRAME], 0));
  for (let stride = 2 ** Math.floor(Math.log2(count)); stride >= 1; stride >>= 1) {
    for (let vertex = FRAME + stride; vertex < mesh.vertexCount; vertex += 2 * stride) {
      const { x, y, origin } = mesh;
      const triangle = mesh.locate(x[vertex], y[vertex], triangleOf(mesh.leaving[vertex - stride]));
      let free = triangle >= 0;
      for (let edge = 3 * triangle; free && edge < 3 * triangle + 3; edge++)
        free = x[origin[edge]] !== x[vertex] || y[origin[edge]] !== y[vertex];
      if (free) mesh.insert(vertex, triangle);
      else leftOut.add(vertex);
    }
  }
  return leftOut;
}

/** The edges that cross the segment from a to b, as pairs of vertices; nothing if a vertex or a curve is in the way. */
function crossingEdges(mesh: Triangulation, a: number, b: number): [number, number][] | undefined {
  const { origin, twin, x, y } = mesh;
  const side = (vertex: number): number => mesh.sideOf(a, b, x[vertex], y[vertex]);
  let spoke = mesh.leaving[a];
  while (!(side(origin[nextEdge(spoke)]) < 0 && side(origin[previousEdge(spoke)]) > 0)) {
    spoke = mesh.around(spoke);
    if (spoke === mesh.leaving[a]) return undefined;
  }
  const crossing: [number, number][] = [];
  for (let edge = nextEdge(spoke); !mesh.fixed[edge];) {
    crossing.push([origin[edge], origin[twin[edge]]]);
    const apex = origin[previousEdge(twin[edge])];
    if (apex === b) return crossing;
    if (side(apex) === 0) break;
    edge = side(apex) > 0 ? nextEdge(twin[edge]) : previousEdge(twin[edge]);
  }
  return undefined;
}

/**
 * Makes a fixed edge from a to b by flipping those that cross it (Sloan, 1993). Flips made at will can go round in
 * circles. So each vertex is thought of as lifted by its distance from the line, and a flip must lower that surface.
 * While edges cross, the surface has a ridge above the line, and such a flip exists. False if rounding hides it.
 */
function recoverEdge(mesh: Triangulation, a: number, b: number): boolean {
  const { origin, twin, x, y } = mesh;
  const side = (p: number, q: number, c: number): number => mesh.sideOf(p, q, x[c], y[c]);
  const separates = (p: number, q: number, c: number, d: number): boolean =>
    Math.sign(side(p, q, c)) * Math.sign(side(p, q, d)) < 0;
  /** Of the lifted edge pq, where it meets cd. */
  const height = (p: number, q: number, c: number, d: number): number => {
    const [toP, toQ] = [Math.abs(side(c, d, p)), Math.abs(side(c, d, q))];
    return (toQ * Math.abs(side(a, b, p)) + toP * Math.abs(side(a, b, q))) / (toP + toQ);
  };
  let crossing = mesh.edgeBetween(a, b) >= 0 ? [] : crossingEdges(mesh, a, b);
  if (!crossing) return false;
  // No edge comes back, so there are fewer flips than pairs of vertices.
  for (let flips = (crossing.length + 3) ** 2; crossing.length > 0;) {
    const before = flips;
    crossing = crossing.flatMap(([p, q]): [number, number][] => {
      const edge = mesh.edgeBetween(p, q);
      const [c, d] = [origin[previousEdge(edge)], origin[previousEdge(twin[edge])]];
      const crosses = separates(a, b, c, d);
      if (!separates(c, d, p, q) || (crosses && height(c, d, p, q) >= height(p, q, c, d))) return [[p, q]];
      mesh.flip(edge);
      flips--;
      return crosses ? [[c, d]] : [];
    });
    if (flips === before || flips < 0) return false;
  }
  const edge = mesh.edgeBetween(a, b);
  mesh.fixed[edge] = mesh.fixed[twin[edge]] = 1;
  return true;
}

/** Spreads each edge's regions up to the fixed edges. Returns the edges that disagree with what reached them. */
function fillRegions<Edge extends FixedEdge>(mesh: Triangulation, edges: readonly Edge[]): Edge[] {
  const { region, twin, fixed } = mesh;
  const reached = new Uint8Array(mesh.triangleCount);
  const fill = (start: number, value: number): boolean => {
    for (const pending = [start]; pending.length > 0;) {
      const triangle = pending.pop() as number;
      if (reached[triangle]) continue;
      reached[triangle] = 1;
      region[triangle] = value;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (!fixed[edge] && twin[edge] >= 0) pending.push(triangleOf(twin[edge]));
      }
    }
    return region[start] === value;
  };
  fill(triangleOf(mesh.leaving[0]), NONE);
  return edges.filter(({ start, end, piece }) => {
    const edge = mesh.edgeBetween(FRAME + start, FRAME + end);
    return !(fill(triangleOf(edge), piece.left) && fill(triangleOf(twin[edge]), piece.right));
  });
}

/**
 * Vertex i of the boundary becomes vertex FRAME + i. The triangulation is usable only if no edges are `tangled`:
 * those are too long to keep clear of the others.
 */
export function triangulateBoundary<Edge extends FixedEdge>(
  { vertices, edges }: DividedBoundary<Edge>,
  expectedVertices: number,
): { triangulation: Triangulation; tangled: Edge[] } {
  const triangulation = frameAround(vertices, vertices.length / 3 + expectedVertices);
  for (let i = 0; i < vertices.length; i += 3)
    triangulation.addVertex(vertices[i], vertices[i + 1], vertices[i + 2]);
  const leftOut = insertVertices(triangulation);
  const tangled = edges.filter(
    ({ start, end }) =>
      leftOut.has(FRAME + start) ||
      leftOut.has(FRAME + end) ||
      !recoverEdge(triangulation, FRAME + start, FRAME + end),
  );
  if (tangled.length > 0) return { triangulation, tangled };
  for (let edge = 0; edge < 3 * triangulation.triangleCount; edge++) triangulation.legalize(edge);
  return { triangulation, tangled: fillRegions(triangulation, edges) };
}
