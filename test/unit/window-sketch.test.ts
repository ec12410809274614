import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { surveyOf } from '../../renderer/sketch/areas.ts';
import * as edits from '../../renderer/sketch/edits.ts';
import { readEntry } from '../../renderer/sketch/entry.ts';
import {
  centreOf,
  entryOf,
  nearestFoot,
  radiusOf,
  readFigures,
  shapeOf,
} from '../../renderer/sketch/figures.ts';
import { fillings, followRegions } from '../../renderer/sketch/regions.ts';
import { snap } from '../../renderer/sketch/snapping.ts';
import { freeNames, tools } from '../../renderer/sketch/tools.ts';
import { InputError } from '../../solver/errors.ts';
import { buildOutline } from '../../solver/geometry/outline.ts';

const points = (text) => text.split(' ').map((pair) => pair.split(',').map(Number));
const read = (curves) => readFigures({ geometry: { curves } });
const box = (corners = '0,0 4,2') => tools.rectangle.draw(points(corners)).map(entryOf);
const disc = (x, y, radius) => ({ name: 'disc', circle: { center: [x, y], radius } });
const line = (text, more) => ({ name: 'line', line: points(text), ...more });
const faults = (curves, axis = false) =>
  surveyOf(read(curves), axis).faults.map(({ kind, point }) => `${kind} ${point}`);

/** A sketch that is edited as the window edits it. */
function sketch(curves = [], regions = []) {
  const own = {
    curves,
    regions,
    edit(change) {
      const before = read(own.curves);
      const after = change(before);
      own.regions = followRegions(own.regions, surveyOf(before, false), surveyOf(after, false), 'fluid');
      own.curves = after.map(entryOf);
      return own;
    },
    add: (...more) =>
      own.edit((figures) => [...figures, ...read(more).map((figure) => ({ ...figure, origin: undefined }))]),
    move: (handle, by) => own.edit((figures) => edits.moveHandles(figures, [handle], by, true)),
    at(text) {
      const survey = surveyOf(read(own.curves), false);
      return points(text).map((point) => fillings(survey, own.regions)[survey.areaAt(point)]?.name);
    },
  };
  return own;
}

