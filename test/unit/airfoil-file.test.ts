import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import { readAirfoil } from '../../solver/formats/airfoil.ts';
import { Airfoil } from '../../solver/geometry/airfoil.ts';
import {
  cosines,
  datFile,
  distanceTo,
  halfThickness,
  refusal,
  rows,
  selig,
  sides,
} from '../airfoil-samples.ts';

const [upper, lower] = sides();
const ring = selig([upper, lower]);
const blunt = selig(sides({ open: true }));
const exact = selig(sides({ stations: cosines(27) }));
const lines = datFile().split('\n');
const withLine = (line, text) => lines.with(line - 1, text).join('\n');
const miss = (section, points = exact) => Math.max(...points.map((point) => distanceTo(section, point)));
const turned = (points, degrees) => {
  const [cosine, sine] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return points.map(([x, y]) => [cosine * x + sine * y, cosine * y - sine * x]);
};

/** The changes of sign of the curvature. */
function inflections({ surface, ends }) {
  const tangents = cosines(2000).map((part) =>
    surface.velocity(ends.upper + part * (ends.lower - ends.upper)),
  );
  const turns = tangents.slice(1).map(([x, y], i) => tangents[i][0] * y - tangents[i][1] * x);
  return turns.slice(200, -200).filter((turn, i, all) => turn * all[i - 1] < 0).length;
}

describe('clean files', () => {
  it.each([
    ['Selig', datFile()],
    ['no heading', rows(ring)],
    ['Lednicer', `Sample\n41. 41.\n\n${rows(upper)}\n${rows(lower)}`],
    ['Lednicer with no blank lines or counts', rows([...upper, ...lower])],
    ['commas and headings', `x,y\n${rows(ring, 6, ',')}`],
    ['tabs and blank lines', rows(ring, 6, '\t').replaceAll('\n', '\t\n\n')],
    [
      'Fortran',
      ring.map((point) => point.map((v) => v.toExponential(6).replace('e', 'D')).join('  ')).join('\n'),
    ],
    ['fixed columns', rows(ring).replaceAll(' -0.', '-.')],
    ['typographic minus signs', datFile().replaceAll('-', '\u2212')],
    ['comments', withLine(5, `${lines[4]} # 3 points in`)],
  ])('reads %s with no repair', (_, text) => {
    const { section, points, repairs } = readAirfoil(text);
    expect({ points, repairs, gap: section.gap }).toEqual({ points: 81, repairs: [], gap: 0 });
    expect(miss(section)).toBeLessThan(5e-6);
    expect(section.thickness()).toBeCloseTo(0.120014, 5);
    expect(section.area()).toBeCloseTo(0.081706, 5);
  });

  it('keeps a blunt edge, and a slight tilt', () => {
    expect(readAirfoil(rows(blunt)).section.gap).toBeCloseTo(0.00252, 6);
    const { section, repairs } = readAirfoil(rows(turned(ring, 2)));
    expect(repairs).toEqual([]);
    expect(miss(section, turned(exact, 2))).toBeLessThan(5e-6);
  });

  it('takes the name from the first line', () => {
    expect(readAirfoil(`  NACA 2412\tmod,,\nmore\n${rows(ring)}`).name).toBe('NACA 2412 mod');
    expect(readAirfoil(`x,y\n${rows(ring, 6, ',')}`).name).toBeUndefined();
  });
});

