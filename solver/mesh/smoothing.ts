/** Improves the triangles of a filled triangulation, leaving the vertices on curves where they are. */
import { nextEdge, previousEdge, triangleOf, type Triangulation } from './triangulation.ts';

/** Quality is the squared sine of the smallest angle. */
const quality = (degrees: number): number => Math.sin((degrees * Math.PI) / 180) ** 2;
const GOOD = quality(38);
/** A corner sharper than this is left as one triangle: halves would be worse than the problem. */
const THINNEST_TO_SPLIT = quality(10);
const SMOOTHING_PASSES = 3;
const POLISHING_PASSES = 4;

/** Negative if the triangle is inverted. */
function triangleQuality({ x, y }: Triangulation, a: number, b: number, c: number): number {
  const ux = x[b] - x[a];
  const uy = y[b] - y[a];
  const vx = x[c] - x[a];
  const vy = y[c] - y[a];
  const ab = ux * ux + uy * uy;
  const ac = vx * vx + vy * vy;
  const bc = (ux - vx) * (ux - vx) + (uy - vy) * (uy - vy);
  const twiceArea = ux * vy - uy * vx;
  return (twiceArea * Math.abs(twiceArea)) / Math.max(ab * ac, ab * bc, ac * bc);
}

const qualityAt = (mesh: Triangulation, edge: number): number =>
  triangleQuality(mesh, mesh.origin[edge], mesh.origin[nextEdge(edge)], mesh.origin[previousEdge(edge)]);

function worstAround(mesh: Triangulation, vertex: number): number {
  let worst = 1;
  let edge = mesh.leaving[vertex];
  do {
    worst = Math.min(worst, qualityAt(mesh, edge));
    edge = mesh.around(edge);
  } while (edge !== mesh.leaving[vertex]);
  return worst;
}

/** Moves a vertex to the mean of its neighbours, unless that spoils its triangles. */
function centre(mesh: Triangulation, vertex: number): void {
  const { x, y, origin } = mesh;
  const oldX = x[vertex];
  const oldY = y[vertex];
  let shiftX = 0;
  let shiftY = 0;
  let count = 0;
  let edge = mesh.leaving[vertex];
  do {
    shiftX += x[origin[nextEdge(edge)]] - oldX;
    shiftY += y[origin[nextEdge(edge)]] - oldY;
    count++;
    edge = mesh.around(edge);
  } while (edge !== mesh.leaving[vertex]);
  if (Math.abs(shiftX) + Math.abs(shiftY) < 0.02 * count * mesh.size[vertex]) return;
  x[vertex] += shiftX / count;
  y[vertex] += shiftY / count;
  const after = worstAround(mesh, vertex);
  if (after >= GOOD) return;
  x[vertex] = oldX;
  y[vertex] = oldY;
  if (after <= worstAround(mesh, vertex)) return;
  x[vertex] += shiftX / count;
  y[vertex] += shiftY / count;
}

/** Raises the smallest angle around a vertex by a pattern search. */
function optimize(mesh: Triangulation, vertex: number): void {
  const { x, y } = mesh;
  let best = worstAround(mesh, vertex);
  let step = 0.15 * mesh.size[vertex];
  for (let trial = 0; trial < 40 && best < GOOD; trial++) {
    const oldX = x[vertex];
    const oldY = y[vertex];
    // Turning by the golden angle never tries a direction twice.
    x[vertex] += step * Math.cos(2.4 * trial);
    y[vertex] += step * Math.sin(2.4 * trial);
    const reached = worstAround(mesh, vertex);
    if (reached > best) best = reached;
    else {
      x[vertex] = oldX;
      y[vertex] = oldY;
      step *= 0.92;
    }
  }
}

function legalizeAll(mesh: Triangulation): void {
  for (let edge = 0; edge < 3 * mesh.triangleCount; edge++) {
    if (mesh.twin[edge] > edge && mesh.region[triangleOf(edge)] >= 0) mesh.legalize(edge);
  }
}

/**
 * Gives every triangle a vertex off the outer boundary, as Taylor-Hood elements need, by flipping its longest
 * free edge or else halving it.
 */
function openCorners(mesh: Triangulation): void {
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
    const { origin, outer, x, y, size } = mesh;
    const first = 3 * triangle;
    if (
      mesh.region[triangle] < 0 ||
      !outer[origin[first]] ||
      !outer[origin[first + 1]] ||
      !outer[origin[first + 2]]
    )
      continue;
    if (qualityAt(mesh, first) < THINNEST_TO_SPLIT) continue;
    const length = (edge: number): number =>
      Math.hypot(x[origin[edge]] - x[origin[nextEdge(edge)]], y[origin[edge]] - y[origin[nextEdge(edge)]]);
    const [edge] = [first, first + 1, first + 2]
      .filter((free) => !mesh.fixed[free])
      .sort((p, q) => length(q) - length(p));
    const ends =
      edge === undefined ? [...origin.subarray(first, first + 3)] : [origin[edge], origin[nextEdge(edge)]];
    if (edge !== undefined) {
      const [c, d] = [origin[previousEdge(edge)], origin[previousEdge(mesh.twin[edge])]];
      const flipped = Math.min(triangleQuality(mesh, ends[0], d, c), triangleQuality(mesh, ends[1], c, d));
      if (!outer[d] && flipped > THINNEST_TO_SPLIT) {
        mesh.flip(edge);
        continue;
      }
    }
    const mean = (values: Float64Array): number =>
      ends.reduce((sum, end) => sum + values[end], 0) / ends.length;
    mesh.insert(mesh.addVertex(mean(x), mean(y), mean(size)), triangle);
  }
}

function polish(mesh: Triangulation, firstFree: number): void {
  const { origin, region } = mesh;
  let suspects: number[] = [];
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
    if (region[triangle] >= 0 && qualityAt(mesh, 3 * triangle) < GOOD) suspects.push(triangle);
  }
  for (let pass = 0; pass < POLISHING_PASSES; pass++) {
    for (const triangle of suspects) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (origin[edge] >= firstFree) optimize(mesh, origin[edge]);
        mesh.legalize(edge);
      }
    }
    suspects = suspects.filter((triangle) => qualityAt(mesh, 3 * triangle) < GOOD);
  }
}

/** Vertices from `firstFree` on may move. Those on the outer boundary must be marked. */
export function smooth(mesh: Triangulation, firstFree: number): void {
  openCorners(mesh);
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++) {
    for (let vertex = firstFree; vertex < mesh.vertexCount; vertex++) centre(mesh, vertex);
    if (pass < SMOOTHING_PASSES - 1) legalizeAll(mesh);
  }
  polish(mesh, firstFree);
}
