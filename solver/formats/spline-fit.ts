/** A cubic B-spline with few control points through a dense row of points. */
import {
  clamp,
  distance,
  dot,
  intervalOf,
  minus,
  plus,
  rounding,
  scaled,
  turn,
  unit,
  type Point,
} from '../geometry/point.ts';
import { basisAt, type CubicBSpline } from './cubic-spline.ts';

/** The greatest error, as a share of the curve's length. */
const closeness = 1e-5;
/** The same as a share of the span it lies in. That bounds the error in slope, which a peak stress follows. */
const fairness = 1e-4;
/** A span takes at least so many intervals of the row, or nothing would hold it between them. */
const leastIntervals = 4;
/** In radians. A closed row with less of a corner than this closes smoothly. */
const seamAngle = 0.02;

/** The direction in which the parabola through three points leaves the first. */
function departure([first, second, third]: readonly Point[]): Point {
  const ratio = 1 + distance(second, third) / distance(first, second);
  return unit(plus(scaled(minus(second, first), ratio), minus(third, first), -1 / ratio));
}

function endDirections(points: readonly Point[]): Point[] {
  const [out, back] = [points, points.slice(-3).reverse()].map(departure);
  const closed = distance(points[0], points[points.length - 1]) === 0;
  if (!closed || Math.abs(turn(out, scaled(back, -1))) > seamAngle) return [out, back];
  return [unit(minus(out, back)), unit(minus(back, out))];
}

/**
 * Least squares with both ends and their directions held. The normal equations of B-splines are well conditioned
 * whatever the breaks (de Boor, 1973), so Gauss-Seidel sweeps solve them.
 */
function leastSquares(points: readonly Point[], parameters: number[], breaks: number[]): Point[] {
  const last = breaks.length + 1;
  const rows = Array.from({ length: last + 1 }, () => ({ band: new Float64Array(7), x: 0, y: 0 }));
  points.forEach(([x, y], sample) => {
    const { span, values } = basisAt(breaks, parameters[sample]);
    values.forEach((value, i) => {
      const row = rows[span + i];
      row.x += value * x;
      row.y += value * y;
      for (let j = 0; j < 4; j++) row.band[3 + j - i] += value * values[j];
    });
  });
  const [out, back] = endDirections(points);
  const controls = rows.map((_, i) => points[i < last ? 0 : points.length - 1]);
  for (let sweep = 0; sweep < 150; sweep++) {
    for (let i = 1; i < last; i++) {
      let { x, y } = rows[i];
      const { band } = rows[i];
      for (let j = Math.max(0, i - 3); j <= Math.min(last, i + 3); j++) {
        if (j === i) continue;
        x -= band[3 + j - i] * controls[j][0];
        y -= band[3 + j - i] * controls[j][1];
      }
      controls[i] = [x / band[3], y / band[3]];
      if (i > 1 && i < last - 1) continue;
      const [end, along] = i === 1 ? [controls[0], out] : [controls[last], back];
      controls[i] = plus(end, along, dot(minus(controls[i], end), along));
    }
  }
  return controls;
}

/** Fits, and moves each point's parameter to its foot on the curve, in turn (Hoschek, 1988). */
function fitBetween(
  points: readonly Point[],
  reach: number[],
  breaks: number[],
): { controls: Point[]; errors: number[] } {
  const last = points.length - 1;
  const along = points.map((_, i) => unit(minus(points[Math.min(last, i + 1)], points[Math.max(0, i - 1)])));
  let parameters = reach;
  let controls: Point[] = [];
  const miss = (i: number): Point => {
    const { span, values } = basisAt(breaks, parameters[i]);
    return values.reduce((rest, value, j) => plus(rest, controls[span + j], -value), points[i]);
  };
  for (let pass = 0; pass < 4; pass++) {
    if (pass < 3) controls = leastSquares(points, parameters, breaks);
    parameters = parameters.map((t, i) => clamp(t + dot(miss(i), along[i]), 0, reach[last]));
  }
  return { controls, errors: points.map((_, i) => Math.hypot(...miss(i))) };
}

/** New cuts that give every span the same error, which goes with the fourth power of its length (de Boor, 1973). */
function spread(cuts: number[], excesses: number[]): number[] {
  const totals = [0];
  excesses.forEach((excess, span) => {
    const most = (cuts[span + 1] - cuts[span]) / leastIntervals;
    totals.push(totals[span] + Math.min(most, clamp(excess ** 0.25, 0.7, 3)));
  });
  const [total, end] = [totals[excesses.length], cuts[excesses.length]];
  const count = Math.max(Math.ceil(1.04 * excesses.length), Math.ceil(total));
  const next = [0];
  for (let part = 1; part < count; part++) {
    const span = intervalOf(totals, (total * part) / count);
    const within = ((total * part) / count - totals[span]) / (totals[span + 1] - totals[span]);
    const cut = Math.round(cuts[span] + within * (cuts[span + 1] - cuts[span]));
    if (Math.min(cut - next[next.length - 1], end - cut) >= leastIntervals) next.push(cut);
  }
  return [...next, end];
}

/**
 * `slack` is how far each point may itself be from the true curve. `error` is the greatest distance from a point to
 * the spline, whose parameter runs from 0 to 1.
 */
export function fitSpline(
  row: readonly Point[],
  slack: (point: number) => number,
): CubicBSpline & { error: number } {
  const [origin, last] = [row[0], row.length - 1];
  const points = row.map((point) => minus(point, origin));
  const reach = [0];
  for (let i = 0; i < last; i++) reach.push(reach[i] + distance(points[i], points[i + 1]));
  const length = reach[last];
  let best: (CubicBSpline & { errors: number[]; excess: number }) | undefined;
  for (let cuts = [0, last], round = 0; ; round++) {
    const breaks = cuts.map((cut) => reach[cut]);
    const { controls, errors } = fitBetween(points, reach, breaks);
    const excesses = cuts.slice(1).map((end, span) => {
      const tolerance = clamp(
        fairness * (breaks[span + 1] - breaks[span]),
        (closeness / 100) * length,
        closeness * length,
      );
      return errors
        .slice(cuts[span], end + 1)
        .reduce(
          (most, error, i) => Math.max(most, error / (tolerance + rounding(origin) + slack(cuts[span] + i))),
          0,
        );
    });
    const excess = Math.max(...excesses);
    if (!best || excess < best.excess) best = { breaks, controls, errors, excess };
    const next = spread(cuts, excesses);
    if (excess <= 1 || round === 30 || next.join() === cuts.join()) break;
    cuts = next;
  }
  return {
    breaks: best.breaks.map((t) => t / length),
    controls: best.controls.map((control) => plus(origin, control)).with(-1, row[last]),
    error: best.errors.reduce((a, b) => Math.max(a, b)),
  };
}