describe('repairs', () => {
  const table = upper.map(([x, y], i) => [x, y, lower[i][1]]);
  it.each([
    [rows(ring, 6, ';').replaceAll('.', ','), 'decimal marks'],
    [rows(ring, 6, '","').replaceAll('.', ',').replace(/.+/g, '"$&"'), 'decimal marks'],
    [rows(ring.toReversed()), 'reversed'],
    [rows([...lower, ...upper]), 'reversed'],
    [rows([...upper.toReversed(), ...lower.toReversed()]), 'tail to the nose'],
    [rows([...lower, ...upper.toReversed().slice(1)]), 'do not start at the trailing edge'],
    [rows([...ring.slice(20), ...ring.slice(1, 20)]), 'do not start at the trailing edge'],
    [
      rows(
        ring.map(([x, y]) => [100 * x, 100 * y]),
        4,
      ),
      'percent',
    ],
    [
      rows(
        ring.map(([x, y]) => [250 * x - 62.5, 250 * y + 40]),
        4,
      ),
      'The chord is 250',
    ],
    [rows(ring.map(([x, y]) => [1 - x, y])), 'mirrored'],
    [rows(turned(ring, 12)), 'tilted by 12.0 degrees, nose up'],
    [`Sample\n40 42\n\n${rows(upper)}\n${rows(lower)}`, 'Line 2: it counts 40 and 42 points, but 41 and 41'],
    [`Sample\n-2 3 -2.5 3.5\n${rows(ring)}`, 'Line 2: "-2 3 -2.5 3.5" is not a point'],
    [`${datFile()}\nThickness: 12,0 %\n0.12 0.30\n`, 'Lines 84 and 85: text after the points'],
    [`${datFile()}\n${datFile({ thickness: 0.2 })}`, 'Line 85: a second airfoil'],
    [datFile() + rows(selig(sides({ thickness: 0.2 }))), 'Line 83: a second airfoil'],
    [`${datFile()}999.0 999.0\n${rows(ring.map(([x, y]) => [1 + x / 4, y / 4 - 0.05]))}`, 'a second airfoil'],
    [`Upper\n${rows(upper)}Lower\n${rows(lower)}`, 'Line 43: text among the points'],
    [`${datFile()}10000 0.0000\n`, 'Line 83: the point (10000, 0)'],
    [withLine(12, '0.0853553 0.029'), 'Line 12: the point (0.0853553, 0.029)'],
    [withLine(22, lines[21].replace(' ', ' -')), 'Line 22: a point far off the curve'],
    [withLine(70, '0.8 ......'), 'Line 70: "0.8 ......" is not a point'],
    [withLine(9, lines[8].replace(/ (.*)/, ' ($1)')), 'Line 9: the parentheses'],
    [withLine(9, `${lines[8]}\n${lines[8]}`), 'Line 10: a repeated point'],
    [rows(ring.map(([x, y], i) => [i + 1, x, y, 0])), '2 and 3 were read as x and y'],
    [rows(table), 'side by side'],
    [rows(table.map(([x, high, low]) => [x, high, x, low])), 'side by side'],
    [rows(ring.with(-1, [1.00001, 0])), 'joined'],
  ])('%#: gives the section, and says so', (text, repair) => {
    const { section, repairs } = readAirfoil(text);
    expect(repairs.join('\n')).toContain(repair);
    expect(miss(section)).toBeLessThan(2e-5);
    expect(section.gap).toBe(0);
  });

  it.each([
    [[[1, 0], ...blunt, [1, 0]]],
    [[...blunt, blunt[0]]],
    [[...blunt.slice(40), ...blunt.slice(0, 41)]],
  ])('%#: finds the corners of a base that is drawn', (points) => {
    const { section } = readAirfoil(rows(points));
    expect(section.corners).toEqual({
      upper: [expect.closeTo(1, 9), expect.closeTo(0.00126, 9)],
      lower: [expect.closeTo(1, 9), expect.closeTo(-0.00126, 9)],
    });
  });

  it.each([
    ['at their ends', ([x, y]) => [x, y + 0.003 * x ** 8]],
    ['ahead of a sharp edge', ([x, y]) => [x, y + 0.33 * (1 - x) * x ** 20]],
  ])('parts surfaces that cross %s', (_, lift) => {
    const { section, repairs } = readAirfoil(rows(selig([upper, lower.map(lift)])));
    expect(repairs).toEqual([expect.stringContaining('cross at the tail')]);
    const depths = cosines(500)
      .slice(1, -1)
      .map((x) => section.thicknessAt(x));
    expect(Math.min(...depths)).toBeGreaterThan(0);
    expect(section.thickness()).toBeCloseTo(0.120014, 5);
    expect(new Airfoil(section, 10, false).outline.pieces).toHaveLength(2);
  });

  it.each([
    [withLine(2, 'NaN 0.0'), 'Line 2'],
    [withLine(2, 'n/a,0.0'), 'Line 2'],
    [withLine(2, ',0.0'), 'Line 2'],
    [`1.0 ......\n${rows(ring.slice(1))}`, 'Line 1'],
  ])('%#: does not take a damaged first point for a heading', (text, line) => {
    expect(readAirfoil(text).repairs[0]).toMatch(new RegExp(`^${line}: .* is not a point`));
  });

  it('keeps an uneven edge open, and closes it at the longer side', () => {
    const { section } = readAirfoil(rows(ring.slice(0, -9)));
    expect(section.corners.lower[0]).toBeCloseTo(ring.at(-10)[0], 6);
    expect(new Airfoil(section, 10, false).outline.pieces).toHaveLength(3);
    expect(miss(section.closed())).toBeLessThan(5e-4);
  });
});

