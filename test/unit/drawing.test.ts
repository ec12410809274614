import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import {
  arc,
  at,
  bottom,
  box,
  circle,
  drawn,
  dxf,
  dxfTags,
  entity,
  insert,
  line,
  plate,
  polyline,
  right,
  spline,
  top,
} from '../drawing-samples.ts';

const { PI, SQRT1_2 } = Math;
const near = (value, digits = 9) => expect.closeTo(value, digits);
const flipped = { 210: 0, 220: 0, 230: -1 };
const vertex = (point, more) => entity('VERTEX', at(10, point), more);
const fitted = (points, more) =>
  entity(
    'SPLINE',
    points.flatMap((point) => at(11, point)),
    more,
  );
const square = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
  [1, 0],
];
const diamond = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

describe('entities', () => {
  it.each([
    [
      'bulges',
      [
        polyline([
          [0, 0],
          [4, 0, 1],
          [4, 2],
          [0, 2, -0.5],
        ]),
      ],
      8 + PI + 5 * Math.atan(0.5),
      8 + PI / 2 - (25 / 8) * Math.atan(0.5) + 0.75,
    ],
    [
      'an arc seen from below',
      [arc([-1, 0], 1, 90, 270, flipped), line([1, -1], [1, 1]), box(-3, -2, 1.5, 2, { 60: 1 })],
      2 + PI,
      PI / 2,
    ],
    [
      'an ellipse',
      [entity('ELLIPSE', [...at(10, [5, 5]), ...at(11, [1.2, 1.6]), [40, 0.5]])],
      9.688448220547675,
      2 * PI,
    ],
    [
      'a rational spline',
      [
        spline(
          2,
          square,
          [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
          square.map((_, i) => (i % 2 ? SQRT1_2 : 1)),
        ),
      ],
      2 * PI,
      PI,
    ],
    ['a spline of degree 1', [spline(1, square, [])], 8, 4],
    [
      'a spline with kinks',
      [
        spline(
          2,
          [
            [0, 0],
            [1, 0],
            [2, 0],
            [1, 2],
            [0, 0],
          ],
          [0, 0, 0, 1, 1, 2, 2, 2],
        ),
      ],
      2 + 2.957885715089195,
      4 / 3,
    ],
    ['a periodic spline', [spline(2, diamond, [0, 1, 2, 3, 4], [], { 70: 3 })], 4.591174298785276, 5 / 3],
    [
      'a polyline with only its frame',
      [
        entity('POLYLINE', [
          [70, 5],
          [75, 5],
        ]),
        ...diamond.map((point) => vertex(point, { 70: 16 })),
      ],
      4.591174298785276,
      5 / 3,
    ],
    [
      'a spline-fit polyline',
      [
        entity('POLYLINE', [[70, 5]]),
        vertex([9, 9], { 70: 16 }),
        ...diamond.map((point) => vertex(point, { 70: 8 })),
      ],
      4 * Math.SQRT2,
      2,
    ],
    [
      'fit points with tangents',
      [
        fitted(
          [
            [0, 0],
            [3, 0],
          ],
          { 12: 0, 22: 1, 13: 0, 23: -1 },
        ),
        line([0, 0], [3, 0]),
      ],
      undefined,
      1.8,
    ],
    ['closed fit points', [fitted(diamond, { 70: 1 })], undefined, 3.05],
    ['a sketch in the x-z plane', [circle([1, 2, 3], 1, { 210: 0, 220: 1, 230: 0 })], 2 * PI, PI],
  ])('are exact: %s', (_, entities, length, area) => {
    const result = drawn(entities);
    if (length) expect(result.lengths).toEqual({ 0: near(length) });
    expect(result.area).toBeCloseTo(area, 5);
  });

  it('are placed by nested, scaled, mirrored and turned blocks, on the layer of their insert', () => {
    const blocks = {
      Hole: [circle([1, 0], 1), entity('ATTDEF', [])],
      Pair: [insert('hole', [0, 0], { 41: -2, 70: 2, 44: 10 }), box(-5, -3, 12, 3, { 8: 'RIM' })],
    };
    const { outline, lengths, area, notices } = drawn(
      dxf([insert('Pair', [100, 0], { 8: 'holes', 50: 90 })], { blocks, layers: { Rim: {} } }),
    );
    expect(lengths).toEqual({ holes: near(2 * 9.688448220547675), Rim: near(46) });
    expect(area).toBeCloseTo(102 - 4 * PI, 4);
    expect(outline.joints).toEqual(
      expect.arrayContaining([
        [100, -4],
        [100, 6],
        [103, -5],
      ]),
    );
    expect(notices).toEqual(['a.dxf: Passed over: 2 ATTDEF.']);
  });

  it('are passed over if they are no part of the outline, unless their layer is chosen', () => {
    const hole = (more) => circle([20, 20], 5, more);
    const others = [
      hole({ 8: 'cold' }),
      hole({ 8: 'off' }),
      hole({ 67: 1 }),
      hole({ 6: 'HIDDEN' }),
      entity('DIMENSION', []),
      entity('HATCH', []),
    ];
    const text = dxf([plate, ...others], { layers: { cold: { 70: 1 }, off: { 62: -7 } } });
    expect(drawn(text)).toMatchObject({
      area: near(5000),
      notices: [
        'a.dxf: Passed over: 2 on hidden layers, 1 in paper space, 1 DIMENSION, 1 HATCH.',
        expect.stringContaining('dashed'),
      ],
    });
    expect(drawn(text, { layers: ['0', 'Off'] }).lengths).toEqual({ 0: 300, off: near(10 * PI) });
    expect(() => drawn(text, { layers: ['colt'] })).toThrow('Did you mean "cold"');
  });
});

describe('a file', () => {
  const named = (layer, header) => dxf([box(0, 0, 2, 1, { 8: layer })], { header });
  const binary = (narrow) =>
    Buffer.concat([
      Buffer.from('AutoCAD Binary DXF\r\n\x1a\0'),
      ...dxfTags([box(0, 0, 2, 1, { 8: 'ä' })])
        .flatMap(([code, value]) => [
          (narrow ? Uint8Array : Uint16Array).of(code),
          code < 10 ? Buffer.from(`${value}\0`, 'latin1') : (code < 60 ? Float64Array : Int16Array).of(value),
        ])
        .map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)),
    ]);

  it.each([
    ['UTF-16', Buffer.from(`\uFEFF${named('孔').replaceAll('\n', '\r\n')}`, 'utf16le'), '孔'],
    ['a code page', Buffer.from(named('\xea\xf0\xe0\xe9', { $DWGCODEPAGE: 'ANSI_1251' }), 'latin1'), 'край'],
    ['escapes', named('\\U+5B54\\M+18D45'), '孔孔'],
    ['doubled line ends', named('a').replaceAll('\n', '\r\r\n'), 'a'],
    ['decimal commas', named('a').replaceAll('10\n2\n', '10\n2,0\n'), 'a'],
    ['binary R12', binary(true), 'ä'],
    ['binary', binary(false), 'ä'],
  ])('may have %s', (_, content, layer) => {
    expect(drawn(content)).toMatchObject({ lengths: { [layer]: 6 }, notices: [] });
  });

  it('is converted to the unit of the case, if that states one', () => {
    const inches = named('a', { $INSUNITS: 1 });
    expect(drawn(inches, {}, { unit: 'mm' })).toMatchObject({
      lengths: { a: near(152.4) },
      notices: [expect.stringContaining('by 25.4')],
    });
    expect(drawn(inches)).toMatchObject({
      lengths: { a: 6 },
      notices: [expect.stringContaining('as drawn')],
    });
    expect(drawn(inches, { drawnIn: 'mm' }, { unit: 'm' }).lengths).toEqual({ a: near(0.006) });
    expect(drawn(named('a'), {}, { unit: 'mm' })).toMatchObject({ lengths: { a: 6 }, notices: [] });
  });

  const doubling = Object.fromEntries(
    Array.from({ length: 40 }, (_, i) => [`b${i}`, [0, 1].map((x) => insert(`b${i + 1}`, [x, 0]))]),
  );
  it.each([
    ['', 'is empty'],
    ['AC1032\0\0\0', 'DWG'],
    ['solid cube\n', 'Line 1 should hold a group code, not "solid cube"'],
    [dxf([plate]).slice(0, 60), 'cut short at line 16, inside the LWPOLYLINE at line 6'],
    [[circle([0, 'nan'], 1)], 'The CIRCLE at line 6 has "nan" at line 10'],
    [[entity('LINE', at(10, [0, 0]))], 'The LINE at line 6 lacks its group 11'],
    [[spline(3, diamond, [0, 0, 1, 1])], 'has 4 knots, where 4 control points of degree 3 need 8'],
    [[entity('TEXT', [])], 'no curves, only these: 1 TEXT'],
    [[insert('lost', [0, 0])], 'names the block "lost"'],
    [dxf([insert('a', [0, 0])], { blocks: { a: [insert('a', [1, 0])] } }), 'inside itself'],
    [dxf([insert('b0', [0, 0])], { blocks: { ...doubling, b40: [] } }), 'more than 200000'],
    [
      dxf([insert('a', [0, 0], { 70: 3e4, 71: 3e4, 44: 1, 45: 1 })], { blocks: { a: [] } }),
      'more than 200000',
    ],
    [[line([0, 0], [1, 1])], 'enclose no area'],
    [
      [plate, circle([100, 25], 5)],
      /the LWPOLYLINE at line 6 crosses the CIRCLE at line 34 at \(100, [23]0\)/,
    ],
    [
      [
        spline(
          3,
          [
            [0, 0],
            [6, 3],
            [-2, 3],
            [4, 0],
          ],
          [],
        ),
        line([0, 0], [4, 0]),
      ],
      'a.dxf: The SPLINE at line 6 crosses itself',
    ],
    [
      [bottom, right, top, line([0, 50], [0, 2]), circle([50, 25], 5)],
      /gap of 2: the LINE at line 6 ends at \(0, 0\), and the LINE at line 36/,
    ],
    [[bottom, right, top, circle([50, 25], 5)], 'gap of 50'],
    [[bottom, right, top, line([0, 50], [0, 2]), line([50, -9], [50, 59])], 'gap of 2'],
  ])('is refused with its place and cause (%#)', (content, cause) => {
    expect(() => drawn(content)).toThrow(cause);
  });

  it('is read or refused as bad input, whichever lines have changed', () => {
    const entities = [
      polyline([
        [0, 0],
        [9, 0, 0.3],
        [9, 9],
        [0, 9],
      ]),
      insert('a', [3, 3], { 41: 1, 50: 20 }),
      spline(
        2,
        [
          [6, 6],
          [8, 6],
          [7, 8],
          [6, 6],
        ],
        [0, 0, 0, 1, 2, 2, 2],
        [1, 2, 1, 1],
      ),
    ];
    const lines = dxf(entities, {
      blocks: {
        a: [
          arc([0, 0], 1, 0, 180),
          fitted([
            [-1, 0],
            [0, -1],
            [1, 0],
          ]),
        ],
      },
    }).split('\n');
    const value = fc.constantFrom(
      '0',
      '1',
      '-1',
      '2',
      '9',
      '10',
      '41',
      '70',
      '1e-30',
      '1e-7',
      '1e9',
      '1e19',
      'LINE',
      'BLOCK',
      'VERTEX',
      '',
      '0\n0',
    );
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.noBias(fc.nat(lines.length - 1)), value), { minLength: 1, maxLength: 3 }),
        (changes) => {
          try {
            drawn(changes.reduce((all, [i, text]) => all.with(i, text), lines).join('\n'));
          } catch (error) {
            if (!(error instanceof InputError) || error.message.includes('curves[')) throw error;
          }
        },
      ),
      { seed: 1, numRuns: 150 },
    );
  });
});
