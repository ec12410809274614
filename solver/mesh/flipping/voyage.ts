/**
 * A mesh that follows any motion in legs (Wang and Persson). Within a leg the edges stay, held nodes obey their law and
 * free ones go straight to where the springs put them. Edges flip between legs.
 */
import { ComputationError, InputError } from '../../errors.ts';
import { elementCount, type Mesh } from '../mesh.ts';
import { scaledJacobian } from '../quality.ts';
import { flipEdges, shapeQuality, type Flip } from './flips.ts';
import { free, holdersOf } from './holders.ts';
import { sizesFrom, smooth, straighten } from './springs.ts';

export interface Mover {
  /** Boundaries and regions. With none, it is the whole mesh. */
  readonly on: readonly string[];
  /** The position and then the velocity of the point that is drawn at (x, y). */
  readonly at: (x: number, y: number, time: number) => ArrayLike<number>;
}

export interface Plan {
  readonly movers: readonly Mover[];
  /** Edges flip where the quality is below this. */
  readonly threshold: number;
  readonly end: number;
  readonly steps: number;
}

export interface Leg {
  /** With its nodes as they are at `from`. */
  readonly mesh: Mesh;
  /** Both in steps: whole ones, or else halves, quarters and so on. */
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
const [leastSamples, mostSamples, shortest] = [4, 64, 2 ** -12];
/** Times so far apart cannot all meet a periodic motion in the same phase. */
const golden = (Math.sqrt(5) - 1) / 2;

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
  readonly #plan: Plan;
  readonly #step: number;
  readonly #holders: Int32Array;
  readonly #sizesOf: (mesh: Mesh) => number[];
  readonly #all: number[];
  readonly #least: number[];

  constructor(start: Mesh, plan: Plan) {
    this.#start = start;
    this.#plan = plan;
    this.#step = plan.end / plan.steps;
    this.#holders = holdersOf(
      start,
      plan.movers.map(({ on }) => on),
    );
    this.#sizesOf = sizesFrom(start, this.#holders);
    this.#all = Array.from({ length: elementCount(start) }, (_, element) => element);
    this.#least = qualities(start, start.nodes, this.#all).map(
      (quality) => collapse * Math.min(quality, 0.5),
    );
  }

  /** Fills in all nodes and their velocities at a time of the leg, or at its nearer end. */
  place({ mesh, from, to, goal }: Leg, time: number, nodes: Float64Array, velocities: Float64Array): void {
    const [first, last] = [from * this.#step, to * this.#step];
    const within = Math.max(first, Math.min(last, time));
    for (let i = 0; i < goal.length; i++) {
      velocities[i] = (goal[i] - mesh.nodes[i]) / (last - first);
      nodes[i] = mesh.nodes[i] + (within - first) * velocities[i];
    }
    this.#hold(within, nodes, velocities);
    for (const values of [nodes, velocities]) straighten(mesh, this.#holders, values);
  }

  /** It begins where the laws are at time 0, which need not be where the mesh is drawn. */
  first(): Leg {
    const [start, { movers, steps }] = [this.#start, this.#plan];
    const nodes = start.nodes.slice();
    this.#hold(0, nodes, nodes.slice());
    if (nodes.every((x, i) => Math.abs(x - start.nodes[i]) <= 1e-12 * Math.max(1, Math.abs(x))))
      return this.#longest(start, 0, steps);
    const gradually = ({ on, at }: Mover): Mover => ({
      on,
      at: (x, y, share) => [...[x, y].map((own, k) => own + share * (at(x, y, 0)[k] - own)), 0, 0],
    });
    const approach = new Voyage(start, { ...this.#plan, movers: movers.map(gradually), end: 1, steps: 1 });
    let leg: Leg;
    try {
      for (leg = approach.first(); leg.to < 1;) ({ leg } = approach.after(leg));
    } catch (error) {
      if (!(error instanceof ComputationError)) throw error;
      throw new InputError(
        'The mesh cannot reach the position that the motion has at time 0. Draw the parts closer to where they start.',
        ['motion'],
      );
    }
    return this.#longest(approach.#flipped(leg).mesh, 0, steps);
  }

  /** The next leg, and the flips that lead to its mesh. */
  after(last: Leg): { leg: Leg; flips: Flip[] } {
    const { mesh, flips } = this.#flipped(last);
    return { leg: this.#longest(mesh, last.to, 2 * (last.to - last.from)), flips };
  }

  #flipped({ mesh, goal }: Leg): ReturnType<typeof flipEdges> {
    return flipEdges({ ...mesh, nodes: goal }, this.#plan.threshold, (node) => this.#holders[node] !== free);
  }

  /** That keeps the mesh sound, of at most `span` steps. Throws ComputationError if there is none. */
  #longest(mesh: Mesh, from: number, span: number): Leg {
    const [step, { steps }] = [this.#step, this.#plan];
    const sizes = this.#sizesOf(mesh);
    const floors = qualities(mesh, mesh.nodes, this.#all).map((quality, element) =>
      Math.max(this.#least[element], Math.min(floorShare * this.#plan.threshold, (1 - mostLoss) * quality)),
    );
    const [nodes, velocities] = [0, 1].map(() => new Float64Array(mesh.nodes.length));
    let poor: number | undefined;
    for (let length = Math.min(span, Math.ceil(steps - from)); length >= shortest; length /= 2) {
      const unit = Math.min(1, 2 ** Math.floor(Math.log2(length)));
      const to = Math.min(steps, unit * Math.floor((from + length) / unit));
      const leg = { mesh, from, to, goal: mesh.nodes.slice() };
      this.#hold(to * step, leg.goal, velocities);
      smooth(mesh, this.#holders, sizes, springShare * this.#plan.threshold, leg.goal);
      const samples = Math.max(leastSamples, Math.min(mostSamples, Math.round(to - from)));
      poor = undefined;
      for (let k = 0; k < samples && poor === undefined; k++) {
        this.place(leg, step * (to - (to - from) * ((k * golden) % 1)), nodes, velocities);
        const found = qualities(mesh, nodes, this.#all);
        poor = this.#all.find((element) => !(found[element] >= floors[element]));
      }
      if (poor === undefined) return leg;
    }
    const [x, y] = mesh.nodes.subarray(2 * mesh.elements[6 * (poor ?? 0)]);
    const [when, ...where] = [from * step, x, y].map((value) => Number(value.toPrecision(4)));
    throw new ComputationError(
      `The mesh cannot follow the motion beyond time ${when}: it collapses near (${where.join(', ')}). The laws must be finite and have no jumps, and leave a few elements between all that moves and all that does not.`,
    );
  }

  #hold(time: number, nodes: Float64Array, velocities: Float64Array): void {
    const drawn = this.#start.nodes;
    this.#holders.forEach((holder, node) => {
      if (holder < 0) return;
      const state = this.#plan.movers[holder].at(drawn[2 * node], drawn[2 * node + 1], time);
      for (let k = 0; k < 2; k++) [nodes[2 * node + k], velocities[2 * node + k]] = [state[k], state[2 + k]];
    });
  }
}
