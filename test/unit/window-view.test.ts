import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { plotData } from '../../renderer/chart/options.ts';
import { historyPlot } from '../../renderer/chart/traces.ts';
import type { Bounds, Point } from '../../renderer/viewport/bounds.ts';
import { clipMatrix, fitted, panned, toScreen, zoomed } from '../../renderer/viewport/camera.ts';
import { colourScale, ticksOf } from '../../renderer/viewport/colour-scale.ts';
import { departedOutline } from '../../renderer/viewport/departure.ts';
import { tessellate } from '../../renderer/viewport/tessellation.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { IterationRecord } from '../../solver/process/protocol.ts';

const seeded = { seed: 1, numRuns: 200 };
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

describe('the camera', () => {
  const size = { width: 600, height: 400 };
  const domain: Bounds = { low: [100, -1], high: [104, 1] };
  const poses = fc
    .record({ turn: between(-3, 3), tilt: between(0, 1.4) })
    .map((angles) => fitted(angles, size, domain, 0.8));
  const points: fc.Arbitrary<Point> = fc.tuple(between(100, 104), between(-1, 1));

  it('keeps the point under the cursor while it zooms, and follows a drag', () => {
    fc.assert(
      fc.property(poses, points, between(0.2, 5), (pose, point, factor) => {
        const [x, y] = toScreen(pose, size, point);
        expect(toScreen(zoomed(pose, size, [x, y], factor, domain), size, point)).toEqual(near([x, y]));
        expect(toScreen(panned(pose, 30, -7), size, point)).toEqual(near([x + 30, y - 7]));
      }),
      seeded,
    );
  });

  it('gives the graphics card the view that the labels have', () => {
    fc.assert(
      fc.property(poses, points, (pose, [x, y]) => {
        const matrix = clipMatrix(pose, size, { origin: [102, 0], unit: 4 });
        const [u, v] = [0, 1].map(
          (row) => (matrix[row] * (x - 102) + matrix[4 + row] * y) / 4 + matrix[12 + row],
        );
        expect(toScreen(pose, size, [x, y])).toEqual(near([300 * (1 + u), 200 * (1 - v)]));
      }),
      seeded,
    );
  });
});

describe('the colour scale', () => {
  const ramp = (from: number, to: number) =>
    Float64Array.from({ length: 1001 }, (_, at) => from + ((to - from) * at) / 1000);

  it('spans a smooth field, and is centred on zero for a signed one', () => {
    expect(colourScale(ramp(2, 5), true)).toMatchObject({ low: 2, high: 5, diverging: false });
    expect(colourScale(ramp(-3, 4), true)).toMatchObject({ low: -4, high: 4, diverging: true });
  });

  it('clips a lone peak only on request, and still reports it', () => {
    const peaked = ramp(0, 1).with(500, 80).with(3, NaN);
    expect(colourScale(peaked, true)).toMatchObject({ low: 0, high: expect.closeTo(1, 1), most: 80 });
    expect(colourScale(peaked, false)).toMatchObject({ low: 0, high: 80 });
  });

  it('has ticks that say the value where they stand, for any range', () => {
    fc.assert(
      fc.property(
        between(-1, 1),
        between(-8, 1),
        fc.integer({ min: -12, max: 12 }),
        (start, width, power) => {
          const scale = colourScale(ramp(start * 10 ** power, (start + 10 ** width) * 10 ** power), false);
          const ticks = ticksOf(scale);
          expect(ticks.length).toBeGreaterThanOrEqual(2);
          for (const { fraction, label } of ticks) {
            expect((Number(label) - scale.low) / (scale.high - scale.low)).toBeCloseTo(fraction, 4);
          }
        },
      ),
      seeded,
    );
  });
});

it('covers a curved element with triangles that face the same way', () => {
  // By Archimedes, a parabolic segment has two thirds of the area of its box.
  const nodes = Float64Array.of(0, 0, 1, 0, 0, 1, 0.5, -0.15, 0.5, 0.5, 0, 0.5);
  const mesh = { nodes, elements: Int32Array.of(0, 1, 2, 3, 4, 5), elementRegion: Int32Array.of(0) } as Mesh;
  const { positions, indices } = tessellate(mesh, { origin: [0, 0], unit: 1 });
  const areas = Array.from({ length: indices.length / 3 }, (_, triangle) => {
    const [a, b, c] = [0, 1, 2].map((corner) => positions.subarray(3 * indices[3 * triangle + corner]));
    return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  });
  expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(0.5 + (2 / 3) * 0.15, 3);
  expect(Math.min(...areas)).toBeGreaterThanOrEqual(-1e-7);
});

describe('the starting outline', () => {
  function ring(facets: number, radius: (angle: number) => number) {
    const angles = Array.from({ length: facets }, (_, facet) => [facet, facet + 1, facet + 0.5])
      .flat()
      .map((at) => (2 * Math.PI * at) / facets);
    return Float64Array.from(
      angles.flatMap((angle) => [radius(angle) * Math.cos(angle), radius(angle) * Math.sin(angle)]),
    );
  }
  const circle = ring(20, () => 1);

  it('is not drawn where only the mesh has changed', () => {
    expect(
      departedOutline(
        circle,
        ring(33, () => 1),
      ),
    ).toHaveLength(0);
  });

  it('is drawn where the shape has moved', () => {
    const raised = ring(40, (angle) => 1 + 0.1 * Math.max(0, Math.sin(angle)));
    expect(departedOutline(circle, raised)).toEqual(circle.slice(0, circle.length / 2));
  });
});

it('plots rejected steps and violations only for a run that has them', () => {
  const record = (iteration: number, violation: number, accepted = true) =>
    ({ iteration, objective: 5, violation, accepted }) as IterationRecord;
  expect(plotData(historyPlot([record(0, 0), record(1, 1e-9)], 'iteration'))).toEqual([
    [0, 1],
    [5, 5],
  ]);
  expect(plotData(historyPlot([record(0, 0.01), record(1, 0, false)], 'iteration')).slice(2)).toEqual([
    [null, 5],
    [-2, -16],
  ]);
});
