/** Meshes an outline with graded, curved triangles. */
import { InputError } from '../errors.ts';
import { curvePath } from '../geometry/curve.ts';
import type { Outline } from '../geometry/outline.ts';
import type { Piece } from '../geometry/piece.ts';
import { distance, formatPoint, type Point } from '../geometry/point.ts';
import { divideBoundary, type BoundaryEdge, type DividedBoundary } from './boundary-edges.ts';
import { askedCount, limitOf, refineTooLarge, type ElementCost, type MeshSettings } from './cost.ts';
import { fillBoundary } from './fill.ts';
import { elementCount, type Mesh } from './mesh.ts';
import { quadraticMesh } from './quadratic.ts';
import type { Sizes, SizeSource } from './size-field.ts';
import { Sizing } from './sizing.ts';

const MOST_ATTEMPTS = 10;
const MOST_COUNT_TRIALS = 8;
const COUNT_TOLERANCE = 0.05;
/** The most elements in a first mesh, made only to predict the count of a much larger one. */
const PILOT_ELEMENTS = 10_000;
/** From this `refine` on, a pilot mesh is cheap beside the one it guards. */
const GUARDED_REFINE = 4;

/** An edge that is too long for valid elements to fit beside it. */
export interface Tangle {
  readonly piece: Piece;
  readonly start: Point;
  readonly end: Point;
}

/** The mesh is usable only if no edges are `tangled`. */
export interface Attempt {
  readonly mesh?: Mesh;
  readonly tangled: readonly Tangle[];
}

/** One way to mesh one outline. */
export interface Mesher {
  readonly cost: ElementCost;
  /** How often sizes are lowered around tangled edges before giving up. */
  readonly mostAttempts: number;
  /** With all sizes divided by `refine`, and no larger than the `extra` sources ask. */
  attempt(refine: number, extra: readonly SizeSource[]): Attempt;
  refusal(tangle: Tangle): InputError;
}

function halved({ start, end }: Tangle): SizeSource {
  const size = distance(start, end) / 2;
  return { start, end, startSize: size, endSize: size };
}

/** Fills a divided outline with triangles that are not stretched. */
export function meshBoundary(
  outline: Outline,
  boundary: DividedBoundary,
  sizes: Sizes,
  cost: ElementCost,
  refine: number,
): Attempt {
  const filled = fillBoundary(boundary, sizes, cost, refine);
  const { mesh, tangled }: { mesh?: Mesh; tangled: BoundaryEdge[] } =
    filled.tangled.length > 0 ? filled : quadraticMesh(outline, filled.triangulation, boundary.edges);
  return {
    mesh,
    tangled: tangled.map(({ piece, from, to }) => ({
      piece,
      start: piece.point(from),
      end: piece.point(to),
    })),
  };
}

function meshAt(mesher: Mesher, refine: number): Mesh {
  mesher.cost.checkAffordable(refine);
  let extra: SizeSource[] = [];
  for (let attempts = 1; ; attempts++) {
    const { mesh, tangled } = mesher.attempt(refine, extra);
    if (mesh && tangled.length === 0) return mesh;
    if (attempts === mesher.mostAttempts) throw mesher.refusal(tangled[0]);
    extra = [...extra, ...tangled.map(halved)];
  }
}

/** Scales all sizes until the count is near the target, or as near as the outline allows. */
function meshWithCount(mesher: Mesher, target: number): Mesh {
  const miss = (mesh: Mesh): number => Math.abs(elementCount(mesh) / target - 1);
  let refine = mesher.cost.refineFor(Math.min(target, PILOT_ELEMENTS));
  let [tooCoarse, tooFine] = [0, Infinity];
  let best: Mesh | undefined;
  let previous = { refine: NaN, count: NaN };
  for (let trial = 1; ; trial++) {
    const mesh = meshAt(mesher, refine);
    const count = elementCount(mesh);
    if (!best || miss(mesh) < miss(best)) best = mesh;
    if (miss(best) <= COUNT_TOLERANCE || trial === MOST_COUNT_TRIALS) return best;
    if (count < target) tooCoarse = refine;
    else tooFine = refine;
    // The count goes with refine squared, but less steeply in a mesh so coarse that the features decide it.
    const observed = Math.log(count / previous.count) / Math.log(refine / previous.refine);
    const power = count > target && observed < 2 ? Math.max(0.5, observed) : 2;
    previous = { refine, count };
    refine *= (target / count) ** (1 / power);
    if (!(refine > tooCoarse && refine < tooFine)) refine = Math.sqrt(tooCoarse * tooFine);
  }
}

export function runMesher(mesher: Mesher, settings: MeshSettings): Mesh {
  const [{ elements, refine = 1 }, limit] = [settings, limitOf(settings)];
  if (elements === undefined) {
    const guarded = refine >= GUARDED_REFINE && mesher.cost.estimate(GUARDED_REFINE) <= limit.most;
    const pilot = guarded ? elementCount(meshAt(mesher, 1)) : 0;
    if (pilot * refine ** 2 > limit.most) throw refineTooLarge(pilot, refine, limit);
    mesher.cost.checkAffordable(refine, limit);
  }
  const mesh =
    elements === undefined
      ? meshAt(mesher, refine)
      : meshWithCount(mesher, askedCount(elements, refine, limit));
  if (elementCount(mesh) <= (1 + COUNT_TOLERANCE) * limit.most) return mesh;
  throw refineTooLarge(elementCount(mesh) / refine ** 2, refine, limit);
}

export function meshOutline(outline: Outline, settings: MeshSettings = {}): Mesh {
  const sizing = new Sizing(outline, settings);
  const { cost, corners } = sizing;
  const attempt: Mesher['attempt'] = (refine, extra) => {
    const field = sizing.field(refine, extra);
    return meshBoundary(outline, divideBoundary(outline, field, corners), field, cost, refine);
  };
  const refusal: Mesher['refusal'] = ({ piece, start }) =>
    new InputError(
      `No valid elements fit between the curves near ${formatPoint(start, piece.length)}. Open the angle or widen the gap there.`,
      curvePath(piece.curve),
    );
  return runMesher({ cost, mostAttempts: MOST_ATTEMPTS, attempt, refusal }, settings);
}
