/** What mesh settings cost in elements, and the refusal of those that cost too much. */
import { InputError, type CasePath } from '../errors.ts';
import { NONE, regionBeside, type Outline } from '../geometry/outline.ts';
import { formatLength } from '../geometry/point.ts';
import { unknownName } from '../suggest.ts';

export interface ElementLimit {
  readonly most: number;
  /** Follows the number in a message, as " in 4 GiB" would. */
  readonly reason: string;
  /** Told roughly how many elements are about to be made. */
  readonly expect?: (count: number) => void;
}

export interface MeshSettings {
  readonly size?: number;
  readonly sizeOn?: Readonly<Record<string, number>>;
  readonly elements?: number;
  readonly refine?: number;
  /** What the solver can take. */
  readonly limit?: ElementLimit;
}

export const MOST_ELEMENTS = 2_000_000;
const MESHER_LIMIT: ElementLimit = { most: MOST_ELEMENTS, reason: '' };

/** The lower of the mesher's limit and the solver's. */
export const limitOf = ({ limit }: MeshSettings): ElementLimit =>
  limit && limit.most < MOST_ELEMENTS ? limit : MESHER_LIMIT;

/** Advice leaves room for what an estimate misses. */
export const advisedCount = ({ most }: ElementLimit): number => 0.8 * most;

/** The area of an equilateral triangle with unit edges. */
export const UNIT_AREA = Math.sqrt(3) / 4;
/** The most size gained per unit distance, however coarse the mesh. */
export const STEEPEST_GROWTH = 0.6;

/** A part of the element count at `refine` 1, with the advice that applies if it is the largest. */
interface Cost {
  readonly count: number;
  /** Whether the elements are in a strip where the size grows, which coarsening narrows only up to a point. */
  readonly graded: boolean;
  readonly path: CasePath;
  /** Absent if only `refine` changes it. */
  readonly advise?: (excess: number, advised: number) => string;
}

export const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

export const regionAreas = (outline: Outline): number[] =>
  outline.regions.map((_, region) =>
    total(outline.loops.map(({ sides, area }) => (regionBeside(outline, sides[0]) === region ? area : 0))),
  );

/** The entries of `sizeOn`. Throws if the outline has no such name. */
export function namedSizes({ regions, boundaries }: Outline, settings: MeshSettings): Map<string, number> {
  const sizeOn = new Map(Object.entries(settings.sizeOn ?? {}));
  for (const name of sizeOn.keys()) {
    if (regions.includes(name) || boundaries.includes(name)) continue;
    const message = unknownName('boundary or region', name, [...boundaries, ...regions]);
    throw new InputError(message, ['mesh', 'sizeOn', name]);
  }
  return sizeOn;
}

export function tooManyElements(
  count: number,
  advice: string,
  path: CasePath,
  { most, reason } = MESHER_LIMIT,
): InputError {
  const rounded = count < 1.1 * most ? count : Number(count.toPrecision(2));
  const amount = count < 1e12 ? `about ${Math.ceil(rounded).toLocaleString('en')}` : 'over a trillion';
  return new InputError(
    `This would give ${amount} elements; the most is ${most.toLocaleString('en')}${reason}. ${advice}`,
    path,
  );
}

/** For a mesh that has `unrefined` elements at `refine` 1. */
export function refineTooLarge(
  unrefined: number,
  refine: number,
  limit: ElementLimit,
  dimension = 2,
): InputError {
  const fitting = (advisedCount(limit) / unrefined) ** (1 / dimension);
  const advice = `Use a "refine" of at most ${formatLength(fitting)}.`;
  return tooManyElements(unrefined * refine ** dimension, advice, ['mesh', 'refine'], limit);
}

/** The count that `elements` and `refine` ask for. Throws if that is beyond the limit. */
export function askedCount(elements: number, refine: number, limit: ElementLimit, dimension = 2): number {
  const count = elements * refine ** dimension;
  if (count <= limit.most) return count;
  if (elements <= limit.most) throw refineTooLarge(elements, refine, limit, dimension);
  const fitting = Math.floor(advisedCount(limit) / refine ** dimension);
  const advice =
    fitting > 0
      ? `Ask for at most ${fitting}.`
      : `Ask for at most ${Math.floor(advisedCount(limit))}, with no "refine".`;
  throw tooManyElements(count, advice, ['mesh', 'elements'], limit);
}

