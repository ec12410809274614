/** The element sizes that the flow round an airfoil needs. */
import { InputError } from '../errors.ts';
import type { Border, Outline } from '../geometry/outline.ts';
import { between, clamp, distance, formatPoint, minus, turn, type Point } from '../geometry/point.ts';
import { ElementCost, namedSizes, STEEPEST_GROWTH, UNIT_AREA, type MeshSettings } from './cost.ts';
import { SizeField, type Sizes, type SizeSource } from './size-field.ts';
import { spaceAlong } from './spacing.ts';

/** What the flow asks of an airfoil's mesh. */
export interface FlowHints {
  /** Absent for inviscid flow. */
  readonly reynolds?: number;
  readonly turbulent: boolean;
  /** The greatest, and the mean incidence in degrees, over the operating points. */
  readonly mach: number;
  readonly alpha: number;
  /** Of the elements. */
  readonly order: number;
}

export const DEGREE = Math.PI / 180;

/** In chords, at order 2 and `refine` 1. A growth is the size gained per unit distance. */
export const SIZES = {
  /** What divides the sizes and growths at orders 1, 2 and 3. */
  finenessByOrder: [1.8, 1, 1 / 1.3],
  /** The turn per edge falls with the fourth root of a radius below `sharpRadius`, down to `sharpTurn`. */
  nose: { turn: 8 * DEGREE, sharpRadius: 0.008, sharpTurn: 6 * DEGREE },
  trailingEdge: 0.004,
  /** At the corners of a base: half its height, but no more than `trailingEdge` and no less than this. */
  smallestAtBase: 0.001,
  surface: 0.04,
  growth: 0.33,
  farFieldEdges: 24,
  /**
   * From `mach` on, sizes over the chord go from `near` at the chord line to `far` at the height `suction`. They
   * hold to the height `pressure` on the other side, unless the incidence is within `level` degrees of zero.
   */
  shocks: { mach: 0.65, surface: 0.02, near: 0.03, far: 0.05, suction: 0.6, pressure: 0.25, level: 0.5 },
  /**
   * The first layer is `laminar` / sqrt(Re) high at the trailing edge, and sqrt(`stagnation`) of that at the nose;
   * in turbulent flow it is at most `yPlus` wall units. Each layer is `ratio` times the one below it, but at most
   * `outer` + `outerGrowth` * its distance from the wall, which resolves the edge of a thick boundary layer.
   */
  layers: { yPlus: 4, laminar: 0.25, stagnation: 0.05, ratio: 1.6, outer: 0.008, outerGrowth: 0.25 },
  /** How the first layer and `outer` grow with the distance behind the trailing edge, and where the layers end. */
  wake: { firstGrowth: 0.012, outerGrowth: 0.15, length: 4 },
} as const;

/** However coarse the mesh, the section keeps its shape. */
const COARSEST = { fineness: 0.2, surface: 0.25, farFieldEdges: 8 };
/** A kink in the coordinates counts as this round. */
const LEAST_RADIUS = 1e-4;
/** Roughly, at the sizes of the table: the elements within a chord, and those that shocks and layers add. */
const ELEMENTS = { near: 1100, shocks: 1600, laminar: 700, turbulent: 2600 };

export const FLUID = 0;

export interface Section {
  /** From the upper trailing edge round the nose to the lower one. */
  readonly surface: Border;
  readonly base?: Border;
  readonly farField: Border;
  /** The corners of the trailing edge, which are the same point if it is sharp. */
  readonly upper: Point;
  readonly lower: Point;
  /** Of the far field. */
  readonly centre: Point;
  readonly radius: number;
}

function sectionOf({ pieces, joints, curves }: Outline): Section {
  const [surface, rest] = pieces.filter(({ curve }) => curve === 0);
  if (rest) {
    throw new InputError(
      `The surfaces of the airfoil touch at ${formatPoint(joints[surface.end], 1)}. Give it some thickness there.`,
      ['geometry'],
    );
  }
  const farField = pieces[pieces.length - 1];
  const [right, left] = [farField.point(0), farField.point(0.5)];
  return {
    surface,
    base: curves.length > 2 ? pieces[1] : undefined,
    farField,
    upper: joints[surface.start],
    lower: joints[surface.end],
    centre: between(right, left, 0.5),
    radius: distance(right, left) / 2,
  };
}

const uniform = (start: Point, end: Point, size: number): SizeSource => ({
  start,
  end,
  startSize: size,
  endSize: size,
});

/** Short chords that cover the surface, each with the size that its curvature asks. */
function curvatureSources({ pieces, traces }: Outline, surface: Border, cap: number): SizeSource[] {
  const { nose } = SIZES;
  return traces[pieces.indexOf(surface)].flatMap(({ from, to, sag }) => {
    // The size grows from the chord, which must therefore keep close to the curve.
    const parts = clamp(Math.ceil(Math.sqrt((10 * sag) / cap)), 2, 100);
    const points = Array.from({ length: 2 * parts + 1 }, (_, i) =>
      surface.point(from + ((to - from) * i) / (2 * parts)),
    );
    return Array.from({ length: parts }, (_, part) => {
      const [start, middle, end] = points.slice(2 * part, 2 * part + 3);
      const turning = 2 * Math.abs(turn(minus(middle, start), minus(end, middle)));
      const radius = Math.max(LEAST_RADIUS, distance(start, end) / turning);
      const angle = clamp(nose.turn * (radius / nose.sharpRadius) ** 0.25, nose.sharpTurn, nose.turn);
      return uniform(start, end, radius * angle);
    });
  });
}

