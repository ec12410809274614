/** From mesh settings and the features of an outline to element sizes. */
import { NONE, type Border, type Outline } from '../geometry/outline.ts';
import type { Span } from '../geometry/piece.ts';
import { clamp, distance, formatLength, formatPoint } from '../geometry/point.ts';
import {
  ElementCost,
  MOST_ELEMENTS,
  namedSizes,
  regionAreas,
  STEEPEST_GROWTH,
  tooManyElements,
  total,
  UNIT_AREA,
  type MeshSettings,
} from './cost.ts';
import { findCorners, findGaps, narrowest, outerAngles, type Corner, type Gap } from './features.ts';
import { SizeField, type SizeSource } from './size-field.ts';

const DEGREE = Math.PI / 180;
/** Size gained per unit distance. */
export const GROWTH = 0.2;

/** What features get when the user has chosen a size, and at most when the choice is left to the mesher. */
const LEAST = { turnPerEdge: 20 * DEGREE, acrossGap: 2, cornerDivisor: 3 };
const DEFAULT = { turnPerEdge: 6 * DEGREE, acrossGap: 8, cornerDivisor: 6 };
/** By default, the bulk and each kind of feature get about this much, so that an intricate outline stays affordable. */
const BUDGET = { bulkElements: 2500, gapElements: 3000, curvedEdges: 400, corners: 12 };
/** However coarse the mesh, its elements stay valid. `stretch` is the size over a gap's width or a piece's length. */
const COARSEST = { turnPerEdge: 45 * DEGREE, stretch: 1.5 };

/** A source at `refine` 1, which coarsening may enlarge by at most the factor `slack`. */
interface Demand extends SizeSource {
  readonly slack: number;
}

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

export class Sizing {
  readonly corners: readonly Corner[];
  readonly cost: ElementCost;
  private readonly outline: Outline;
  private readonly caps: readonly number[];
  private readonly demands: readonly Demand[];
  private readonly reentrant: readonly Corner[];
  private readonly cornerDivisor: number;

  constructor(outline: Outline, settings: MeshSettings) {
    this.outline = outline;
    const { regions, boundaries, pieces, traces } = outline;
    const sizeOn = namedSizes(outline, settings);
    const boundarySizes = boundaries.map((name) => sizeOn.get(name));
    const bulkSize = Math.sqrt(total(regionAreas(outline)) / (UNIT_AREA * BUDGET.bulkElements));
    const size = settings.size ?? boundarySizes.reduce<number>((a, b) => Math.max(a, b ?? 0), bulkSize);
    this.caps = regions.map((name) => sizeOn.get(name) ?? size);
    this.cost = new ElementCost(outline, sizeOn, size, GROWTH);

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

  /** The sizes divided by `refine`, and no larger than the `extra` sources ask. */
  field(refine: number, extra: readonly SizeSource[]): SizeField {
    const growth = Math.min(GROWTH / refine, STEEPEST_GROWTH);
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
    this.cost.add(cost * across ** 2, advice, path);
    return gaps.map(({ start, end, startWidth, endWidth }) => ({
      start,
      end,
      startSize: startWidth / across,
      endSize: endWidth / across,
      slack: COARSEST.stretch * across,
    }));
  }
}
