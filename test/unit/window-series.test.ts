import { describe, expect, it } from 'vitest';
import { thinned } from '../../renderer/chart/graph.ts';
import { layOut } from '../../renderer/chart/layout.ts';
import { gridGraphs, spreadGraphs } from '../../renderer/chart/run-graphs.ts';
import { peakOf, spectrumOf } from '../../renderer/chart/spectrum.ts';
import { changingOutputs, historyGraph, spectrumGraphs } from '../../renderer/chart/time-graphs.ts';
import { spreadsOf } from '../../renderer/results/figures.ts';
import { extended, nearestFrame, played } from '../../renderer/results/timeline.ts';
import { nameVariables } from '../../renderer/results/variables.ts';
import { Reel } from '../../renderer/state/reel.ts';
import { scaleOver } from '../../renderer/viewport/colour-scale.ts';
import { curveOf, reframed, stretchesOf, valueAt } from '../../renderer/viewport/interval/curves.ts';
import { scalarsOf, withOwnNames } from '../../renderer/viewport/scalars.ts';
import { Spans } from '../../renderer/viewport/spans.ts';

const field = (name, ...values) => ({ name, components: 1, values: Float64Array.from(values) });
const momentsOf = (times, outputs) => times.map((time, step) => ({ step, time, outputs: outputs(time) }));
const evenly = (count, end) => Array.from({ length: count + 1 }, (_, n) => (end * n) / count);

describe('a spectrum', () => {
  const wave = (t) => 5 + 0.7 * Math.sin(2 * Math.PI * 1.37 * t + 1) + 0.2 * Math.cos(2 * Math.PI * 4 * t);

  it.each([
    ['equal', evenly(1000, 10)],
    ['unequal', evenly(2000, 1).map((s) => 3 + 5 * s + 5 * s * s)],
  ])('finds the frequencies and amplitudes of sines at %s steps', (_, times) => {
    const spectrum = spectrumOf(times.map((t) => [t, wave(t)]));
    expect(peakOf(spectrum)).toEqual([expect.closeTo(1.37, 3), expect.closeTo(0.7, 2)]);
    expect(peakOf(spectrum.filter(([f]) => f > 3))).toEqual([expect.closeTo(4, 3), expect.closeTo(0.2, 2)]);
    expect(spectrum[0][1]).toBeLessThan(1e-12);
  });

  it('needs some steps, and has no peak for a constant', () => {
    expect(spectrumGraphs(momentsOf([0, 1, 2], wave), 'a')).toEqual([]);
    const [{ xRange, curves }] = spectrumGraphs(
      momentsOf(evenly(20, 1), () => ({ a: 0 })),
      'a',
    );
    expect([xRange, curves[0].title]).toEqual([[0, 10], '']);
  });
});

describe('a history', () => {
  it('leaves out what is conserved', () => {
    const moments = momentsOf([0, 1, 2], (t) => ({ mass: 1 + 1e-14 * t, heat: t }));
    expect(changingOutputs(moments)).toEqual(['heat']);
    expect(changingOutputs(moments.slice(0, 1))).toEqual(['mass', 'heat']);
  });

  it('keeps its spikes and gaps when it is thinned', () => {
    const moments = momentsOf(evenly(20_000, 2), (t) => ({ a: t === 1 ? 9 : t === 1.5 ? NaN : Math.sin(t) }));
    const { curves, toPixel, fromPixel } = layOut(historyGraph(moments, 'a'), 400, 200);
    expect(curves[0].path).toContain(
      toPixel([1, 9])
        .map((at) => at.toFixed(1))
        .join(),
    );
    expect(curves[0].path.match(/M/g)).toHaveLength(2);
    expect(curves[0].path.split('L').length).toBeLessThan(1600);
    expect(fromPixel(toPixel([0.3, 0])[0])).toBeCloseTo(0.3, 12);
    expect(thinned([])).toEqual([]);
  });
});

describe('a timeline', () => {
  const moments = momentsOf([0, 0.5, 1, 1.5, 2], () => ({}));
  const two = extended(extended(undefined, 0, moments.slice(0, 1)), 1, moments.slice(1, 3));

  it('grows by the next frame only, and begins anew at the first', () => {
    expect(two).toEqual({
      moments: moments.slice(0, 3),
      frames: [
        { step: 0, time: 0 },
        { step: 2, time: 1 },
      ],
    });
    expect(extended(two, 1, moments.slice(1, 3))).toBe(two);
    expect(extended(two, 3, moments.slice(3))).toBeUndefined();
    expect(extended(two, 0, moments.slice(0, 1)).frames).toHaveLength(1);
    expect([-1, 0.4, 0.6, 7].map((time) => nearestFrame(two, time))).toEqual([0, 0, 1, 1]);
  });

  it('is played through its last frame', () => {
    expect(played(0, 4, 800, false)).toBe(400);
    expect(played(0, 0.5, 3, false)).toBe(2);
    expect([played(790, 1, 800, true), played(799, 1, 800, true), played(799, 1, 800, false)]).toEqual([
      799, 0, 800,
    ]);
  });

  it('fetches each frame once, those ahead first, and again after a failure', async () => {
    const asked = [];
    const reel = new Reel(async (frame) => {
      if (asked.push(frame) === 11) throw new Error('Lost');
      return { frame };
    });
    expect(await reel.show(13)).toEqual({ frame: 13 });
    await reel.extendTo(16);
    expect(asked).toEqual([13, 0, 2, 4, 6, 8, 10, 12, 14, 15, 1]);
    await reel.extendTo(16);
    expect([asked.length, reel.surveyed.value.length]).toEqual([17, 16]);
  });

  it('has one range, which neither a uniform frame nor rounding widens', () => {
    const frames = [field('u', 0, 0), field('u', -1e-9, 1e-9), field('u', 0, 0.2), field('u', 0.1, 0.3)];
    const [spans, [scalar]] = [new Spans(), scalarsOf(frames.slice(0, 1))];
    const designs = frames.map((own) => ({ fields: [own] }));
    const scale = scaleOver(spans.over(scalar, designs, false));
    expect(scale).toMatchObject({ low: -1e-9, high: 0.3, diverging: false });
    expect(scaleOver(spans.over(scalar, [{ fields: [field('u', 0.1, 0.2)] }, {}], false))).toEqual(scale);
  });
});