describe('the curve', () => {
  const stations = [0, 1.25, 2.5, 5, 7.5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90, 95, 100].map(
    (x) => x / 100,
  );
  const noise = fc.sample(fc.integer({ min: -1e6, max: 1e6 }), { seed: 3, numRuns: 1602, unbiased: true });
  const measured = selig(sides({ camber: 0, stations: cosines(400) })).map((point, i) =>
    point.map((value, k) => value + 1e-10 * noise[2 * i + k]),
  );
  it.each([
    ['a short table', rows(selig(sides({ camber: 0, stations })), 4), 1.5e-4],
    ['three decimals', rows(selig(sides({ camber: 0, stations: cosines(80) })), 3), 1e-3],
    ['no point at the nose', rows(selig(sides({ camber: 0 })).toSpliced(40, 1)), 5e-5],
    ['measured points', rows(measured, 8), 2e-4],
    ['very many points', rows(selig(sides({ camber: 0, stations: cosines(2000) })), 7), 5e-6],
  ])('is convex, with the true nose, from %s', (_, text, tolerance) => {
    const { section } = readAirfoil(text);
    expect(miss(section, selig(sides({ camber: 0 })))).toBeLessThan(tolerance);
    expect(inflections(section)).toBe(0);
    // The nose radius of NACA 0012 is 1.1019 t².
    const radius = section.surface.velocity(section.nose)[1] ** 2 / 2;
    expect(Math.abs(radius / (1.1019 * 0.12 ** 2) - 1)).toBeLessThan(0.15);
  });

  it('rounds a sharp nose', () => {
    const lens = [1, -1].map((sign) => cosines(60).map((x) => [x, sign * 0.2 * x * (1 - x)]));
    const { section, repairs } = readAirfoil(rows(selig(lens)));
    expect(repairs).toEqual([expect.stringContaining('The nose is sharp')]);
    expect(miss(section, selig(lens))).toBeLessThan(1e-3);
  });
});

