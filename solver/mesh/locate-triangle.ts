/** Finds the element of a curved triangle mesh that holds a point. */
import Flatbush from 'flatbush';
import { clamp } from '../geometry/point.ts';
import type { Location } from './location.ts';
import { elementCount, type Mesh } from './mesh.ts';

/** In reference coordinates. */
const TOLERANCE = 1e-10;
const NEWTON_STEPS = 20;
const VERTEX_XI = [0, 1, 0, 0];
const VERTEX_ETA = [0, 0, 1, 0];

/** Where the boundary is in the way of a walk, an index of the elements near it, or at last of all, takes over. */
export class TriangleLocator {
  private readonly elements: Int32Array;
  private readonly nodes: Float64Array;
  /** For each middle node, the sum of 1 + element over the elements that share it. */
  private readonly sharers: Int32Array;
  private readonly rim: number[] = [];
  private rimIndex: Flatbush | undefined;
  private fullIndex: Flatbush | undefined;
  private latest: number;
  private xi = 0;
  private eta = 0;

  constructor(mesh: Mesh, nodes: Float64Array, start: number) {
    this.latest = start;
    const elements = (this.elements = mesh.elements);
    this.nodes = nodes;
    const sharers = (this.sharers = new Int32Array(nodes.length / 2));
    const count = elementCount(mesh);
    for (let element = 0; element < count; element++) {
      for (let slot = 6 * element + 3; slot < 6 * element + 6; slot++) sharers[elements[slot]] += element + 1;
    }
    for (let element = 0; element < count; element++) {
      if ((this.across(element, 0) | this.across(element, 1) | this.across(element, 2)) < 0)
        this.rim.push(element);
    }
  }

  locate(point: ArrayLike<number>): Location {
    const x = point[0];
    const y = point[1];
    if (this.walk(this.latest, x, y)) return this.found();
    const nearest = this.nearestOnBoundary(x, y);
    if (this.walk(nearest.element, x, y)) return this.found();
    this.latest = nearest.element;
    if (this.isJustOutside(nearest, x, y)) return nearest;
    this.fullIndex ??= this.index(Array.from({ length: this.elements.length / 6 }, (_, element) => element));
    return this.fullIndex.search(x, y, x, y).some((element) => this.holds(element, x, y))
      ? this.found()
      : nearest;
  }

  private found(): Location {
    const xi = clamp(this.xi, 0, 1);
    return { element: this.latest, reference: [xi, clamp(this.eta, 0, 1 - xi)], distance: 0 };
  }

  /** The element beyond an edge, or -1. */
  private across(element: number, edge: number): number {
    return this.sharers[this.elements[6 * element + 3 + edge]] - element - 2;
  }

  /** The edge beyond which the present reference coordinates lie farthest, or -1 if they are inside. */
  private exit(): number {
    const rest = 1 - this.xi - this.eta;
    const least = Math.min(this.eta, rest, this.xi);
    if (least >= -TOLERANCE) return -1;
    return least === this.eta ? 0 : least === rest ? 1 : 2;
  }

  private walk(start: number, x: number, y: number): boolean {
    let element = start;
    let previous = -1;
    for (let steps = 4 * Math.sqrt(this.elements.length); steps > 0 && element >= 0; steps--) {
      this.invertStraight(element, x, y);
      const near = Math.min(this.xi, this.eta, 1 - this.xi - this.eta) > -0.25;
      if (near && !this.invertCurved(element, x, y)) return false;
      const edge = this.exit();
      if (edge < 0) {
        this.latest = element;
        return true;
      }
      const next = this.across(element, edge);
      if (next === previous) return false;
      previous = element;
      element = next;
    }
    return false;
  }

  private holds(element: number, x: number, y: number): boolean {
    this.invertStraight(element, x, y);
    if (!this.invertCurved(element, x, y) || this.exit() >= 0) {
      // A strongly curved map has other roots outside the element; the centre leads to the one inside.
      this.xi = this.eta = 1 / 3;
      if (!this.invertCurved(element, x, y) || this.exit() >= 0) return false;
    }
    this.latest = element;
    return true;
  }

  /** Whether the point is on the outer side of the interior of its nearest edge, which proves it outside. */
  private isJustOutside({ element, reference: [xi, eta] }: Location, x: number, y: number): boolean {
    if (Math.max(xi, eta, 1 - xi - eta) > 1 - TOLERANCE) return false;
    this.xi = xi;
    this.eta = eta;
    this.invertCurved(element, x, y, 1);
    return eta === 0 ? this.eta < 0 : xi === 0 ? this.xi < 0 : this.xi + this.eta > 1;
  }

  private invertStraight(element: number, x: number, y: number): void {
    const { nodes, elements } = this;
    const origin = 2 * elements[6 * element];
    const ux = nodes[2 * elements[6 * element + 1]] - nodes[origin];
    const uy = nodes[2 * elements[6 * element + 1] + 1] - nodes[origin + 1];
    const vx = nodes[2 * elements[6 * element + 2]] - nodes[origin];
    const vy = nodes[2 * elements[6 * element + 2] + 1] - nodes[origin + 1];
    const determinant = ux * vy - uy * vx;
    this.xi = ((x - nodes[origin]) * vy - (y - nodes[origin + 1]) * vx) / determinant;
    this.eta = ((y - nodes[origin + 1]) * ux - (x - nodes[origin]) * uy) / determinant;
  }

