/** From mesh settings and the features of an outline to element sizes. */
import { InputError, type CasePath } from '../errors.ts';
import { NONE, regionBeside, type Border, type Outline } from '../geometry/outline.ts';
import type { Span } from '../geometry/piece.ts';
import { clamp, distance, formatLength, formatPoint } from '../geometry/point.ts';
import { unknownName } from '../suggest.ts';
import { findCorners, findGaps, narrowest, outerAngles, type Corner, type Gap } from './features.ts';
import { SizeField, type SizeSource } from './size-field.ts';

export interface MeshSettings {
  readonly size?: number;
  readonly sizeOn?: Readonly<Record<string, number>>;
  readonly elements?: number;
  readonly refine?: number;
}

export const MOST_ELEMENTS = 2_000_000;

const DEGREE = Math.PI / 180;
/** The area of an equilateral triangle with unit edges. */
const UNIT_AREA = Math.sqrt(3) / 4;
/** Size gained per unit distance. */
const GROWTH = 0.2;

/** What features get when the user has chosen a size, and at most when the choice is left to the mesher. */
const LEAST = { turnPerEdge: 20 * DEGREE, acrossGap: 2, cornerDivisor: 3 };
const DEFAULT = { turnPerEdge: 6 * DEGREE, acrossGap: 8, cornerDivisor: 6 };
/** By default, the bulk and each kind of feature get about this much, so that an intricate outline stays affordable. */
const BUDGET = { bulkElements: 2500, gapElements: 3000, curvedEdges: 400, corners: 12 };
/** However coarse the mesh, its elements stay valid. `stretch` is the size over a gap's width or a piece's length. */
const COARSEST = { turnPerEdge: 45 * DEGREE, stretch: 1.5, growth: 0.6 };

/** A source at `refine` 1, which coarsening may enlarge by at most the factor `slack`. */
interface Demand extends SizeSource {
  readonly slack: number;
}

/** A part of the element count at `refine` 1, with the advice that applies if it is the largest. */
interface Cost {
  readonly count: number;
  /** Whether the elements are in a strip where the size grows, which coarsening narrows only up to a point. */
  readonly graded: boolean;
  readonly path: CasePath;
  advise(excess: number): string;
}

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

const demandOn = ({ start, end }: Span, size: number, slack: number): Demand => ({
  start,
  end,
  startSize: size,
  endSize: size,
  slack,
});

/** The number of elements in a gap with one element across it. Each of its two walls counts for half. */
function gapCost({ start, end, startWidth, endWidth }: Gap): number {
  const logarithm = Math.log(endWidth / startWidth);
  const meanWidth = Math.abs(logarithm) < 1e-3 ? startWidth : (endWidth - startWidth) / logarithm;
  return distance(start, end) / (2 * UNIT_AREA * meanWidth);
}

export function tooManyElements(count: number, advice: string, path: CasePath): InputError {
  const amount =
    count < 1e12 ? `about ${Number(count.toPrecision(2)).toLocaleString('en')}` : 'over a trillion';
  return new InputError(
    `This would give ${amount} elements; the most is ${MOST_ELEMENTS.toLocaleString('en')}. ${advice}`,
    path,
  );
}

/** Advice leaves this much room for what an estimate misses. */
const ADVISED_ELEMENTS = 0.8 * MOST_ELEMENTS;

export class Sizing {
  readonly corners: readonly Corner[];
  private readonly outline: Outline;
  private readonly caps: readonly number[];
  private readonly demands: readonly Demand[];
  private readonly reentrant: readonly Corner[];
  private readonly cornerDivisor: number;
  private readonly costs: Cost[] = [];

  constructor(outline: Outline, settings: MeshSettings) {
    this.outline = outline;
    const { regions, boundaries, pieces, traces } = outline;
    const sizeOn = new Map(Object.entries(settings.sizeOn ?? {}));
    for (const name of sizeOn.keys()) {
      if (regions.includes(name) || boundaries.includes(name)) continue;
      const message = unknownName('boundary or region', name, [...boundaries, ...regions]);
      throw new InputError(message, ['mesh', 'sizeOn', name]);
    }
    const areas = regions.map((_, region) =>
      total(outline.loops.map(({ sides, area }) => (regionBeside(outline, sides[0]) === region ? area : 0))),
    );
    const boundarySizes = boundaries.map((name) => sizeOn.get(name));
    const bulkSize = Math.sqrt(total(areas) / (UNIT_AREA * BUDGET.bulkElements));
    const size = settings.size ?? boundarySizes.reduce<number>((a, b) => Math.max(a, b ?? 0), bulkSize);
    this.caps = regions.map((name) => sizeOn.get(name) ?? size);
    this.countSizes(sizeOn, size, areas);

    const finest = settings.size === undefined ? DEFAULT : LEAST;
    const turning = total(traces.flat().map((span) => span.turning));
    const defaultTurn = clamp(turning / BUDGET.curvedEdges, finest.turnPerEdge, LEAST.turnPerEdge);
    const spanSizes = new Map<Span, number>();
    const demands = pieces.flatMap((piece, index) => {
      const asked = boundarySizes[piece.boundary];
      const turnPerEdge = asked === undefined ? defaultTurn : LEAST.turnPerEdge;
      const chosen = Math.min(asked ?? Infinity, this.capBeside(piece));
      return traces[index].map((span) => {
        const radius = span.length / span.turning;
        const wanted = Math.min(chosen, piece.length, radius * turnPerEdge);
        const coarsest = Math.min(COARSEST.stretch * piece.length, radius * COARSEST.turnPerEdge);
        spanSizes.set(span, wanted);
        return demandOn(span, wanted, coarsest / wanted);
      });
    });
    const gaps = findGaps(outline, (span) => finest.acrossGap * (spanSizes.get(span) ?? size));
    this.demands = [...demands, ...this.gapDemands(gaps, finest.acrossGap)];

    this.corners = findCorners(outline);
    this.reentrant = outerAngles(outline, this.corners).filter(({ angle }) => angle > 200 * DEGREE);
    this.cornerDivisor = this.reentrant.length > BUDGET.corners ? LEAST.cornerDivisor : finest.cornerDivisor;
  }