describe('refusals', () => {
  const flat = cosines(20).map((x) => [x, 0.1 * x * (1 - x)]);
  it.each([
    ['', 'No lines with two numbers'],
    ['Name\n1 0\n0 0\n1 0\n', 'Only 3 of the lines'],
    [`Cowl\n41. 0.\n\n${rows(upper)}`, 'Lines 4 to 44 hold only one surface'],
    [rows(ring.slice(0, 62)), 'Line 62: one surface stops at 0.54'],
    [rows([...lower, ...upper.toReversed().slice(1, 20)]), 'Line 60: the points stop'],
    [rows(ring, 6, ',').replaceAll('.', ','), 'Line 1: commas both separate'],
    [rows(ring.map(([x, y]) => [x, y, 1 - 5 * y])), 'which of the 3 columns'],
    [rows(ring).replace(/-(\S+)/g, '($1)'), 'parentheses may mean a negative number'],
    [rows(ring.map(([x, y]) => [y, x])), 'Give x first'],
    [rows(selig([flat, flat])), 'touch or cross'],
    [
      rows(
        selig([
          upper,
          lower.map(([x, y]) => [x, y + 2 * halfThickness(0.6) * Math.sin(3.14 * x ** 2) ** 4 * 1.2]),
        ]),
      ),
      'touch or cross',
    ],
    [rows(ring.map((_, i) => ring[(i * 31) % 81])), /^Line \d+: .* in order/],
    [rows(ring.toSpliced(66, 0, [ring[65][0], 0.01])), 'Line 67: the surface turns back or steps'],
    [lines.map((line, i) => (i % 9 === 5 ? `${line}x` : line)).join('\n'), /^Line 6: .* is not a point/],
  ])('%#: names the cause', (text, message) => {
    expect(refusal(() => readAirfoil(text)).message).toMatch(message);
  });
});

describe('properties', () => {
  const between = (low, high) =>
    fc.integer({ min: 0, max: 1000 }).map((n) => low + ((high - low) * n) / 1000);

  it('gives the same section in any order, unit, origin and notation', () => {
    const file = fc.record({
      thickness: between(0.04, 0.3),
      camber: between(-0.03, 0.08),
      open: fc.boolean(),
      intervals: fc.integer({ min: 25, max: 120 }),
      order: fc.constantFrom(
        selig,
        ([a, b]) => [...a, ...b],
        ([a, b]) => [...a, ...b.toReversed()],
      ),
      swapped: fc.boolean(),
      chord: fc.constantFrom(1, 100, 0.35, 12, 1500),
      shifted: fc.boolean(),
      notation: fc.constantFrom([' ', '.'], [',', '.'], [', ', '.'], [';', ','], ['\t', ','], ['   ', ',']),
    });
    fc.assert(
      fc.property(file, ({ intervals, order, swapped, chord, shifted, notation, ...shape }) => {
        const own = sides({ ...shape, stations: cosines(intervals) });
        const points = order(swapped ? own.toReversed() : own).map(([x, y]) => [
          chord * (x + (shifted ? -0.25 : 0)),
          chord * (y + (shifted ? 0.3 : 0)),
        ]);
        const { section } = readAirfoil(`Any\n${rows(points, 7, notation[0]).replaceAll('.', notation[1])}`);
        expect(miss(section, selig(sides({ ...shape, stations: cosines(7) })))).toBeLessThan(2e-5);
        expect(section.gap).toBeCloseTo(shape.open ? 0.021 * shape.thickness : 0, 6);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('gives an outline or a placed refusal for any damage', () => {
    const word = fc.constantFrom(
      '',
      '-',
      '9',
      '0',
      '\n',
      ' ',
      ',',
      'e9',
      'e-9',
      '\n\n',
      'x',
      '\n1 0\n',
      '\n0 0\n',
    );
    const edit = fc.tuple(fc.nat(1000), fc.constantFrom(0, 1, 1, 2, 20, 200), word);
    fc.assert(
      fc.property(fc.boolean(), fc.array(edit, { minLength: 1, maxLength: 4 }), (open, edits) => {
        const text = edits.reduce(
          (own, [place, length, put]) => {
            const at = Math.floor((((place * 617) % 1000) * own.length) / 1000);
            return own.slice(0, at) + put + own.slice(at + length);
          },
          datFile({ open, stations: cosines(20) }),
        );
        let section;
        try {
          ({ section } = readAirfoil(text));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).toMatch(/^(Line|Only|No lines)/);
          return;
        }
        expect(section.area()).toBeGreaterThan(0);
        for (const sharp of [false, true])
          expect(new Airfoil(section, 10, sharp).outline.regions).toEqual(['fluid']);
      }),
      { seed: 2, numRuns: 100 },
    );
  });
});
