/** The configuration about which a kept model is linearized. In time that is done for each part of the residual apart. */
import { axpy } from '../../linalg/vector.ts';
import { withClock } from '../../solve/clock.ts';
import type { Configuration } from '../../solve/model.ts';

export class Anchor {
  /** In time, its clock has the rate of a usual step. */
  readonly at: Configuration;
  /** The number of the variables other than the clock. */
  readonly count: number;
  /** Of the highest derivative by time; 0 for a steady model. */
  readonly order: number;

  constructor(at: Configuration, count: number, order: number) {
    this.at = at;
    this.count = count;
    this.order = order;
  }

  /** The steady part, then the rest at the usual rate, and at minus that. */
  get parts(): Configuration[] {
    return Array.from({ length: this.order + 1 }, (_, part) => this.inPart(this.at, part));
  }

  /** The same configuration with the clock of one part after another, as `turn` counts up. */
  inPart(at: Configuration, turn: number): Configuration {
    const { count, order } = this;
    if (order === 0) return at;
    const part = turn % (order + 1);
    const rate = [0, 1, -1][part] * this.at.variables[count + 1];
    return {
      ...at,
      variables: withClock(at.variables, { time: at.variables[count], rate, share: part ? 0 : 1 }, count),
    };
  }

  /** How much each part counts at some variables. */
  sharesAt(variables: Float64Array): number[] {
    const { count, order } = this;
    if (order === 0) return [1];
    const [rate, share] = [variables[count + 1] / this.at.variables[count + 1], variables[count + 2]];
    return order === 1 ? [share, rate] : [share, (rate * (rate + 1)) / 2, (rate * (rate - 1)) / 2];
  }

  /** 1, then the change of the state and of the variables. */
  offset({ state, variables }: Configuration): Float64Array {
    const offset = new Float64Array(1 + state.length + this.count).fill(1, 0, 1);
    for (let k = 0; k < state.length; k++) offset[1 + k] = state[k] - this.at.state[k];
    for (let j = 0; j < this.count; j++) offset[1 + state.length + j] = variables[j] - this.at.variables[j];
    return offset;
  }

  /** What a function has at `to` beyond its linearization here. It only guides training, so a difference serves. */
  remainder(evaluate: (at: Configuration) => Float64Array, to: Configuration): Float64Array {
    const { at, count } = this;
    const along = (share: number): Configuration => ({
      state: at.state.map((value, k) => value + share * (to.state[k] - value)),
      variables: at.variables.map((value, j) =>
        j > count ? to.variables[j] : j === count ? value : value + share * (to.variables[j] - value),
      ),
    });
    const [step, rest] = [1e-6, evaluate(to).slice()];
    const base = evaluate(along(0)).slice();
    axpy(-1, base, rest);
    axpy(-1, evaluate(along(step)), base);
    axpy(1 / step, base, rest);
    return rest;
  }
}
