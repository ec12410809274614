/** Sections and coordinate files, written out from their formulas. */
import { InputError } from '../solver/errors.ts';

export const cosines = (intervals) =>
  Array.from({ length: intervals + 1 }, (_, i) => (1 - Math.cos((Math.PI * i) / intervals)) / 2);

/** With `last` = -0.1015 the trailing edge is open. */
export const halfThickness = (x, thickness = 0.12, last = -0.1036) =>
  5 * thickness * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 + last * x ** 4);

/** Each from the nose, with the thickness laid vertically on a parabola. */
export function sides({ thickness = 0.12, camber = 0.02, open = false, stations = cosines(40) } = {}) {
  return [1, -1].map((sign) =>
    stations.map((x) => [
      x,
      4 * camber * x * (1 - x) + sign * halfThickness(x, thickness, open ? -0.1015 : -0.1036),
    ]),
  );
}

export const selig = ([upper, lower]) => [...upper.toReversed(), ...lower.slice(1)];

export const rows = (points, digits = 6, separator = ' ') =>
  points.map((point) => `${point.map((value) => value.toFixed(digits)).join(separator)}\n`).join('');

export const datFile = (options = {}) => `Sample\n${rows(selig(sides(options)))}`;

export function refusal(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('It was accepted');
}

/** How far a point is from a section's surface. */
export function distanceTo({ surface, nose, ends }, [x, y]) {
  const gap = (t) => Math.hypot(surface.point(t)[0] - x, surface.point(t)[1] - y);
  const onSide = ([from, to]) => {
    for (let round = 0; round < 12; round++) {
      const step = (to - from) / 10;
      const gaps = Array.from({ length: 11 }, (_, i) => gap(from + i * step));
      const best = gaps.indexOf(Math.min(...gaps));
      [from, to] = [from + Math.max(0, best - 1) * step, from + Math.min(10, best + 1) * step];
    }
    return gap(from);
  };
  return Math.min(onSide([ends.upper, nose]), onSide([nose, ends.lower]));
}