describe('an interval', () => {
  const nodes = Float64Array.of(-1, 0, 0.5, 2, -0.5, 0.25, 1.25);
  const mesh = {
    nodes,
    elements: Int32Array.of(0, 1, 4, 1, 2, 5, 2, 3, 6),
    elementRegion: Int32Array.of(0, 0, 1),
    regions: ['a', 'b'],
  };
  const exact = (x) => 3 * x * x - x + 2;
  const line = { mesh, values: nodes.map(exact) };

  it('is drawn and read on its quadratics', () => {
    const points = curveOf(line, [-0.2, 0.7]);
    expect([points[0][0], points.at(-1)[0], points.length > 600]).toEqual([-0.2, 0.7, true]);
    expect(Math.max(...points.map(([x, value]) => Math.abs(value - exact(x))))).toBeLessThan(1e-14);
    for (const x of [-1, 0.1, 0.5, 2]) expect(valueAt(line, x)).toBeCloseTo(exact(x), 13);
    expect([valueAt(line, 2.1), curveOf(line, [3, 4])]).toEqual([NaN, []]);
  });

  it('shows a field only in its own regions', () => {
    const drawn = curveOf({ ...line, over: ['b'] }, [-1, 2]).filter(([, value]) => Number.isFinite(value));
    expect([drawn[0][0], drawn.at(-1)[0]]).toEqual([0.5, 2]);
    expect(stretchesOf(mesh)).toEqual([
      { name: 'a', range: [-1, 0.5] },
      { name: 'b', range: [0.5, 2] },
    ]);
  });

  it('zooms about a point, and never leaves the mesh', () => {
    expect(reframed([0, 4], [0, 4], { factor: 0.5, about: 1 })).toEqual([0.5, 2.5]);
    expect(reframed([1, 2], [0, 4], { shift: 9 })).toEqual([3, 4]);
    expect(reframed([1, 2], [0, 4], { factor: 100 })).toEqual([0, 4]);
    expect(reframed([1, 2], [0, 4], { factor: 0 })[1]).toBeGreaterThan(1);
  });
});

describe('the results of fields and of uncertainty', () => {
  it("keeps the user's names", () => {
    const settings = {
      physics: { kind: 'equations', fields: { u: {}, U: {} } },
      design: { fields: { s1: {} } },
    };
    const fields = withOwnNames(
      ['u', 'U', 'hot.s1', 'heatFlux'].map((name) => field(name)),
      settings,
    );
    expect(scalarsOf(fields).map(({ title }) => title)).toEqual(['u', 'U', 'hot: s1', 'Heat flux']);
  });

  it('finds the parameters behind the coefficients of fields, stored or not', () => {
    const design = { shape: [{ kind: 'bumps', on: 'wall', count: 1 }], fields: { z: {} }, vary: ['nu'] };
    for (const values of [
      [1, 2],
      [1, 7, 8, 9, 2],
    ]) {
      const listed = nameVariables({ design }, values).filter(({ ofField }) => !ofField);
      expect(listed.map(({ name, value }) => [name, value])).toEqual([
        ['wall 1', 1],
        ['nu', 2],
      ]);
    }
  });

  it('gives each output its mean and deviation', () => {
    const outputs = {
      cd: 1,
      'mean(cd)': 2,
      'deviation(cd)': 0.5,
      area: 3,
      'mean(area)': 3,
      'deviation(area)': 0,
    };
    const history = [{ iteration: 0, outputs, grid: { nodes: 9, solved: 3, error: 0 } }];
    const values = (graphs) => graphs.map(({ curves }) => curves.map(({ points }) => points[0][1]));
    expect(spreadsOf(outputs)[0]).toEqual({ name: 'cd', nominal: 1, mean: 2, deviation: 0.5 });
    expect(spreadsOf({ cd: 1 })).toEqual([]);
    expect(values(spreadGraphs(history))).toEqual([[1, 2, 2.5, 1.5]]);
    expect(values(gridGraphs(history))).toEqual([[3, 9]]);
  });
});
