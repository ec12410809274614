/** Splines in space, as their Bézier segments. */
import type { Entry } from './document.ts';
import { added, normalized, times, type Vector, ZERO } from './placement.ts';

export interface Control {
  readonly point: Vector;
  readonly weight: number;
}

const HIGHEST_DEGREE = 64;
const WIDEST_WEIGHTS = 1e6;

function mixed(a: Control, b: Control, fraction: number): Control {
  const weight = (1 - fraction) * a.weight + fraction * b.weight;
  return { point: added(a.point, added(b.point, a.point, -1), (fraction * b.weight) / weight), weight };
}

/** Each Bézier point is a value of the blossom at the ends of its span (Ramshaw, 1987). */
function segmentsOf(degree: number, knots: readonly number[], controls: readonly Control[]): Control[][] {
  const spans = [...controls.keys()].filter((span) => span >= degree && knots[span + 1] > knots[span]);
  return spans.map((span) =>
    Array.from({ length: degree + 1 }, (_, ends) => {
      const points = controls.slice(span - degree, span + 1);
      for (let level = 1; level <= degree; level++) {
        const t = knots[level <= ends ? span + 1 : span];
        for (let i = degree; i >= level; i--) {
          const [low, high] = [knots[span - degree + i], knots[span + i - level + 1]];
          points[i] = mixed(points[i - 1], points[i], (t - low) / (high - low));
        }
      }
      return points[degree];
    }),
  );
}

/** A closed spline may list each control point once, with one knot more. With no knots it is uniform. */
export function controlledSpline(
  entity: Entry,
  degree: number,
  controls: readonly Control[],
  written: readonly number[],
): Control[][] {
  const count = controls.length;
  const wraps = entity.has(entity.type === 'SPLINE' ? 3 : 1) && [0, count + 1].includes(written.length);
  const refuse = (cause: string): never => {
    throw entity.fault(`${cause}. Rebuild the spline, or export the drawing again.`);
  };
  if (!Number.isInteger(degree) || degree < 1 || degree > HIGHEST_DEGREE)
    refuse(`has degree ${degree}, and not one from 1 to ${HIGHEST_DEGREE}`);
  if (count <= degree - Number(wraps)) refuse(`has ${count} control points, too few for degree ${degree}`);
  const weights = controls.map(({ weight }) => weight).sort((a, b) => a - b);
  if (!(weights[0] > 1e-20 && weights[0] * WIDEST_WEIGHTS >= weights[count - 1]))
    refuse(
      `has weights from ${weights[0]} to ${weights[count - 1]}, which must be positive and of like size`,
    );

  const all = wraps ? [...controls, ...controls.slice(0, degree)] : controls;
  const knot = (i: number): number => {
    if (written.length === 0) return wraps ? i : Math.min(Math.max(i, 0), count - degree);
    const laps = Math.floor(i / count);
    return written[i - laps * count] + laps * (written[count] - written[0]);
  };
  const needed = all.length + degree + 1;
  const knots =
    wraps || written.length === 0 ? Array.from({ length: needed }, (_, i) => knot(i - degree)) : written;
  if (knots.length !== needed)
    refuse(`has ${knots.length} knots, where ${count} control points of degree ${degree} need ${needed}`);
  const noise = 1e-10 * Math.abs(knots[needed - 1] - knots[0]);
  if (knots.some((value, i) => value < knots[i - 1] - noise))
    refuse('has knots that are not in ascending order');
  // Knots that differ by rounding alone are one knot, repeated.
  let reached = -Infinity;
  const ascending = knots.map((value) => (reached = value > reached + noise ? value : reached));
  return segmentsOf(degree, ascending, all);
}

/**
 * The C2 cubic in chord length through the fit points. An open end has its given tangent, or no curvature. The
 * equations for the velocities are diagonally dominant by a factor 2, so each Gauss-Seidel sweep halves the error.
 */
export function fittedSpline(entity: Entry): Control[][] {
  const fits = entity.items(11).map((item) => item.vector(11));
  const closed = entity.has(3);
  const chord = (a: Vector, b: Vector): number => Math.hypot(...added(a, b, -1));
  const points = [...fits, ...fits.slice(0, Number(closed))].filter(
    (point, i, all) => i === 0 || chord(point, all[i - 1]) > 1e-12 * Math.hypot(...point),
  );
  const last = points.length - 1;
  if (last < 0) throw entity.fault('has neither control points nor fit points. Export the drawing again.');
  const steps = points.slice(1).map((point, i) => chord(point, points[i]));
  const slopes = steps.map((step, i) => times(added(points[i + 1], points[i], -1), 1 / step));
  const tangents = [12, 13].map((code) => entity.vector(code, ZERO));
  const velocities = points.map(() => ZERO);
  const pull = (span: number, far: number): Vector => added(times(slopes[span], 1.5), velocities[far], -0.5);
  for (let sweep = 0; sweep < 60 && last > 0; sweep++) {
    for (let i = 0; i <= last; i++) {
      const [before, after] = [(i + last - 1) % last, i % last];
      const [back, ahead] = [pull(before, before), pull(after, after + 1)];
      const tangent = tangents[Math.sign(i)];
      if (closed || after > 0)
        velocities[i] = added(back, added(ahead, back, -1), steps[before] / (steps[before] + steps[after]));
      else velocities[i] = Math.hypot(...tangent) > 0 ? normalized(tangent) : i === 0 ? ahead : back;
    }
  }
  return steps.map((step, i) =>
    [
      points[i],
      added(points[i], velocities[i], step / 3),
      added(points[i + 1], velocities[i + 1], -step / 3),
      points[i + 1],
    ].map((point) => ({ point, weight: 1 })),
  );
}