  /** A rough number of elements, which leaves out curvature and corners. */
  estimate(refine: number): number {
    const narrowing = Math.max(refine, GROWTH / COARSEST.growth);
    return total(this.costs.map(({ count, graded }) => count * refine * (graded ? narrowing : refine)));
  }

  /** A `refine` at which the estimate is about `count`. */
  refineFor(count: number): number {
    const graded = total(this.costs.map((cost) => (cost.graded ? cost.count : 0)));
    return Math.min(Math.sqrt(count / this.estimate(1)), (count * COARSEST.growth) / (graded * GROWTH));
  }

  /** Throws if the estimate is beyond the limit, naming the setting or the gap that is most to blame. */
  checkAffordable(refine: number): void {
    const count = this.estimate(refine);
    if (count <= MOST_ELEMENTS) return;
    if (this.estimate(1) <= ADVISED_ELEMENTS) throw refineTooLarge(count, refine);
    const worst = this.costs.reduce((a, b) => (b.count > a.count ? b : a));
    throw tooManyElements(count, worst.advise(count / ADVISED_ELEMENTS), worst.path);
  }

  /** The sizes divided by `refine`, and no larger than the `extra` sources ask. */
  field(refine: number, extra: readonly SizeSource[]): SizeField {
    const growth = Math.min(GROWTH / refine, COARSEST.growth);
    const caps = this.caps.map((cap) => cap / refine);
    const sources = this.demands.map(({ start, end, startSize, endSize, slack }) => {
      const factor = Math.min(1 / refine, slack);
      return { start, end, startSize: factor * startSize, endSize: factor * endSize };
    });
    const smooth = new SizeField([...sources, ...extra], growth, caps);
    if (this.reentrant.length === 0) return smooth;
    const graded = this.reentrant.map(({ joint, region, angle }) => {
      const point = this.outline.joints[joint];
      const severity = Math.min(1, (angle - Math.PI) / (Math.PI / 2));
      const size = smooth.at(...point, region) / this.cornerDivisor ** severity;
      return { start: point, end: point, startSize: size, endSize: size };
    });
    return new SizeField([...sources, ...extra, ...graded], growth, caps);
  }

  private capBeside({ left, right }: Border): number {
    return Math.min(...[left, right].map((region) => (region === NONE ? Infinity : this.caps[region])));
  }

  private gapDemands(gaps: readonly Gap[], most: number): Demand[] {
    if (gaps.length === 0) return [];
    const cost = total(gaps.map(gapCost));
    const across = clamp(Math.sqrt(BUDGET.gapElements / cost), LEAST.acrossGap, most);
    const worst = gaps.reduce((a, b) => (gapCost(b) > gapCost(a) ? b : a));
    const place = formatPoint(worst.start, distance(worst.start, worst.end));
    const advice = `The outline is only ${formatLength(narrowest(worst))} wide at ${place}. Widen it, or close the gap.`;
    const path = ['geometry', 'curves'];
    if (cost / COARSEST.stretch > MOST_ELEMENTS) throw tooManyElements(cost * across ** 2, advice, path);
    this.costs.push({ count: cost * across ** 2, graded: false, advise: () => advice, path });
    return gaps.map(({ start, end, startWidth, endWidth }) => ({
      start,
      end,
      startSize: startWidth / across,
      endSize: endWidth / across,
      slack: COARSEST.stretch * across,
    }));
  }

  private countSizes(sizeOn: ReadonlyMap<string, number>, size: number, areas: readonly number[]): void {
    const { regions, boundaries, pieces } = this.outline;
    /** Adds `measure / value ^ power` elements. */
    const add = (measure: number, power: number, value: number, path: CasePath): void => {
      const count = measure / value ** power;
      const advise = (excess: number): string => {
        const fitting =
          count < Infinity ? value * excess ** (1 / power) : (measure / ADVISED_ELEMENTS) ** (1 / power);
        return `Use a size of at least ${formatLength(fitting)}.`;
      };
      if (measure > 0) this.costs.push({ count, graded: power === 1, advise, path });
    };
    add(total(areas.filter((_, region) => !sizeOn.has(regions[region]))) / UNIT_AREA, 2, size, [
      'mesh',
      'size',
    ]);
    for (const [name, value] of sizeOn) {
      const path = ['mesh', 'sizeOn', name];
      if (regions.includes(name)) add(areas[regions.indexOf(name)] / UNIT_AREA, 2, value, path);
      // The integral of 1 / (value + GROWTH * distance)^2 over the strip in which the size grows to the cap.
      const strips = pieces
        .filter((piece) => boundaries[piece.boundary] === name)
        .flatMap(({ left, right, length }) =>
          [left, right].map((region) =>
            region === NONE ? 0 : length * Math.max(0, 1 - value / this.caps[region]) ** 2,
          ),
        );
      add(total(strips) / (UNIT_AREA * GROWTH), 1, value, path);
    }
  }
}

export function refineTooLarge(count: number, refine: number): InputError {
  const fitting = refine * Math.sqrt(ADVISED_ELEMENTS / count);
  const advice =
    fitting > 0 ? `Use a "refine" of at most ${formatLength(fitting)}.` : 'Use a smaller "refine".';
  return tooManyElements(count, advice, ['mesh', 'refine']);
}