/** Ends a walk along a curve that has taken more steps than any mesh within the limit needs, or is stuck. */
export function checkSteps(steps: number): void {
  if (steps <= MOST_ELEMENTS) return;
  throw new InputError('One curve would get over 250,000 edges. Use larger sizes along it.', ['mesh']);
}

export class ElementCost {
  private readonly growth: number;
  private readonly costs: Cost[] = [];

  /** Starts with what the sizes cost, if they grow by `growth` per unit distance at `refine` 1. */
  constructor(outline: Outline, sizeOn: ReadonlyMap<string, number>, size: number, growth: number) {
    this.growth = growth;
    const { regions, boundaries, pieces } = outline;
    const areas = regionAreas(outline);
    const caps = regions.map((name) => sizeOn.get(name) ?? size);
    const bulk = total(areas.filter((_, region) => !sizeOn.has(regions[region])));
    this.addSize(bulk / UNIT_AREA, 2, size, ['mesh', 'size']);
    for (const [name, value] of sizeOn) {
      const path = ['mesh', 'sizeOn', name];
      if (regions.includes(name)) this.addSize(areas[regions.indexOf(name)] / UNIT_AREA, 2, value, path);
      // The integral of 1 / (value + growth * distance)^2 over the strip in which the size grows to the cap.
      const strips = pieces
        .filter((piece) => boundaries[piece.boundary] === name)
        .flatMap(({ left, right, length }) =>
          [left, right].map((region) =>
            region === NONE ? 0 : length * Math.max(0, 1 - value / caps[region]) ** 2,
          ),
        );
      this.addSize(total(strips) / (UNIT_AREA * growth), 1, value, path);
    }
  }

  /** Adds elements that go with the square of `refine`. */
  add(count: number, advice?: string, path: CasePath = []): void {
    this.costs.push({ count, graded: false, advise: advice ? (): string => advice : undefined, path });
  }

  /** A rough number of elements, which leaves out curvature and corners. */
  estimate(refine: number, costs = this.costs): number {
    const narrowing = Math.max(refine, this.growth / STEEPEST_GROWTH);
    return total(costs.map(({ count, graded }) => count * refine * (graded ? narrowing : refine)));
  }

  /** A `refine` at which the estimate is about `count`. */
  refineFor(count: number): number {
    const graded = total(this.costs.map((cost) => (cost.graded ? cost.count : 0)));
    return Math.min(Math.sqrt(count / this.estimate(1)), (count * STEEPEST_GROWTH) / (graded * this.growth));
  }

  /** Throws if the estimate is beyond the limit, naming the setting or the gap that is most to blame. */
  checkAffordable(refine: number, limit = MESHER_LIMIT): void {
    const [count, advised] = [this.estimate(refine), advisedCount(limit)];
    if (count <= limit.most) return limit.expect?.(count);
    const worst = this.costs.reduce((a, b) => (b.count > a.count ? b : a));
    if (this.estimate(1) <= advised || !worst.advise)
      throw refineTooLarge(this.estimate(Math.min(1, refine)) / Math.min(1, refine) ** 2, refine, limit);
    // With sizes and `refine` both at fault, the sizes come first.
    const kept = this.estimate(1) > limit.most ? Math.min(1, refine) : refine;
    const others = this.costs.filter((cost) => cost !== worst);
    const room = Math.max(advised - this.estimate(kept, others), advised / 10);
    const advice = worst.advise(this.estimate(kept, [worst]) / room, room);
    throw tooManyElements(count, advice + (kept < refine ? ' Leave "refine" at 1.' : ''), worst.path, limit);
  }

  /** Adds `measure / value ^ power` elements. */
  private addSize(measure: number, power: number, value: number, path: CasePath): void {
    const count = measure / value ** power;
    const advise = (excess: number, advised: number): string => {
      const fitting = excess < Infinity ? value * excess ** (1 / power) : (measure / advised) ** (1 / power);
      return `Use a size of at least ${formatLength(fitting)}.`;
    };
    if (measure > 0) this.costs.push({ count, graded: power === 1, advise, path });
  }
}