  /** Newton's method from the present reference coordinates. Returns whether it converged. */
  private invertCurved(element: number, x: number, y: number, steps = NEWTON_STEPS): boolean {
    const { nodes, elements } = this;
    const at = 6 * element;
    const x0 = nodes[2 * elements[at]];
    const y0 = nodes[2 * elements[at] + 1];
    // The map is u xi + v eta + uu xi^2 + vv eta^2 + uv xi eta from the first vertex.
    const x1 = nodes[2 * elements[at + 1]] - x0;
    const y1 = nodes[2 * elements[at + 1] + 1] - y0;
    const x2 = nodes[2 * elements[at + 2]] - x0;
    const y2 = nodes[2 * elements[at + 2] + 1] - y0;
    const ux = 4 * (nodes[2 * elements[at + 3]] - x0) - x1;
    const uy = 4 * (nodes[2 * elements[at + 3] + 1] - y0) - y1;
    const vx = 4 * (nodes[2 * elements[at + 5]] - x0) - x2;
    const vy = 4 * (nodes[2 * elements[at + 5] + 1] - y0) - y2;
    const uvx = 4 * (nodes[2 * elements[at + 4]] - x0) - x1 - x2 - ux - vx;
    const uvy = 4 * (nodes[2 * elements[at + 4] + 1] - y0) - y1 - y2 - uy - vy;
    for (let step = 0; step < steps; step++) {
      const { xi, eta } = this;
      const errorX = x - x0 - xi * (ux + xi * (x1 - ux) + eta * uvx) - eta * (vx + eta * (x2 - vx));
      const errorY = y - y0 - xi * (uy + xi * (y1 - uy) + eta * uvy) - eta * (vy + eta * (y2 - vy));
      const a = ux + 2 * xi * (x1 - ux) + eta * uvx;
      const b = vx + 2 * eta * (x2 - vx) + xi * uvx;
      const c = uy + 2 * xi * (y1 - uy) + eta * uvy;
      const d = vy + 2 * eta * (y2 - vy) + xi * uvy;
      this.xi += (d * errorX - b * errorY) / (a * d - b * c);
      this.eta += (a * errorY - c * errorX) / (a * d - b * c);
      if (Math.abs(this.xi - xi) + Math.abs(this.eta - eta) < 1e-8) return true;
    }
    return false;
  }

  /** Boxes around the Bézier control points, which enclose a curved element. */
  private index(members: readonly number[]): Flatbush {
    const { nodes, elements } = this;
    const index = new Flatbush(members.length);
    const box = new Float64Array(4);
    for (const element of members) {
      for (let axis = 0; axis < 2; axis++) {
        box[axis] = Infinity;
        box[axis + 2] = -Infinity;
        for (let edge = 0; edge < 3; edge++) {
          const start = nodes[2 * elements[6 * element + edge] + axis];
          const end = nodes[2 * elements[6 * element + ((edge + 1) % 3)] + axis];
          const control = 2 * nodes[2 * elements[6 * element + 3 + edge] + axis] - (start + end) / 2;
          box[axis] = Math.min(box[axis], start, control);
          box[axis + 2] = Math.max(box[axis + 2], start, control);
        }
      }
      index.add(box[0], box[1], box[2], box[3]);
    }
    index.finish();
    return index;
  }

  private nearestOnBoundary(x: number, y: number): Location {
    const index = (this.rimIndex ??= this.index(this.rim));
    let best: Location = { element: 0, reference: [0, 0], distance: Infinity };
    const consider = (member: number): void => {
      for (let edge = 0; edge < 3; edge++) {
        if (this.across(this.rim[member], edge) >= 0) continue;
        const location = this.nearestOnEdge(this.rim[member], edge, x, y);
        if (location.distance < best.distance) best = location;
      }
    };
    index.neighbors(x, y, 1).forEach(consider);
    const reach = best.distance;
    index.search(x - reach, y - reach, x + reach, y + reach).forEach(consider);
    return best;
  }

  private nearestOnEdge(element: number, edge: number, x: number, y: number): Location {
    const { nodes, elements } = this;
    const start = 2 * elements[6 * element + edge];
    const end = 2 * elements[6 * element + ((edge + 1) % 3)];
    const middle = 2 * elements[6 * element + 3 + edge];
    // From the point, the edge is p + u t + w t^2.
    const px = nodes[start] - x;
    const py = nodes[start + 1] - y;
    const chordX = nodes[end] - nodes[start];
    const chordY = nodes[end + 1] - nodes[start + 1];
    const ux = 4 * (nodes[middle] - nodes[start]) - chordX;
    const uy = 4 * (nodes[middle + 1] - nodes[start + 1]) - chordY;
    const wx = chordX - ux;
    const wy = chordY - uy;
    let t = clamp(-(px * chordX + py * chordY) / (chordX * chordX + chordY * chordY), 0, 1);
    for (let step = 0, change = 1; step < NEWTON_STEPS && Math.abs(change) > TOLERANCE; step++) {
      const offsetX = px + t * (ux + t * wx);
      const offsetY = py + t * (uy + t * wy);
      const speed = (ux + 2 * t * wx) ** 2 + (uy + 2 * t * wy) ** 2;
      const slope = offsetX * (ux + 2 * t * wx) + offsetY * (uy + 2 * t * wy);
      const next = clamp(t - slope / Math.max(speed / 10, speed + 2 * (offsetX * wx + offsetY * wy)), 0, 1);
      change = next - t;
      t = next;
    }
    return {
      element,
      reference: [
        VERTEX_XI[edge] + t * (VERTEX_XI[edge + 1] - VERTEX_XI[edge]),
        VERTEX_ETA[edge] + t * (VERTEX_ETA[edge + 1] - VERTEX_ETA[edge]),
      ],
      distance: Math.hypot(px + t * (ux + t * wx), py + t * (uy + t * wy)),
    };
  }
}
