/** The data that a sample of the mesh reads in time. The design map works on the whole mesh, so it is asked as seldom as can be. */
import { axpy } from '../../linalg/vector.ts';
import { clockLength, withClock } from '../../solve/clock.ts';
import type { DesignMap } from '../../solve/system.ts';

/** A datum is the clock's time, rate or share itself (0, 1 or 2), or else one of these. */
export const [still, timed, paced] = [3, 4, 5];

/** What each datum follows. `variables` must be a design at which nothing happens to vanish. */
export function dataKinds(design: DesignMap, variables: Float64Array, times: readonly number[]): Uint8Array {
  const count = variables.length - clockLength;
  const dataAt = (time: number, rate: number, share: number): Float64Array =>
    design.data(withClock(variables, { time, rate, share }, count));
  const first = dataAt(0, 0, 1).slice();
  const kinds = new Uint8Array(first.length).fill(still);
  for (const time of times) {
    const data = dataAt(time, 0, 1);
    for (let i = 0; i < data.length; i++) {
      if (kinds[i] === still && Object.is(data[i], first[i])) continue;
      kinds[i] = data[i] === time && (kinds[i] === 0 || time === times[0]) ? 0 : timed;
    }
  }
  dataAt(0, Math.PI, Math.E).forEach((value, i) => {
    if (!Object.is(value, first[i])) kinds[i] = value === Math.PI ? 1 : value === Math.E ? 2 : paced;
  });
  return kinds;
}

export interface DataSlopes {
  /** Its clock means nothing. */
  readonly byVariables: Float64Array;
  /** The derivative by a factor on all times. */
  byStretch: number;
}

export class SampledData {
  readonly #design: DesignMap;
  readonly #positions: Int32Array;
  readonly #target: Float64Array;
  /** Where the clock's own variables stand here, each with its place in the clock. */
  readonly #clock: (readonly [datum: number, part: number])[];
  /** How many of the last variables the other data do not depend on. */
  readonly #idle: number;
  /** Of the data, for all the configurations since `#weighed` that have the same. */
  readonly #weights: Float64Array;
  readonly #whole: Float64Array;
  #written?: Float64Array;
  #weighed?: Float64Array;
  #slopes: DataSlopes;

  /** `target` takes the data at `positions`. */
  constructor(design: DesignMap, kinds: Uint8Array, positions: Int32Array, target: Float64Array) {
    const own = Array.from(positions, (position) => kinds[position]);
    this.#design = design;
    this.#positions = positions;
    this.#target = target;
    this.#clock = [...own.entries()].filter(([, kind]) => kind < clockLength);
    this.#idle = own.includes(paced) ? 0 : own.includes(timed) ? clockLength - 1 : clockLength;
    this.#weights = new Float64Array(positions.length);
    this.#whole = new Float64Array(kinds.length);
    this.#slopes = this.#none();
  }

  write(variables: Float64Array): void {
    const [positions, target] = [this.#positions, this.#target];
    if (!this.#sameData(this.#written, variables)) {
      const data = this.#design.data((this.#written = variables));
      for (let i = 0; i < positions.length; i++) target[i] = data[positions[i]];
    }
    for (const [datum, part] of this.#clock) target[datum] = variables[variables.length - clockLength + part];
  }

  /** Adds what the clock's own data have of `slopes` to `byVariables`, and keeps the rest for `settle`. */
  defer(variables: Float64Array, slopes: Float64Array, byVariables: Float64Array): void {
    if (!this.#sameData(this.#weighed, variables)) this.#flush();
    this.#weighed = variables;
    axpy(1, slopes, this.#weights);
    for (const [datum, part] of this.#clock) {
      byVariables[variables.length - clockLength + part] += slopes[datum];
      this.#weights[datum] = 0;
    }
  }

  /** All that was deferred since the last call. */
  settle(): DataSlopes {
    this.#flush();
    const slopes = this.#slopes;
    this.#slopes = this.#none();
    return slopes;
  }

  #none(): DataSlopes {
    return { byVariables: new Float64Array(this.#design.variables), byStretch: 0 };
  }

  #sameData(known: Float64Array | undefined, variables: Float64Array): boolean {
    return !!known?.every((value, j) => value === variables[j] || j >= variables.length - this.#idle);
  }

  #flush(): void {
    const [variables, positions, weights] = [this.#weighed, this.#positions, this.#weights];
    if (!variables) return;
    for (let i = 0; i < positions.length; i++) this.#whole[positions[i]] = weights[i];
    const [own, time] = [this.#design.pullBack(variables, this.#whole), variables.length - clockLength];
    axpy(1, own, this.#slopes.byVariables);
    this.#slopes.byStretch += variables[time] * own[time] - variables[time + 1] * own[time + 1];
    weights.fill(0);
    this.#weighed = undefined;
  }
}
