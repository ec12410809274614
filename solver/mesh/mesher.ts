/** Meshes an outline with graded, curved triangles. */
import { InputError } from '../errors.ts';
import { curvePath } from '../geometry/curve.ts';
import { isOuter, type Outline } from '../geometry/outline.ts';
import { distance, formatLength, formatPoint } from '../geometry/point.ts';
import { divideBoundary, type BoundaryEdge } from './boundary-edges.ts';
import { triangulateBoundary } from './constrained.ts';
import { advanceFront } from './front.ts';
import { elementCount, type Mesh } from './mesh.ts';
import { quadraticMesh } from './quadratic.ts';
import type { SizeSource } from './size-field.ts';
import { MOST_ELEMENTS, refineTooLarge, Sizing, tooManyElements, type MeshSettings } from './sizing.ts';
import { smooth } from './smoothing.ts';
import { FRAME } from './triangulation.ts';

/** How often sizes are lowered around tangled edges before giving up. */
const MOST_ATTEMPTS = 10;
const MOST_COUNT_TRIALS = 8;
const COUNT_TOLERANCE = 0.05;
/** The most elements in a first mesh, made only to predict the count of a much larger one. */
const PILOT_ELEMENTS = 10_000;
/** From this `refine` on, a pilot mesh is cheap beside the one it guards. */
const GUARDED_REFINE = 4;

function halved({ piece, from, to }: BoundaryEdge): SizeSource {
  const [start, end] = [piece.point(from), piece.point(to)];
  const size = distance(start, end) / 2;
  return { start, end, startSize: size, endSize: size };
}

function attempt(
  outline: Outline,
  sizing: Sizing,
  refine: number,
  extra: readonly SizeSource[],
): { mesh?: Mesh; tangled: BoundaryEdge[] } {
  const field = sizing.field(refine, extra);
  const boundary = divideBoundary(outline, field, sizing.corners);
  const { triangulation, tangled } = triangulateBoundary(boundary, 0.6 * sizing.estimate(refine));
  if (tangled.length > 0) return { tangled };
  const firstFree = triangulation.vertexCount;
  if (!advanceFront(triangulation, field, 1.25 * MOST_ELEMENTS)) {
    throw new InputError(
      `The details of this outline need more than ${MOST_ELEMENTS.toLocaleString('en')} elements. Use larger sizes, a "refine" below ${formatLength(refine)}, or a simpler outline.`,
      ['mesh'],
    );
  }
  for (const { piece, start, end } of boundary.edges) {
    if (isOuter(piece)) triangulation.outer[FRAME + start] = triangulation.outer[FRAME + end] = 1;
  }
  smooth(triangulation, firstFree);
  return quadraticMesh(outline, triangulation, boundary.edges);
}

function meshAt(outline: Outline, sizing: Sizing, refine: number): Mesh {
  sizing.checkAffordable(refine);
  let extra: SizeSource[] = [];
  for (let attempts = 1; ; attempts++) {
    const { mesh, tangled } = attempt(outline, sizing, refine, extra);
    if (mesh && tangled.length === 0) return mesh;
    if (attempts === MOST_ATTEMPTS) {
      const [{ piece, from }] = tangled;
      throw new InputError(
        `No valid elements fit between the curves near ${formatPoint(piece.point(from), piece.length)}. Open the angle or widen the gap there.`,
        curvePath(piece.curve),
      );
    }
    extra = [...extra, ...tangled.map(halved)];
  }
}

/** Scales all sizes until the count is near the target, or as near as the outline allows. */
function meshWithCount(outline: Outline, sizing: Sizing, target: number): Mesh {
  const miss = (mesh: Mesh): number => Math.abs(elementCount(mesh) / target - 1);
  let refine = sizing.refineFor(Math.min(target, PILOT_ELEMENTS));
  let [tooCoarse, tooFine] = [0, Infinity];
  let best: Mesh | undefined;
  let previous = { refine: NaN, count: NaN };
  for (let trial = 1; ; trial++) {
    const mesh = meshAt(outline, sizing, refine);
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

export function meshOutline(outline: Outline, settings: MeshSettings = {}): Mesh {
  const { elements, refine = 1 } = settings;
  const sizing = new Sizing(outline, settings);
  if (elements === undefined) {
    const guarded = refine >= GUARDED_REFINE && sizing.estimate(GUARDED_REFINE) <= MOST_ELEMENTS;
    const predicted = guarded ? elementCount(meshAt(outline, sizing, 1)) * refine ** 2 : 0;
    if (predicted > MOST_ELEMENTS) throw refineTooLarge(predicted, refine);
    return meshAt(outline, sizing, refine);
  }
  const target = elements * refine ** 2;
  if (elements > MOST_ELEMENTS && target > MOST_ELEMENTS) {
    throw tooManyElements(target, 'Ask for fewer.', ['mesh', 'elements']);
  }
  if (target > MOST_ELEMENTS) throw refineTooLarge(target, refine);
  return meshWithCount(outline, sizing, target);
}
