import { incircle, orient2d } from 'robust-predicates';

/** Half-edge 3 t + i of triangle t runs counter-clockwise from its corner i. */
export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const previousEdge = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);
export const triangleOf = (edge: number): number => (edge / 3) | 0;

/** The vertices of the surrounding frame come first. */
export const FRAME = 4;

/** Two triangles are a sliver if a side is this small beside their extent, both squared. */
const SLIVER = 1e-5;

function grown<Values extends Int32Array | Float64Array | Uint8Array>(values: Values): Values {
  const larger = new (values.constructor as new (length: number) => Values)(2 * values.length);
  larger.set(values);
  return larger;
}

/**
 * A constrained Delaunay triangulation of a rectangular frame, kept by edge flips (Lawson, 1977). The frame
 * stays until the end, so every other vertex has a full ring of triangles. Adding a vertex may replace the arrays.
 */
export class Triangulation {
  vertexCount = 0;
  triangleCount = 2;
  x: Float64Array;
  y: Float64Array;
  /** The element size wanted at each vertex. */
  size: Float64Array;
  /** A half-edge that leaves each vertex. */
  leaving: Int32Array;
  /** Whether each vertex is on the outer boundary. Once they are marked, no flip joins two of them. */
  outer: Uint8Array;
  /** Of each half-edge: the vertex it leaves, its reverse (-1 on the frame), and whether it lies on a curve. */
  origin: Int32Array;
  twin: Int32Array;
  fixed: Uint8Array;
  /** Of each triangle; negative outside the mesh. */
  region: Int32Array;
  private readonly suspects: number[] = [];

  constructor(left: number, bottom: number, right: number, top: number, capacity: number) {
    const vertices = FRAME + Math.ceil(capacity);
    this.x = new Float64Array(vertices);
    this.y = new Float64Array(vertices);
    this.size = new Float64Array(vertices);
    this.leaving = new Int32Array(vertices);
    this.outer = new Uint8Array(vertices);
    this.origin = new Int32Array(6 * vertices);
    this.twin = new Int32Array(6 * vertices);
    this.fixed = new Uint8Array(6 * vertices);
    this.region = new Int32Array(2 * vertices).fill(-1);
    this.addVertex(left, bottom, 0);
    this.addVertex(right, bottom, 0);
    this.addVertex(right, top, 0);
    this.addVertex(left, top, 0);
    this.origin.set([0, 1, 2, 0, 2, 3]);
    this.twin.set([-1, -1, 3, 2, -1, -1]);
    this.leaving.set([0, 1, 2, 5]);
  }

  /** The vertex is not connected until it is inserted. */
  addVertex(x: number, y: number, size: number): number {
    if (this.vertexCount === this.x.length) this.grow();
    this.x[this.vertexCount] = x;
    this.y[this.vertexCount] = y;
    this.size[this.vertexCount] = size;
    return this.vertexCount++;
  }

  /** The next half-edge counter-clockwise around the same vertex. */
  around(edge: number): number {
    return this.twin[previousEdge(edge)];
  }

  /** The half-edge from one vertex to another, or -1. */
  edgeBetween(from: number, to: number): number {
    let edge = this.leaving[from];
    do {
      if (this.origin[nextEdge(edge)] === to) return edge;
      edge = this.around(edge);
    } while (edge !== this.leaving[from] && edge >= 0);
    // The ring of a corner of the frame is open, so the rest of it lies the other way round.
    for (let back = edge < 0 ? this.twin[this.leaving[from]] : -1; back >= 0; back = this.twin[edge]) {
      edge = nextEdge(back);
      if (this.origin[nextEdge(edge)] === to) return edge;
    }
    return -1;
  }

  /** Positive if the point is to the left of the line from vertex a to vertex b. The sign is exact. */
  sideOf(a: number, b: number, x: number, y: number): number {
    const first = (this.x[a] - x) * (this.y[b] - y);
    const second = (this.y[a] - y) * (this.x[b] - x);
    if (Math.abs(first - second) > 1e-15 * Math.abs(first + second)) return first - second;
    return -orient2d(this.x[a], this.y[a], this.x[b], this.y[b], x, y);
  }

  /** Walks from a triangle to the one that holds a point. Returns -1 if a fixed edge is in the way, or it gets lost. */
  locate(x: number, y: number, start: number): number {
    const { origin, twin } = this;
    let triangle = start;
    // Varying the edge that is tried first keeps the walk from going round in circles.
    for (let random = 1, steps = 8 * this.triangleCount; steps > 0; steps--) {
      let edge = 3 * triangle + ((random >> 16) % 3);
      let passed = 0;
      while (passed < 3 && this.sideOf(origin[edge], origin[nextEdge(edge)], x, y) >= 0) {
        edge = nextEdge(edge);
        passed++;
      }
      if (passed === 3) return triangle;
      if (this.fixed[edge] || twin[edge] < 0) return -1;
      triangle = triangleOf(twin[edge]);
      random = (Math.imul(random, 1103515245) + 12345) & 0x7fffffff;
    }
    return -1;
  }

