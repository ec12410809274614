import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  arc,
  bottom,
  box,
  circle,
  drawn,
  left,
  line,
  plate,
  polyline,
  right,
  top,
} from '../drawing-samples.ts';

const { PI } = Math;
const near = (value) => expect.closeTo(value, 9);

describe('repairs', () => {
  const hole = circle([50, 25], 10);
  it.each([
    [
      'a gap at a corner',
      [bottom, right, top, line([0, 50], [0, 0.05])],
      'A gap of 0.05 at (0, 0), between the LINE at line 6 and',
    ],
    ['a gap in a side', [line([0, 0], [40, 0]), line([40.1, 0], [100, 0]), right, top, left], 'A gap of 0.1'],
    ['an overshoot', [line([-0.05, 0], [100, 0]), right, top, left], 'ran 0.05 past (0, 0)'],
    [
      'a crossed corner',
      [line([-0.05, 0], [100, 0]), right, top, line([0, 50], [0, -0.05])],
      'A gap of 0.071',
    ],
    [
      'untrimmed lines',
      [
        line([-9, 0], [109, 0]),
        line([-9, 50], [109, 50]),
        line([0, -9], [0, 59]),
        line([100, -9], [100, 59]),
      ],
      'trimmed',
    ],
    ['a duplicate', [plate, line([100, 0], [0, 0])], 'repeats'],
    ['a near duplicate', [plate, line([20, 0.01], [70, -0.01])], 'repeats'],
    ['an overlap', [line([0, 0], [60, 0]), line([40, 0], [100, 0]), right, top, left], 'around (50, 0)'],
    ['an arc on its circle', [plate, arc([50, 25], 10, 300, 80)], 'repeats'],
    ['a point', [plate, line([3, 3], [3, 3])], 'no length at (3, 3)'],
    ['centre lines', [plate, line([-5, 25], [105, 25]), line([50, 10], [50, 40])], 'encloses nothing'],
    ['a thread', [plate, arc([50, 25], 12, 10, 280)], 'encloses nothing'],
    ['a bolt circle', [plate, circle([40, 25], 10, { 6: 'CENTER' })], 'centre line'],
    ['a dashed axis', [line([-9, 0], [109, 0], { 6: 'CENTER' }), right, top, left], 'trimmed'],
  ])('mend %s', (_, entities, report) => {
    const { area, lengths, notices } = drawn([...entities, hole]);
    expect(lengths).toEqual({ 0: near(300 + 20 * PI) });
    expect(area).toBeCloseTo(5000 - 100 * PI, 3);
    expect(notices.join('\n')).toContain(report);
  });

  it('close the gaps that the case allows', () => {
    expect(drawn([bottom, right, top, line([0, 50], [0, 2])], { gap: 3 }).area).toBeCloseTo(5000, 9);
    expect(() => drawn([bottom, right, top, line([0, 50], [0, 0.05])], { gap: 0 })).toThrow('gap of 0.05');
  });

  it('give back a rounded polygon from its shaken, shuffled and repeated entities', () => {
    const shake = fc.noBias(fc.integer({ min: -100, max: 100 })).map((step) => step * 1e-4);
    const side = fc.record({
      shakes: fc.array(shake, { minLength: 6, maxLength: 6 }),
      twice: fc.boolean(),
      order: fc.nat(),
    });
    fc.assert(
      fc.property(fc.array(side, { minLength: 3, maxLength: 8 }), fc.nat(359), (all, start) => {
        const step = 360 / all.length;
        const out = (degrees, radius, [x, y] = [1e3, -500]) => [
          x + radius * Math.cos((degrees * PI) / 180),
          y + radius * Math.sin((degrees * PI) / 180),
        ];
        const entities = all.map(({ shakes: [a, b, c, d, e, f], twice, order }, i) => {
          const [angle, normal] = [start + i * step, start + (i + 0.5) * step];
          const [from, to] = [angle, angle + step].map((corner) => out(normal, 5, out(corner, 40)));
          const straight = line([from[0] + a, from[1] + b], [to[0] + c, to[1] + d]);
          return {
            order,
            own: [
              arc(out(angle, 40), 5, normal - step + 10 * e, normal + 10 * f),
              straight,
              twice ? straight : [],
            ],
          };
        });
        const { area, outline } = drawn(entities.sort((a, b) => a.order - b.order).flatMap(({ own }) => own));
        const [n, half] = [all.length, PI / all.length];
        expect(outline.pieces).toHaveLength(2 * n);
        expect(area / (800 * n * Math.sin(2 * half) + 400 * n * Math.sin(half) + 25 * PI)).toBeCloseTo(1, 2);
      }),
      { seed: 1, numRuns: 40 },
    );
  });
});

describe('regions and names', () => {
  it('fills by nesting, and both sides of an inner border', () => {
    const { area, lengths } = drawn([
      plate,
      line([80, 0], [80, 50]),
      box(10, 10, 40, 40),
      box(20, 20, 30, 30),
      circle([60, 5], 5),
    ]);
    expect(area).toBeCloseTo(5000 - 900 + 100 - 25 * PI, 3);
    expect(lengths.unnamed).toBe(50);
  });

  it('cuts crossing curves if the regions are given', () => {
    const regions = [{ name: 'plate', at: [1, 1] }];
    expect(drawn([plate, circle([100, 25], 5)], { regions }).area).toBeCloseTo(5000 - 12.5 * PI, 3);
  });

  it('takes the name of a layer that is drawn over a part of the outline', () => {
    expect(drawn([plate, line([20, 0], [30, 0], { 8: 'foot' })]).lengths).toEqual({ 0: 290, foot: near(10) });
  });

  it('names the edge, stretch or loop that is nearest to a point', () => {
    const part = [
      polyline([
        [0, 0],
        [20, 0],
        [80, 0, 1],
        [80, 50],
        [0, 50],
      ]),
      polyline([
        [30, 20],
        [40, 20, 1],
        [40, 30],
        [30, 30, 1],
      ]),
    ];
    const names = [
      { name: 'outside', at: [110, 25], take: 'stretch' },
      { name: 'foot', at: [5, -1] },
      { name: 'slot', at: [35, 25], take: 'loop' },
      { name: 'bearing', at: [44, 25] },
    ];
    expect(drawn(part, { names }).lengths).toEqual({
      0: 50,
      foot: 80,
      outside: near(80 + 25 * PI),
      slot: near(20 + 5 * PI),
      bearing: near(5 * PI),
    });
    expect(() => drawn(part, { names: names.toReversed() })).toThrow('taken by the later name "slot"');
  });
});
