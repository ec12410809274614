/** An outline: curves joined into a network, with a region or nothing on each side of each piece. */
import { InputError } from '../errors.ts';
import { contactError, traceNetwork } from './contact.ts';
import { buildCurve, curvePath, type Curve, type CurveSettings } from './curve.ts';
import { faceFinder, findLoops, OUTSIDE, type Loop } from './faces.ts';
import { checkClosed, joinCurves } from './joints.ts';
import { isForward, pieceOf, type Network, type Piece, type Span } from './piece.ts';
import { formatPoint, type Point } from './point.ts';

export interface OutlineSettings {
  readonly curves: readonly CurveSettings[];
  readonly regions: readonly { readonly name: string; readonly at: Point }[];
  readonly axisymmetric?: boolean;
  /** Into a 3D body: it is axisymmetric, and its curves on the axis need no name. */
  readonly revolved?: boolean;
  /** Of these very curves, if that work is done. */
  readonly traced?: Traced;
}

/** Curves as a closed network, before anything is named. */
export interface Traced extends Network, Pick<Outline, 'curves' | 'traces' | 'loops' | 'axisymmetric'> {}

/** In place of a region: a hole or the outside. In place of a boundary: a curve with no name. */
export const NONE = -1;

export interface Border extends Piece {
  /** Position in `boundaries`. */
  readonly boundary: number;
  /** Positions in `regions` of what lies on each side, looking along the curve as written. */
  readonly left: number;
  readonly right: number;
}

/** Pieces with no region on either side are left out. */
export interface Outline extends Network<Border> {
  /** The curves as written, also in a deformed outline: the pieces hold the present shape. */
  readonly curves: readonly Curve[];
  readonly traces: readonly (readonly Span[])[];
  readonly loops: readonly Loop[];
  readonly regions: readonly string[];
  readonly boundaries: readonly string[];
  readonly axisymmetric: boolean;
}

export const isOuter = ({ left, right }: Border): boolean => left === NONE || right === NONE;

export function regionBeside({ pieces }: Outline, side: number): number {
  const piece = pieces[pieceOf(side)];
  return isForward(side) ? piece.left : piece.right;
}

export const liesOnAxis = (piece: Piece): boolean =>
  piece.samples.every((s) => Math.abs(piece.point(s)[1]) <= 1e-9 * piece.length) &&
  Math.abs(piece.point((piece.from + piece.to) / 2)[1]) <= 1e-9 * piece.length;

function checkAboveAxis(traces: Outline['traces']): void {
  for (const { start, middle, end, piece } of traces.flat()) {
    const below = [start, middle, end].find((point) => point[1] < -1e-9 * piece.length);
    if (!below) continue;
    throw new InputError(
      `This curve passes below the axis at ${formatPoint(below, piece.length)}. In an axisymmetric or revolved outline y is the radius: draw only the half with y >= 0.`,
      curvePath(piece.curve),
    );
  }
}

/** Curves that graze each other are joined there too, which takes a second pass. */
export function traceCurves(settings: readonly CurveSettings[], axisymmetric: boolean): Traced {
  const curves = settings.map(buildCurve);
  let network = joinCurves(curves, [], axisymmetric);
  let { traces, contacts } = traceNetwork(network);
  if (contacts.length > 0 && contacts.every(({ kind }) => kind === 'tangency')) {
    const tangencies = contacts.map(({ point }) => point);
    network = joinCurves(curves, tangencies, axisymmetric);
    ({ traces, contacts } = traceNetwork(network));
  }
  if (contacts.length > 0) throw contactError(contacts[contacts.length - 1]);
  checkClosed(network);
  return { ...network, curves, traces, loops: findLoops(network, traces), axisymmetric };
}