  /** Connects a vertex that lies in a triangle, or on one of its free edges. */
  insert(vertex: number, triangle: number): void {
    const { origin, twin, fixed, leaving, suspects } = this;
    const first = 3 * triangle;
    const second = 3 * this.triangleCount;
    const third = second + 3;
    this.region[this.triangleCount++] = this.region[triangle];
    this.region[this.triangleCount++] = this.region[triangle];
    const a = origin[first];
    const b = origin[first + 1];
    const c = origin[first + 2];
    origin[second] = b;
    origin[second + 1] = origin[third] = c;
    origin[third + 1] = a;
    origin[first + 2] = origin[second + 2] = origin[third + 2] = vertex;
    this.link(second, twin[first + 1], fixed[first + 1]);
    this.link(third, twin[first + 2], fixed[first + 2]);
    this.link(first + 1, second + 2, 0);
    this.link(second + 1, third + 2, 0);
    this.link(third + 1, first + 2, 0);
    leaving[a] = first;
    leaving[b] = second;
    leaving[c] = third;
    leaving[vertex] = first + 2;
    suspects.push(first, second, third);
    while (suspects.length > 0) {
      const edge = suspects.pop() as number;
      if (!this.shouldFlip(edge)) continue;
      suspects.push(edge, nextEdge(twin[edge]));
      this.flip(edge);
    }
  }

  /** Flips an edge if it is not Delaunay, and so on for those around it. */
  legalize(start: number): void {
    const { suspects, twin } = this;
    for (let edge: number | undefined = start; edge !== undefined; edge = suspects.pop()) {
      if (!this.shouldFlip(edge)) continue;
      suspects.push(edge, nextEdge(edge), twin[edge], nextEdge(twin[edge]));
      this.flip(edge);
    }
  }

  /** Swaps the diagonal of two triangles. The new one is the half-edge before `edge`. */
  flip(edge: number): void {
    const { origin, twin, fixed, leaving } = this;
    const reverse = twin[edge];
    const before = previousEdge(edge);
    const reverseBefore = previousEdge(reverse);
    leaving[origin[edge]] = nextEdge(reverse);
    leaving[origin[reverse]] = nextEdge(edge);
    origin[edge] = origin[reverseBefore];
    origin[reverse] = origin[before];
    this.link(edge, twin[reverseBefore], fixed[reverseBefore]);
    this.link(reverse, twin[before], fixed[before]);
    this.link(before, reverseBefore, 0);
  }

  /**
   * Only when the in-circle test is sure to be positive, so flipping always ends. Within its rounding error either
   * diagonal will do, except in a sliver, where one of them may leave a triangle with no area.
   */
  private shouldFlip(edge: number): boolean {
    const { origin, x, y } = this;
    const reverse = this.twin[edge];
    if (reverse < 0 || this.fixed[edge]) return false;
    const c = origin[previousEdge(edge)];
    const d = origin[previousEdge(reverse)];
    const ax = x[origin[edge]] - x[d];
    const ay = y[origin[edge]] - y[d];
    const bx = x[origin[reverse]] - x[d];
    const by = y[origin[reverse]] - y[d];
    const cx = x[c] - x[d];
    const cy = y[c] - y[d];
    const aa = ax * ax + ay * ay;
    const bb = bx * bx + by * by;
    const cc = cx * cx + cy * cy;
    const inCircle = aa * (bx * cy - by * cx) + bb * (cx * ay - cy * ax) + cc * (ax * by - ay * bx);
    if (inCircle * inCircle <= 1e-28 * aa * bb * cc * (aa + bb + cc)) {
      const shortest = Math.min(aa, bb, (ax - cx) ** 2 + (ay - cy) ** 2, (bx - cx) ** 2 + (by - cy) ** 2);
      if (shortest > SLIVER * (aa + bb + cc)) return false;
      const [a, b] = [origin[edge], origin[reverse]];
      if (incircle(x[a], y[a], x[b], y[b], x[c], y[c], x[d], y[d]) <= 0) return false;
    } else if (!(inCircle > 0)) return false;
    return this.outer[c] + this.outer[d] < 2;
  }

  private link(edge: number, reverse: number, fixed: number): void {
    this.twin[edge] = reverse;
    this.fixed[edge] = fixed;
    if (reverse < 0) return;
    this.twin[reverse] = edge;
    this.fixed[reverse] = fixed;
  }

  private grow(): void {
    this.x = grown(this.x);
    this.y = grown(this.y);
    this.size = grown(this.size);
    this.leaving = grown(this.leaving);
    this.outer = grown(this.outer);
    this.origin = grown(this.origin);
    this.twin = grown(this.twin);
    this.fixed = grown(this.fixed);
    this.region = grown(this.region);
  }
}