export class AirfoilSizing {
  readonly section: Section;
  readonly flow: FlowHints;
  readonly cost: ElementCost;
  private readonly orderFineness: number;
  private readonly shocks: boolean;
  /** What the user asks, at `refine` 1. */
  private readonly asked: { readonly fluid: number; readonly wall?: number; readonly farField?: number };
  private readonly curvature: readonly SizeSource[];

  constructor(outline: Outline, settings: MeshSettings, flow: FlowHints) {
    const section = (this.section = sectionOf(outline));
    this.flow = flow;
    const fineness = (this.orderFineness = SIZES.finenessByOrder[clamp(flow.order, 1, 3) - 1]);
    this.shocks = flow.mach >= SIZES.shocks.mach;
    const sizeOn = namedSizes(outline, settings);
    const size = settings.size ?? Infinity;
    const [wall, farField] = [section.surface, section.farField].map(({ boundary }) =>
      sizeOn.get(outline.boundaries[boundary]),
    );
    this.asked = { fluid: sizeOn.get(outline.regions[FLUID]) ?? size, wall, farField };
    this.curvature = curvatureSources(outline, section.surface, wall ?? SIZES.shocks.surface);

    const layers = flow.reynolds === undefined ? 0 : flow.turbulent ? ELEMENTS.turbulent : ELEMENTS.laminar;
    const rings = (2 * Math.PI * Math.log(section.radius)) / (UNIT_AREA * SIZES.growth ** 2);
    const count = ELEMENTS.near + rings + layers + (this.shocks ? ELEMENTS.shocks : 0);
    this.cost = new ElementCost(outline, sizeOn, size, SIZES.growth / fineness);
    this.cost.add(count * fineness ** 2);
  }

  /** What divides the sizes of the table. */
  fineness(refine: number): number {
    return Math.max(COARSEST.fineness, refine * this.orderFineness);
  }

  /** The sizes at `refine`, and no larger than the `extra` sources ask. */
  field(refine: number, extra: readonly SizeSource[]): Sizes {
    const { asked, section } = this;
    const { upper, lower, base, centre, radius } = section;
    const fineness = this.fineness(refine);
    const growth = Math.min(SIZES.growth / fineness, STEEPEST_GROWTH);
    const usual = (this.shocks ? SIZES.shocks.surface : SIZES.surface) / fineness;
    const wall = Math.min(COARSEST.surface, asked.wall === undefined ? usual : asked.wall / refine);
    const corner = base
      ? clamp(base.length / 2, SIZES.smallestAtBase, SIZES.trailingEdge)
      : SIZES.trailingEdge;
    const sources = [
      ...this.curvature.map(({ start, end, startSize }) =>
        uniform(start, end, Math.min(wall, startSize / fineness)),
      ),
      ...[upper, lower].map((point) => uniform(point, point, corner / fineness)),
      uniform(upper, lower, wall),
      ...extra,
    ];
    const round = 2 * Math.PI * radius;
    const outermost = Math.min(
      round / COARSEST.farFieldEdges,
      asked.farField === undefined ? round / (SIZES.farFieldEdges * fineness) : asked.farField / refine,
    );
    const near = new SizeField(sources, growth, [Math.min(radius, asked.fluid / refine)]);
    return {
      at: (x, y) =>
        Math.min(
          near.at(x, y, FLUID),
          outermost + growth * Math.max(0, radius - Math.hypot(x - centre[0], y - centre[1])),
          this.shocks ? this.shockSize(x, y, fineness, growth) : Infinity,
        ),
    };
  }

  private shockSize(x: number, y: number, fineness: number, growth: number): number {
    const { near, far, suction, pressure, level } = SIZES.shocks;
    const reach = Math.sign(y) * this.flow.alpha > -level ? suction : pressure;
    const height = Math.min(Math.abs(y), reach);
    const beyond = Math.hypot(x - clamp(x, 0, 1), Math.abs(y) - height);
    return (near + ((far - near) * height) / suction) / fineness + growth * beyond;
  }
}

/** The fractions of the vertices on a piece of the section. */
export function divideSection({ surface, farField }: Section, piece: Border, sizes: Sizes): number[] {
  const sizeAt = ([x, y]: Point): number => sizes.at(x, y, FLUID);
  // Vertices on the two sides of a thin trailing edge must stand opposite each other, or their chords may cross.
  if (piece === surface) return spaceAlong(piece, sizeAt, 2, 1 / 3);
  return spaceAlong(piece, sizeAt, piece === farField ? 4 : 1);
}