/** The name of the region in each face that has one. */
function nameFaces({ regions, curves }: OutlineSettings, { loops, traces }: Traced): Map<number, string> {
  const names = new Map<number, string>();
  const [faceAt, boundaries] = [faceFinder(loops, traces), new Set(curves.map(({ name }) => name))];
  regions.forEach(({ name, at }, index) => {
    const refuse = (key: string, message: string): never => {
      throw new InputError(message, ['geometry', 'regions', index, key]);
    };
    const subject = `The point ${formatPoint(at)} of region "${name}"`;
    if (boundaries.has(name)) {
      refuse(
        'name',
        `"${name}" names both the region at ${formatPoint(at)} and a boundary. Rename one of them.`,
      );
    }
    const { face, onCurve } = faceAt(at);
    if (onCurve) refuse('at', `${subject} lies on a curve. Move it inside the area to fill.`);
    if (face === OUTSIDE)
      refuse('at', `${subject} lies outside the outline. Move it inside the area to fill.`);
    const rival = names.get(face) ?? name;
    if (rival !== name) {
      refuse(
        'at',
        `${subject} is in the same area as region "${rival}". Draw a curve between them, or remove one.`,
      );
    }
    names.set(face, name);
  });
  return names;
}

export function buildOutline(geometry: OutlineSettings): Outline {
  const axisymmetric = geometry.axisymmetric === true || geometry.revolved === true;
  if (geometry.curves.length === 0)
    throw new InputError('There are no curves yet. Draw a closed outline.', ['geometry', 'curves']);
  const { traced } = geometry;
  const drawn = traced?.axisymmetric === axisymmetric ? traced : traceCurves(geometry.curves, axisymmetric);
  if (geometry.regions.length === 0)
    throw new InputError('No area is filled. Add a region, with a point inside it.', ['geometry', 'regions']);
  const { curves, loops: drawnLoops } = drawn;
  const names = nameFaces(geometry, drawn);
  const regions = [...new Set(geometry.regions.map(({ name }) => name))];
  const beside = new Int32Array(2 * drawn.pieces.length).fill(NONE);
  for (const { sides, face } of drawnLoops) {
    const name = names.get(face);
    if (name !== undefined) for (const side of sides) beside[side] = regions.indexOf(name);
  }

  const boundaries: string[] = [];
  const pieces: Border[] = [];
  const traces: (readonly Span[])[] = [];
  drawn.pieces.forEach((piece, index) => {
    const [left, right] = beside.subarray(2 * index);
    const { name } = geometry.curves[piece.curve];
    if (left === NONE && right === NONE) return;
    if (
      name === undefined &&
      (left === NONE || right === NONE) &&
      !(geometry.revolved && liesOnAxis(piece))
    ) {
      throw new InputError(
        `This curve has no name, but it is on the outside of the mesh at ${formatPoint(piece.point((piece.from + piece.to) / 2), piece.length)}. Give it a "name", or add a region on its empty side.`,
        curvePath(piece.curve),
      );
    }
    if (name !== undefined && !boundaries.includes(name)) boundaries.push(name);
    pieces.push({ ...piece, boundary: name === undefined ? NONE : boundaries.indexOf(name), left, right });
    traces.push(drawn.traces[index]);
  });
  if (axisymmetric) checkAboveAxis(traces);
  const network = { joints: drawn.joints, pieces };
  const loops = pieces.length === drawn.pieces.length ? drawnLoops : findLoops(network, traces);
  return { ...network, curves, traces, loops, regions, boundaries, axisymmetric };
}

/** The outline with its joints and pieces moved. Throws if that changes what borders what. */
export function moveOutline(outline: Outline, moved: Network<Border>): Outline {
  const { traces, contacts } = traceNetwork(moved);
  if (contacts.length > 0) {
    const { point, spans } = contacts[contacts.length - 1];
    const place = formatPoint(point, spans[0].piece.length);
    throw new InputError(`The moved curves cross at ${place}. Narrow the bounds of the shape.`, [
      'design',
      'shape',
    ]);
  }
  if (outline.axisymmetric) checkAboveAxis(traces);
  const loops = findLoops(moved, traces);
  const changed = outline.loops.find(
    ({ sides, face }, i) => loops[i]?.face !== face || loops[i].sides.join() !== sides.join(),
  );
  if (changed) {
    const [{ middle, piece }] = traces[pieceOf(changed.sides[0])];
    throw new InputError(
      `The moved curves have passed through each other near ${formatPoint(middle, piece.length)}. Narrow the bounds of the shape.`,
      ['design', 'shape'],
    );
  }
  return { ...outline, ...moved, traces, loops };
}
