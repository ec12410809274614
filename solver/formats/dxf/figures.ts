/** What each kind of entity draws, in the coordinates of its block. */
import type { Entry } from './document.ts';
import {
  added,
  crossed,
  objectSystem,
  placed,
  type Placement,
  times,
  turned,
  UP,
  type Vector,
} from './placement.ts';
import { type Control, controlledSpline, fittedSpline } from './splines.ts';

/** Each kind stays what it is under an affine map. A conic is centre + u cos t + v sin t, from t = `from`. */
export type Figure =
  | { kind: 'line'; start: Vector; end: Vector }
  | { kind: 'conic'; centre: Vector; u: Vector; v: Vector; from: number; sweep: number }
  | { kind: 'spline'; segments: Control[][] };

export function moved(figure: Figure, by: Placement): Figure {
  switch (figure.kind) {
    case 'line':
      return { ...figure, start: placed(by, figure.start), end: placed(by, figure.end) };
    case 'conic':
      return {
        ...figure,
        centre: placed(by, figure.centre),
        u: turned(by, figure.u),
        v: turned(by, figure.v),
      };
    case 'spline': {
      const move = ({ point, weight }: Control): Control => ({ point: placed(by, point), weight });
      return { ...figure, segments: figure.segments.map((controls) => controls.map(move)) };
    }
  }
}

/** Points whose box holds the figure. */
export function hull(figure: Figure): Vector[] {
  if (figure.kind === 'line') return [figure.start, figure.end];
  if (figure.kind === 'spline') return figure.segments.flat().map(({ point }) => point);
  const { centre, u, v } = figure;
  return [-1, 1].flatMap((a) => [-1, 1].map((b) => added(added(centre, u, a), v, b)));
}

export const systemOf = (entity: Entry): Placement => objectSystem(entity.vector(210, UP));

const TURN = 2 * Math.PI;
/** An arc with less of a bulge has its centre so far off that rounding outweighs its sag. */
const LEAST_BULGE = 1e-7;

/** Counter-clockwise. Angles that are equal make no arc, and those a whole turn apart make a full one. */
function sweepBetween(from: number, to: number): number {
  const turns = (to - from) / TURN;
  const whole = Math.round(turns);
  return TURN * (Math.abs(turns - whole) < 1e-7 ? Math.abs(Math.sign(whole)) : turns - Math.floor(turns));
}

function circular(entity: Entry, from: number, sweep: number): Figure[] {
  const [centre, radius] = [entity.vector(10), Math.abs(entity.number(40))];
  const arc: Figure = { kind: 'conic', centre, u: [radius, 0, 0], v: [0, radius, 0], from, sweep };
  return [moved(arc, systemOf(entity))];
}

function arc(entity: Entry): Figure[] {
  const [from, to] = [50, 51].map((code) => (entity.number(code) * Math.PI) / 180);
  return circular(entity, from % TURN, sweepBetween(from, to));
}

function ellipse(entity: Entry): Figure[] {
  const [centre, u, from] = [entity.vector(10), entity.vector(11), entity.number(41, 0)];
  const v = times(crossed(systemOf(entity).axes[2], u), entity.number(40));
  const sweep = sweepBetween(from, entity.number(42, TURN)) || TURN;
  return [{ kind: 'conic', centre, u, v, from: from % TURN, sweep }];
}

/** The bulge is the tangent of a quarter of the angle through which a segment turns. */
function segment(start: Vector, end: Vector, bulge: number): Figure {
  if (Math.abs(bulge) < LEAST_BULGE) return { kind: 'line', start, end };
  const chord = added(end, start, -1);
  const u = added(times(chord, -0.5), crossed(UP, chord), (bulge - 1 / bulge) / 4);
  const v = times(crossed(UP, u), Math.sign(bulge));
  return { kind: 'conic', centre: added(start, u, -1), u, v, from: 0, sweep: 4 * Math.atan(Math.abs(bulge)) };
}

/** A last vertex that repeats the first one only closes the polyline. */
function segments(points: readonly Vector[], bulges: readonly number[], closed: boolean): Figure[] {
  const closes = closed && points.length > 1 && points[0].join() !== points[points.length - 1].join();
  const ends = [...points.slice(1), ...points.slice(0, Number(closes || points.length === 1))];
  return ends.map((end, i) => segment(points[i], end, bulges[i]));
}

function checkCount(entity: Entry, code: number, found: number, what: string): void {
  const stated = entity.number(code, 0);
  if (stated > found)
    throw entity.fault(`announces ${stated} ${what}, but has ${found}. Export the drawing again.`);
}

function lightPolyline(entity: Entry): Figure[] {
  const [vertices, elevation] = [entity.items(10), entity.number(38, 0)];
  checkCount(entity, 90, vertices.length, 'vertices');
  const points = vertices.map((vertex): Vector => [vertex.number(10), vertex.number(20), elevation]);
  const [bulges, system] = [vertices.map((vertex) => vertex.number(42, 0)), systemOf(entity)];
  return segments(points, bulges, entity.has(1)).map((figure) => moved(figure, system));
}

/** A spline-fit polyline has the vertices of its frame beside those that are drawn, or instead of them. */
function polyline(entity: Entry): Figure[] {
  const [spatial, drawn] = [entity.has(8), entity.members.filter((vertex) => !vertex.has(16))];
  const points = (drawn.length > 0 ? drawn : entity.members).map((vertex): Vector => {
    const [x, y, z] = vertex.vector(10);
    return [x, y, spatial ? z : entity.number(30, 0)];
  });
  const bulges = drawn.map((vertex) => (spatial ? 0 : vertex.number(42, 0)));
  const degree = Math.min(entity.number(75, 6) === 5 ? 2 : 3, points.length - 1);
  const frame = points.map((point) => ({ point, weight: 1 }));
  const figures: Figure[] =
    drawn.length > 0 || points.length === 0
      ? segments(points, bulges, entity.has(1))
      : [{ kind: 'spline', segments: controlledSpline(entity, degree, frame, []) }];
  return spatial ? figures : figures.map((figure) => moved(figure, systemOf(entity)));
}

function spline(entity: Entry): Figure[] {
  const [points, weights] = [entity.items(10).map((item) => item.vector(10)), entity.numbers(41)];
  checkCount(entity, 73, points.length, 'control points');
  if (points.length === 0) return [{ kind: 'spline', segments: fittedSpline(entity) }];
  if (weights.length > 0 && weights.length !== points.length)
    throw entity.fault(
      `has ${weights.length} weights for ${points.length} control points. Export the drawing again.`,
    );
  const controls = points.map((point, i) => ({ point, weight: weights[i] ?? 1 }));
  const degree = entity.number(71, 3);
  return [{ kind: 'spline', segments: controlledSpline(entity, degree, controls, entity.numbers(40)) }];
}

const readers: Partial<Record<string, (entity: Entry) => Figure[]>> = {
  LINE: (entity) => [{ kind: 'line', start: entity.vector(10), end: entity.vector(11) }],
  CIRCLE: (entity) => circular(entity, 0, TURN),
  ARC: arc,
  ELLIPSE: ellipse,
  LWPOLYLINE: lightPolyline,
  POLYLINE: polyline,
  SPLINE: spline,
};

/** A POLYLINE may also hold a mesh of faces. */
export const isCurve = (entity: Entry): boolean =>
  entity.type in readers && !(entity.type === 'POLYLINE' && entity.has(16 | 64));

export const figuresOf = (entity: Entry): Figure[] => readers[entity.type]?.(entity) ?? [];
