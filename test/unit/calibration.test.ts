import fc from 'fast-check';
import { expect, it } from 'vitest';
import { matrix, rowsOf } from '../../solver/linalg/dense.ts';
import { calibrate, drawSample } from '../../solver/reduction/calibration.ts';

const count = 4000;
const places = Float64Array.from({ length: count }, (_, i) => (i + 0.5) / count);
const sum = (values) => values.reduce((total, value) => total + value, 0);

function train(functions, size, tolerance) {
  const importance = places.map((x) => Math.hypot(...functions.map((f) => f(x))));
  const drawn = drawSample(importance, size);
  const shares = matrix(drawn.elements.length, functions.length);
  rowsOf(shares).forEach((row, i) => row.set(functions.map((f) => f(places[drawn.elements[i]]))));
  const totals = Float64Array.from(functions, (f) => sum(places.map(f)));
  return calibrate(drawn, shares, totals, new Float64Array(functions.length).fill(tolerance));
}

const error = ({ elements, weights }, f) =>
  Math.abs(sum(weights.map((weight, i) => weight * f(places[elements[i]]))) - sum(places.map(f))) /
  sum(places.map((x) => Math.abs(f(x))));

it('meets every constraint with positive weights, dependent and empty ones too', () => {
  const wave = fc.record({ rate: fc.integer({ min: 1, max: 90 }), phase: fc.integer({ min: 0, max: 6 }) });
  fc.assert(
    fc.property(
      fc.array(wave, { minLength: 1, maxLength: 25 }),
      fc.integer({ min: 3, max: 9 }),
      (waves, digits) => {
        const functions = [
          () => 1,
          ...waves.map(
            ({ rate, phase }) =>
              (x) =>
                Math.sin(rate * x * x + phase),
          ),
        ];
        const sample = train([...functions, () => 0, (x) => 1 + functions[1](x)], 200, 10 ** -digits);
        expect(sample.elements.length).toBeLessThanOrEqual(201);
        expect(Math.min(...sample.weights)).toBeGreaterThan(0);
        for (const f of functions) expect(error(sample, f)).toBeLessThan(1.1 * 10 ** -digits);
      },
    ),
    { seed: 7, numRuns: 25 },
  );
});

it('stays accurate for a function it was not trained on', () => {
  const sample = train([() => 1, (x) => x, (x) => Math.exp(-50 * x)], 200, 1e-8);
  expect(error(sample, (x) => 1 / (1 + 100 * (x - 0.6) ** 2))).toBeLessThan(1e-3);
});

it('draws with certainty what matters most', () => {
  const importance = new Float64Array(count).fill(1).fill(1e6, 100, 105);
  const { elements, weights } = drawSample(importance, 50);
  expect([100, 101, 102, 103, 104].map((element) => weights[elements.indexOf(element)])).toEqual([
    1, 1, 1, 1, 1,
  ]);
  expect(Math.abs(elements.length - 50)).toBeLessThanOrEqual(2);
});

it('gives up when the sample is too small', () => {
  const functions = Array.from({ length: 30 }, (_, k) => (x) => Math.cos(k * Math.PI * x ** 3));
  expect(train(functions, 12, 1e-8)).toBeUndefined();
});
