/** Frontal Delaunay refinement (Rebay, 1993): rows of near-equilateral triangles grow inward from the curves. */
import type { Sizes } from './size-field.ts';
import { nextEdge, previousEdge, triangleOf, type Triangulation } from './triangulation.ts';

/** A triangle is finished when its circumradius is at most this many sizes. An equilateral one has 0.577. */
const FINISHED_RADIUS = 0.73;
/** A new vertex keeps this many sizes away from the curves. */
const CLEARANCE = 0.4;

class Front {
  private readonly mesh: Triangulation;
  private readonly field: Sizes;
  private finished = new Uint8Array(0);
  /** Triangles that may border the finished part. First in, first out, so that rows form one after another. */
  private waiting: number[] = [];

  constructor(mesh: Triangulation, field: Sizes) {
    this.mesh = mesh;
    this.field = field;
    this.makeRoom();
  }

  advance(mostTriangles: number): boolean {
    const { mesh } = this;
    for (let triangle = 0; triangle < mesh.triangleCount; triangle++) this.assess(triangle);
    while (this.waiting.length > 0) {
      const row = this.waiting;
      this.waiting = [];
      for (let i = 0; i < row.length; i++) this.visit(row[i]);
      if (mesh.triangleCount > mostTriangles) return false;
    }
    return true;
  }

  private makeRoom(): void {
    const larger = new Uint8Array(this.mesh.region.length);
    larger.set(this.finished);
    this.finished = larger;
  }

  private lengthSquared(edge: number): number {
    const { origin, x, y } = this.mesh;
    const dx = x[origin[nextEdge(edge)]] - x[origin[edge]];
    const dy = y[origin[nextEdge(edge)]] - y[origin[edge]];
    return dx * dx + dy * dy;
  }

  private assess(triangle: number): void {
    const { origin, x, y, size, region } = this.mesh;
    const edge = 3 * triangle;
    const a = origin[edge];
    const b = origin[edge + 1];
    const c = origin[edge + 2];
    const twiceArea = (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
    const limit = ((2 * FINISHED_RADIUS) / 3) * (size[a] + size[b] + size[c]) * twiceArea;
    const product = this.lengthSquared(edge) * this.lengthSquared(edge + 1) * this.lengthSquared(edge + 2);
    if (region[triangle] < 0 || product <= limit * limit) this.finish(triangle);
    else {
      this.finished[triangle] = 0;
      this.waiting.push(triangle);
    }
  }

  private finish(triangle: number): void {
    const { twin } = this.mesh;
    this.finished[triangle] = 1;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (twin[edge] >= 0 && !this.finished[triangleOf(twin[edge])])
        this.waiting.push(triangleOf(twin[edge]));
    }
  }

  /** Builds on the shortest edge that a triangle shares with the finished part. */
  private visit(triangle: number): void {
    if (this.finished[triangle]) return;
    const { mesh } = this;
    let base = -1;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (!mesh.fixed[edge] && !this.finished[triangleOf(mesh.twin[edge])]) continue;
      if (base < 0 || this.lengthSquared(edge) < this.lengthSquared(base)) base = edge;
    }
    if (base < 0) return;
    const vertex = this.buildOn(base);
    if (vertex < 0) {
      this.finish(triangle);
      return;
    }
    if (this.finished.length < mesh.region.length) this.makeRoom();
    let spoke = mesh.leaving[vertex];
    do {
      this.assess(triangleOf(spoke));
      spoke = mesh.around(spoke);
    } while (spoke !== mesh.leaving[vertex]);
  }

  /** Inserts a vertex on the bisector of an edge, no farther out than the circumcentre, where no vertex is nearer. */
  private buildOn(base: number): number {
    const { mesh } = this;
    const { origin, x, y } = mesh;
    const a = origin[base];
    const b = origin[nextEdge(base)];
    const c = origin[previousEdge(base)];
    const length = Math.sqrt(this.lengthSquared(base));
    const normalX = (y[a] - y[b]) / length;
    const normalY = (x[b] - x[a]) / length;
    const middleX = (x[a] + x[b]) / 2;
    const middleY = (y[a] + y[b]) / 2;
    const apexX = x[c] - middleX;
    const apexY = y[c] - middleY;
    const half = length / 2;
    const centre = (apexX * apexX + apexY * apexY - half * half) / (2 * (apexX * normalX + apexY * normalY));
    const baseSize = (mesh.size[a] + mesh.size[b]) / 2;
    const probe = Math.min(centre, (Math.sqrt(3) / 2) * baseSize);
    if (!(probe > 0)) return -1;
    const size = this.field.at(
      middleX + probe * normalX,
      middleY + probe * normalY,
      mesh.region[triangleOf(base)],
    );
    const leg = (baseSize + size) / 2;
    const height = Math.min(centre, Math.max(half, Math.sqrt(Math.max(0, leg * leg - half * half))));
    const newX = middleX + height * normalX;
    const newY = middleY + height * normalY;
    const host = mesh.locate(newX, newY, triangleOf(base));
    if (host < 0 || this.isCrowded(host, newX, newY, CLEARANCE * Math.min(size, baseSize))) return -1;
    const vertex = mesh.addVertex(newX, newY, size);
    mesh.insert(vertex, host);
    return vertex;
  }

  private isCrowded(triangle: number, x: number, y: number, clearance: number): boolean {
    const { mesh } = this;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const a = mesh.origin[edge];
      if ((mesh.x[a] - x) ** 2 + (mesh.y[a] - y) ** 2 < clearance * clearance) return true;
      if (!mesh.fixed[edge]) continue;
      const twiceArea = mesh.sideOf(a, mesh.origin[nextEdge(edge)], x, y);
      if (twiceArea < clearance * Math.sqrt(this.lengthSquared(edge))) return true;
    }
    return false;
  }
}

/** Fills the regions with vertices. Returns false, unfinished, once there are more than `mostTriangles`. */
export function advanceFront(mesh: Triangulation, field: Sizes, mostTriangles: number): boolean {
  return new Front(mesh, field).advance(mostTriangles);
}
