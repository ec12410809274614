/** What the solver makes of a sketch, carried on past the faults at which it would stop. */
import { traceNetwork } from '../../solver/geometry/contact.ts';
import { faceAt, findLoops, OUTSIDE } from '../../solver/geometry/faces.ts';
import { joinCurves } from '../../solver/geometry/joints.ts';
import {
  isForward,
  opposite,
  pieceOf,
  sidesByJoint,
  type Network,
  type Piece,
  type Span,
} from '../../solver/geometry/piece.ts';
import { distance, type Point } from '../../solver/geometry/point.ts';
import { facesBeside, oddFaces, pointInside } from '../../solver/geometry/sketch/nesting.ts';
import { shapeOf, tidy, tidyPoint, type Figure } from './figures.ts';

export interface Fault {
  readonly kind: 'open end' | 'crossing' | 'overlap' | 'degenerate curve' | 'axis crossing';
  readonly point: Point;
}

/** A walk along spans, each with the direction in which it is taken. */
export type Walk = readonly { readonly span: Span; readonly forward: boolean }[];

export interface Area {
  /** Round it, and round each island in it. */
  readonly walks: readonly Walk[];
  /** The sides of curves that go round it, by which it is known after an edit. */
  readonly rim: ReadonlySet<string>;
  readonly inside: Point;
  /** Whether it is filled if nobody says. */
  readonly odd: boolean;
  /** The position of the area beyond its rim, or -1. */
  readonly around: number;
}

export interface Survey {
  readonly areas: readonly Area[];
  readonly faults: readonly Fault[];
  /** The position of the area that a point is in; -1 outside and on a curve. */
  areaAt(point: Point): number;
}

/** Each takes a pass over the whole sketch. */
const MOST_CONTACTS = 40;

/** Without the pieces that lead nowhere. */
function closedPart(network: Network): Network {
  const loose = new Set(
    sidesByJoint(network).flatMap((sides) => (sides.length === 1 ? pieceOf(sides[0]) : [])),
  );
  return loose.size === 0
    ? network
    : closedPart({ ...network, pieces: network.pieces.filter((_, i) => !loose.has(i)) });
}

/** Curves are cut where they cross, and of two that overlap one is left out. Undefined if that does not end. */
function untangled(figures: readonly Figure[], hasAxis: boolean, faults: Fault[]): Network | undefined {
  const curves = figures.flatMap((figure) => shapeOf(figure).curve ?? []);
  const [cuts, dropped]: [Point[], Piece[]] = [[], []];
  const kept = ({ curve, from, to }: Piece): boolean =>
    from < to && !dropped.some((gone) => gone.curve === curve && gone.from <= from && to <= gone.to);
  for (let pass = 0; pass < MOST_CONTACTS; pass++) {
    const { joints, pieces } = joinCurves(curves, cuts, hasAxis);
    const network = { joints, pieces: pieces.filter(kept) };
    if (pass === 0) {
      const ends = sidesByJoint(network).flatMap((sides, joint) =>
        sides.length === 1 ? [joints[joint]] : [],
      );
      faults.push(...ends.map((point): Fault => ({ kind: 'open end', point })));
    }
    const contacts = network.pieces.length > 0 ? traceNetwork(network).contacts : [];
    if (contacts.length === 0) return network;
    for (const { kind, point, spans } of contacts) {
      const again = cuts.some((cut) => distance(cut, point) <= 1e-6 * spans[1].piece.length);
      if (kind === 'overlap' || again) dropped.push(spans[1].piece);
      else cuts.push(point);
      if (kind !== 'tangency' && !again) faults.push({ kind, point: tidyPoint(point) });
    }
  }
  return undefined;
}

export function surveyOf(figures: readonly Figure[], hasAxis: boolean): Survey {
  const sound = figures.filter((figure) => shapeOf(figure).curve);
  const faults = figures.flatMap((figure): Fault[] => {
    const { curve, spans } = shapeOf(figure);
    if (!curve) return figure.points.slice(0, 1).map((point) => ({ kind: 'degenerate curve', point }));
    const lowest = spans
      .flatMap(({ start, middle, end }) => [start, middle, end])
      .reduce((a, b) => (b[1] < a[1] ? b : a));
    return hasAxis && lowest[1] < -1e-9 * curve.length ? [{ kind: 'axis crossing', point: lowest }] : [];
  });
  const whole = sound.length > 0 ? untangled(sound, hasAxis, faults) : undefined;
  const network = whole && closedPart(whole);
  if (!network?.pieces.length) return { areas: [], faults, areaAt: () => -1 };

  const { traces } = traceNetwork(network);
  const loops = findLoops(network, traces);
  const faces = loops.flatMap(({ face }, loop) => (face === loop ? [face] : []));
  const [odd, beside] = [new Set(oddFaces(loops)), facesBeside(loops)];
  const areaAt = (point: Point): number => {
    const { face, onCurve } = faceAt(point, loops, traces);
    return onCurve || face === OUTSIDE ? -1 : faces.indexOf(face);
  };
  const walkOf = (side: number): Walk => {
    const steps = traces[pieceOf(side)].map((span) => ({ span, forward: isForward(side) }));
    return isForward(side) ? steps : steps.reverse();
  };
  const areas = faces.map((face, position): Area => {
    const own = loops.filter((loop) => loop.face === face);
    const exact = pointInside(
      own.flatMap(({ sides }) => sides),
      traces,
    );
    const rounded = [1, 2, 4].map((digits): Point => {
      const round = (value: number): number => tidy(value, Math.sqrt(loops[face].area), digits + 1);
      return [round(exact[0]), round(exact[1])];
    });
    const { sides } = loops[face];
    const originOf = (side: number): number | undefined => sound[network.pieces[pieceOf(side)].curve].origin;
    return {
      walks: own.map((loop) => loop.sides.flatMap(walkOf)),
      rim: new Set(sides.map((side) => `${originOf(side)} ${isForward(side)}`)),
      inside: rounded.find((point) => areaAt(point) === position) ?? exact,
      odd: odd.has(face),
      around: faces.indexOf(Math.min(...sides.map((side) => beside[opposite(side)]))),
    };
  });
  return { areas, faults, areaAt };
}
