import { expect } from 'vitest';
import { momentsOf } from './time-cases.ts';

export const sliced = (settings, parareal = {}) => ({ ...settings, time: { ...settings.time, parareal } });

/** The greatest difference of two histories of the case's outputs, each over its greatest size. `b` may have finer steps. */
export function apart(a, b, names = ['y', 'drag', 'wake', 'pressure', 'tip', 'hold']) {
  const [own, all] = [a, b].map(momentsOf);
  const other = all.filter((_, n) => n % ((all.length - 1) / (own.length - 1)) === 0);
  expect(own.map(({ time }) => time)).toEqual(other.map(({ time }) => expect.closeTo(time, 12)));
  const greatest = (read) => Math.max(...other.map((moment, n) => Math.abs(read(moment.outputs, n))));
  const errors = names
    .filter((name) => name in own[0].outputs)
    .map(
      (name) =>
        greatest((outputs, n) => outputs[name] - own[n].outputs[name]) / greatest((outputs) => outputs[name]),
    );
  expect(errors).not.toEqual([]);
  return Math.max(...errors);
}

/** u = 2 + 3 sin(2 pi (x - t)) has rank two about its mean: each mode holds half of a mean square of 4.5. */
export const travellingWave = (geometry, mesh) => ({
  name: 'Travelling wave',
  geometry,
  mesh,
  physics: { kind: 'equations', fields: { u: { source: '-6*pi*cos(2*pi*(x - t))' } } },
  time: { end: 2, steps: 80, frames: 40, scheme: 'dirk3', initial: { u: '2 + 3*sin(2*pi*x)' } },
  outputs: { y: { integral: 'u^2' } },
});
