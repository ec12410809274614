/**
 * A mesh that follows any motion in legs (Wang and Persson). Within a leg the edges stay, held nodes obey their law and
 * free ones go straight to where the springs put them. Edges flip between legs.
 */
import { ComputationError } from '../../errors.ts';
import { elementCount, type Mesh } from '../mesh.ts';
import { scaledJacobian } from '../quality.ts';
import { flipEdges, shapeQuality, type Flip } from './flips.ts';
import { free, holdersOf } from './holders.ts';
import { sizesFrom, smooth, straighten } from './springs.ts';

export interface Mover {
  /** Boundaries and regions. */
  readonly on: readonly string[];
  /** The position and then the velocity of the point that is drawn at (x, y). */
  at(x: number, y: number, time: number): ArrayLike<number>;
}

export interface Leg {
  /** With its nodes as they are at `from`. */
  readonly mesh: Mesh;
  readonly from: number;
  readonly to: number;
  /** The nodes at `to`. */
  readonly goal: Float64Array;
}

/** Within a leg an element may fall to this share of the threshold, or if it is poor already, lose this share. */
const [floorShare, mostLoss] = [0.65, 0.25];
/** Springs press it no lower than this share, which is enough for a flip. */
const springShare = 0.85;
/** Of an element that has collapsed, as a share of the worst that a free node had at the start. */
const collapse = 0.1;
const [leastSamples, mostSamples, mostHalvings] = [4, 64, 12];

function qualities({ elements }: Mesh, nodes: Float64Array, of: readonly number[]): number[] {
  return of.map((element) => {
    const shape = shapeQuality(
      nodes,
      elements[6 * element],
      elements[6 * element + 1],
      elements[6 * element + 2],
    );
    return Math.abs(shape) * Math.min(1, 2 * scaledJacobian(nodes, elements, element));
  });
}

export class Voyage {
  readonly #start: Mesh;
  readonly #movers: readonly Mover[];
  readonly #threshold: number;
  readonly #holders: Int32Array;
  readonly #sizesOf: (mesh: Mesh) => number[];
  readonly #all: number[];
  readonly #least: number[];

  /** Edges flip where the quality is below `threshold`. */
  constructor(start: Mesh, movers: readonly Mover[], threshold: number) {
    this.#start = start;
    this.#movers = movers;
    this.#threshold = threshold;
    this.#holders = holdersOf(
      start,
      movers.map(({ on }) => on),
    );
    this.#sizesOf = sizesFrom(start, this.#holders);
    this.#all = Array.from({ length: elementCount(start) }, (_, element) => element);
    this.#least = qualities(start, start.nodes, this.#all).map(
      (quality) => collapse * Math.min(quality, 0.5),
    );
  }

  /** Fills in all nodes and their velocities at a time of the leg. */
  place({ mesh, from, to, goal }: Leg, time: number, nodes: Float64Array, velocities: Float64Array): void {
    for (let i = 0; i < goal.length; i++) {
      velocities[i] = (goal[i] - mesh.nodes[i]) / (to - from);
      nodes[i] = mesh.nodes[i] + (time - from) * velocities[i];
    }
    this.#hold(time, nodes, velocities);
    for (const values of [nodes, velocities]) straighten(mesh, this.#holders, values);
  }

  flipped(mesh: Mesh): { mesh: Mesh; flips: Flip[] } {
    return flipEdges(mesh, this.#threshold, (node) => this.#holders[node] !== free);
  }

  /**
   * The longest leg that keeps the mesh sound, of about `span` or less. It ends at a multiple of `step` if it can, or
   * else of a half, a quarter and so on of that. Throws ComputationError if there is none.
   */
  plan(mesh: Mesh, from: number, span: number, step: number, end: number): Leg {
    const sizes = this.#sizesOf(mesh);
    const floors = qualities(mesh, mesh.nodes, this.#all).map((quality, element) =>
      Math.max(this.#least[element], Math.min(floorShare * this.#threshold, (1 - mostLoss) * quality)),
    );
    const [nodes, velocities] = [0, 1].map(() => new Float64Array(mesh.nodes.length));
    let poor: number | undefined;
    for (let length = Math.min(span, 2 * (end - from)); length >= step / 2 ** mostHalvings; length /= 2) {
      const unit = step * Math.min(1, 2 ** Math.floor(Math.log2(length / step) + 1e-6));
      const mark = unit * Math.floor((from + length) / unit + 1e-6);
      const leg = { mesh, from, to: mark > end - 1e-6 * unit ? end : mark, goal: mesh.nodes.slice() };
      this.#hold(leg.to, leg.goal, velocities);
      smooth(mesh, this.#holders, sizes, springShare * this.#threshold, leg.goal);
      const samples = Math.max(leastSamples, Math.min(mostSamples, Math.round((leg.to - from) / step)));
      poor = undefined;
      for (let k = samples; k > 0 && poor === undefined; k--) {
        this.place(leg, from + ((leg.to - from) * k) / samples, nodes, velocities);
        const found = qualities(mesh, nodes, this.#all);
        poor = this.#all.find((element) => !(found[element] >= floors[element]));
      }
      if (poor === undefined) return leg;
    }
    const [x, y] = mesh.nodes.subarray(2 * mesh.elements[6 * (poor ?? 0)]);
    const [when, ...where] = [from, x, y].map((value) => Number(value.toPrecision(4)));
    throw new ComputationError(
      `The mesh cannot follow the motion beyond time ${when}: it collapses near (${where.join(', ')}). Leave a gap of a few elements between all that moves and all that does not.`,
    );
  }

  #hold(time: number, nodes: Float64Array, velocities: Float64Array): void {
    const drawn = this.#start.nodes;
    this.#holders.forEach((holder, node) => {
      if (holder < 0) return;
      const state = this.#movers[holder].at(drawn[2 * node], drawn[2 * node + 1], time);
      for (let k = 0; k < 2; k++) [nodes[2 * node + k], velocities[2 * node + k]] = [state[k], state[2 + k]];
    });
  }
}
