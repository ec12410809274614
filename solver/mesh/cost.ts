/** What mesh settings cost in elements, and the refusal of those that cost too much. */
import { InputError, type CasePath } from '../errors.ts';
import { NONE, regionBeside, type Outline } from '../geometry/outline.ts';
import { formatLength } from '../geometry/point.ts';
import { unknownName } from '../suggest.ts';

export interface MeshSettings {
  readonly size?: number;
  readonly sizeOn?: Readonly<Record<string, number>>;
  readonly elements?: number;
  readonly refine?: number;
}

export const MOST_ELEMENTS = 2_000_000;
/** Advice leaves this much room for what an estimate misses. */
const ADVISED_ELEMENTS = 0.8 * MOST_ELEMENTS;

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
  advise(excess: number): string;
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

export function tooManyElements(count: number, advice: string, path: CasePath): InputError {
  const amount =
    count < 1e12 ? `about ${Number(count.toPrecision(2)).toLocaleString('en')}` : 'over a trillion';
  return new InputError(
    `This would give ${amount} elements; the most is ${MOST_ELEMENTS.toLocaleString('en')}. ${advice}`,
    path,
  );
}

export function refineTooLarge(count: number, refine: number): InputError {
  const fitting = refine * Math.sqrt(ADVISED_ELEMENTS / count);
  const advice =
    fitting > 0 ? `Use a "refine" of at most ${formatLength(fitting)}.` : 'Use a smaller "refine".';
  return tooManyElements(count, advice, ['mesh', 'refine']);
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
  add(count: number, advice: string, path: CasePath): void {
    this.costs.push({ count, graded: false, advise: () => advice, path });
  }

  /** A rough number of elements, which leaves out curvature and corners. */
  estimate(refine: number): number {
    const narrowing = Math.max(refine, this.growth / STEEPEST_GROWTH);
    return total(this.costs.map(({ count, graded }) => count * refine * (graded ? narrowing : refine)));
  }

  /** A `refine` at which the estimate is about `count`. */
  refineFor(count: number): number {
    const graded = total(this.costs.map((cost) => (cost.graded ? cost.count : 0)));
    return Math.min(Math.sqrt(count / this.estimate(1)), (count * STEEPEST_GROWTH) / (graded * this.growth));
  }

  /** Throws if the estimate is beyond the limit, naming the setting or the gap that is most to blame. */
  checkAffordable(refine: number): void {
    const count = this.estimate(refine);
    if (count <= MOST_ELEMENTS) return;
    if (this.estimate(1) <= ADVISED_ELEMENTS) throw refineTooLarge(count, refine);
    const worst = this.costs.reduce((a, b) => (b.count > a.count ? b : a));
    throw tooManyElements(count, worst.advise(count / ADVISED_ELEMENTS), worst.path);
  }

  /** Adds `measure / value ^ power` elements. */
  private addSize(measure: number, power: number, value: number, path: CasePath): void {
    const count = measure / value ** power;
    const advise = (excess: number): string => {
      const fitting =
        count < Infinity ? value * excess ** (1 / power) : (measure / ADVISED_ELEMENTS) ** (1 / power);
      return `Use a size of at least ${formatLength(fitting)}.`;
    };
    if (measure > 0) this.costs.push({ count, graded: power === 1, advise, path });
  }
}