describe('typed coordinates', () => {
  it.each([
    ['2, -1', { point: [2, -1] }],
    ['(2 1e-3)', { point: [2, 0.001] }],
    ['@0.2;-0.1', { point: [0.3, 0] }],
    ['2 < 90', { point: [0.1, 2.1] }],
    ['@2<-180', { point: [-1.9, 0.1] }],
    ['r=0.5', { length: 0.5 }],
    ['3', { length: 3 }],
  ])('%s', (text, entry) => expect(readEntry(text, [0.1, 0.1])).toEqual(entry));

  it('are finite or refused', () => {
    const typed = fc.string({ unit: fc.constantFrom(...'019.,-@<r e(', '1e308'), maxLength: 9 });
    fc.assert(
      fc.property(typed, fc.constantFrom([1e308, 1], undefined), (text, anchor) => {
        try {
          expect(Object.values(readEntry(text, anchor)).flat().every(Number.isFinite)).toBe(true);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe('areas', () => {
  it('marks every open end, crossing and overlap', () => {
    expect(faults([...box(), disc(1, 1, 0.5)])).toEqual([]);
    expect(faults([line('0,0 1,0 1,1')])).toEqual(['open end 0,0', 'open end 1,1']);
    expect(faults([...box(), ...box('3,1 5,3')]).sort()).toEqual(['crossing 3,2', 'crossing 4,1']);
    expect(faults([...box(), line('1,0 2,0')])).toEqual([expect.stringMatching(/^overlap/)]);
    expect(faults(box('0,-1 1,1'), true)[0]).toMatch(/^axis crossing/);
    expect(
      faults([
        { arc: points('0,0 1,0 2,0') },
        {
          line: [
            ['', 0],
            [1, 1],
          ],
        },
      ]),
    ).toEqual(['degenerate curve 0,0']);
  });

  it('fills from the outside in, in whatever order the curves come', () => {
    expect(
      sketch()
        .add(...box())
        .add(disc(1, 1, 0.5))
        .at('3,1 1,1'),
    ).toEqual(['fluid', undefined]);
    expect(
      sketch()
        .add(disc(1, 1, 0.5))
        .add(...box())
        .at('3,1 1,1'),
    ).toEqual(['fluid', undefined]);
  });

  it('keeps chosen regions as curves move, divide, open and close', () => {
    const regions = [
      { name: 'air', at: [3, 1] },
      { name: 'pin', at: [1, 1] },
    ];
    const own = sketch([...box(), disc(1, 1, 0.5)], regions).move([4, 0], [2, 0]);
    expect(own.at('1,1 3,1')).toEqual(['air', 'pin']);
    expect(own.add(line('2,0 2,2')).at('1,1 2.2,1 3,1')).toEqual(['air', 'air', 'pin']);
    expect(own.add(disc(1, 1, 0.2)).at('1,1 0.5,1')).toEqual([undefined, 'air']);
    const opened = sketch([...box(), disc(1, 1, 0.5)], regions).edit((figures) => figures.slice(1));
    expect(opened.add(line('0,0 4,0')).at('3,1 1,1')).toEqual(['air', 'pin']);
  });

  it('finds no fault just where the solver takes the outline', () => {
    const point = fc.tuple(fc.integer({ min: 0, max: 8 }), fc.integer({ min: 0, max: 8 }));
    const through = (kind, closed) =>
      fc
        .array(point, { minLength: 3, maxLength: 4 })
        .map((own) => [{ name: kind, [kind]: own, ...(closed && { closed }) }]);
    const shape = fc.oneof(
      fc.tuple(point, point).map((corners) => box(corners.join(' '))),
      fc.tuple(point, fc.constantFrom(0.3, 1, 2)).map(([[x, y], radius]) => [disc(x, y, radius)]),
      through('line', true),
      through('spline', true),
      through('bezier'),
    );
    fc.assert(
      fc.property(fc.array(shape, { minLength: 1, maxLength: 3 }), (shapes) => {
        const own = shapes.reduce((so, curves) => so.add(...curves), sketch());
        const sound = faults(own.curves).length === 0;
        if (sound) expect(buildOutline(own).regions).toEqual(['fluid']);
        else expect(() => buildOutline(own)).toThrow(InputError);
      }),
      { seed: 5, numRuns: 60 },
    );
  });
});

describe('edits', () => {
  const curved = [
    disc(1, 2, 0.7),
    { arc: points('0,0 1,2 3,1') },
    { bezier: points('0,0 1,3 2,-1 4,1') },
    line('0,0 2,0 2,1 0,3', { closed: true }),
    line('0,0 2,0 2,1'),
  ];
  const length = (figures) => figures.reduce((sum, figure) => sum + shapeOf(figure).curve.length, 0);

  it('splitting a curve, or giving it a point, leaves its shape', () => {
    fc.assert(
      fc.property(
        fc.constantFrom(...curved),
        fc.double({ min: 0.02, max: 0.98, noNaN: true }),
        (entry, s) => {
          const figures = read([entry]);
          const { curve } = shapeOf(figures[0]);
          const split = edits.splitAt(figures, curve.point(s));
          expect(split.length).toBe(entry.closed ? 1 : 2);
          for (const after of [split, edits.insertPoint(figures, nearestFoot(figures, curve.point(s)))]) {
            expect(length(after)).toBeCloseTo(curve.length, 6);
            expect(nearestFoot(after, curve.point(0.37)).gap).toBeLessThan(1e-7);
          }
        },
      ),
      { seed: 2, numRuns: 60 },
    );
  });

  it('a spline takes a point in its place', () => {
    const figures = read([{ spline: points('0,0 2,0 2,2 0,2'), closed: true }]);
    const placeOf = (near) =>
      edits
        .insertPoint(figures, nearestFoot(figures, near))[0]
        .points.findIndex((point) => !figures[0].points.includes(point));
    expect(points('1,-1 3,1 -1,1').map(placeOf)).toEqual([1, 2, 4]);
  });

  it('a crossing that is split becomes a joint', () => {
    const own = sketch([...box(), disc(4, 1, 0.6)]);
    for (const { point } of surveyOf(read(own.curves), false).faults)
      own.edit((figures) => edits.splitAt(figures, point));
    expect(faults(own.curves)).toEqual([]);
  });

  it('joined ends follow, also from the middle of a curve', () => {
    const { curves } = sketch([...box(), line('1,0 1,2')]).move([1, 1], [0, 0.4]);
    expect(curves.map((curve) => curve.line.join(' ')).slice(1)).toEqual([
      '4,0 4,2.4',
      '4,2.4 0,2',
      '0,2 0,0',
      '1,0 1,2.1',
    ]);
    expect(sketch([disc(0.1, 0, 0.2)]).move([0, 0], [0.2, 0.1]).curves).toEqual([disc(0.3, 0.1, 0.2)]);
  });

  it('an arc has the radius that it is given', () => {
    const [arc] = read([{ arc: [[1, 0], edits.arcMiddle([1, 0], [0, 1], 1), [0, 1]] }]);
    expect(Math.hypot(...centreOf(arc))).toBeLessThan(1e-11);
    expect(radiusOf(edits.withRadius(arc, 3))).toBeCloseTo(3, 9);
    expect(edits.withRadius(arc, 0.5)).toBeUndefined();
  });

  it('new names are free, and the sides of a rectangle share a number', () =>
    expect(freeNames(['top', 'left'], new Set(['left', 'top2']))).toEqual(['top3', 'left3']));
});

it.each([
  ['3.97,0.02', 'End', [4, 0]],
  ['2.03,1.97', 'Midpoint', [2, 2]],
  ['1.02,0.98', 'Centre', [1, 1]],
  ['1.48,1.02', 'Quadrant', [1.5, 1]],
  ['2.77,0.03', 'On curve', [2.8, 0]],
  ['3.13,1.97', 'On curve', [3.1, 2]],
  ['3.14,1.37', 'Aligned', [3.1, 1.4]],
  ['2.55,1.37', 'Grid', [2.6, 1.4]],
])('the cursor at %s snaps as "%s"', (cursor, kind, point) => {
  const magnets = {
    figures: read([...box(), disc(1, 1, 0.5)]),
    points: [{ point: [3.1, 0.7] }],
    pixel: 0.01,
    grid: 0.2,
  };
  expect(snap(points(cursor)[0], magnets)).toMatchObject({ kind, point });
});
