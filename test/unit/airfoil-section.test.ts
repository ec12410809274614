import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { caseAirfoil } from '../../solver/case/airfoil-section.ts';
import { readCase } from '../../solver/case/read.ts';
import { pressureTable } from '../../solver/case/target-shape.ts';
import { caseProblems } from '../../solver/case/validate.ts';
import { Airfoil } from '../../solver/geometry/airfoil.ts';
import { nacaSection } from '../../solver/geometry/naca.ts';
import { cosines, datFile, distanceTo, halfThickness, refusal, rows } from '../airfoil-samples.ts';

const physics = { kind: 'compressible', mach: 0.3 };
const camberAt = ({ surface }, x) => (surface.point(-Math.sqrt(x))[1] + surface.point(Math.sqrt(x))[1]) / 2;

/** The design lift and the moment about the quarter chord, by thin-airfoil theory. */
function thinAirfoil(section) {
  const xs = cosines(4000);
  const mode = (n) =>
    xs.slice(1).reduce((sum, x, i) => {
      const slope = (camberAt(section, x) - camberAt(section, xs[i])) / (x - xs[i]);
      return sum + (2 * slope * Math.cos((n * Math.PI * (i + 0.5)) / 4000)) / 4000;
    }, 0);
  return { lift: Math.PI * mode(1), moment: (Math.PI / 4) * (mode(2) - mode(1)) };
}

describe('NACA sections', () => {
  it('lays the thickness normal to the camber line', () => {
    const section = nacaSection('NACA 4415', []);
    for (const x of cosines(15)) {
      const [height, slope] =
        x < 0.4 ? [(0.8 * x - x * x) / 4, (0.4 - x) / 2] : [(0.2 + 0.8 * x - x * x) / 9, (2 * (0.4 - x)) / 9];
      for (const offset of [halfThickness(x, 0.15), -halfThickness(x, 0.15)]) {
        const angle = Math.atan(slope);
        const point = [x - offset * Math.sin(angle), height + offset * Math.cos(angle)];
        expect(distanceTo(section, point)).toBeLessThan(1e-8);
      }
    }
  });

  it('has the area of its polynomial', () => {
    const area = 1.2 * ((2 * 0.2969) / 3 - 0.126 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1036 / 5);
    expect(nacaSection('0012', []).area()).toBeCloseTo(area, 12);
  });

  it.each(['21012', '22012', '23012', '24012', '25012', '43012', '22112', '23112', '24112', '25112'])(
    '%s has the lift and the crest that its digits name',
    (digits) => {
      const section = nacaSection(digits, []);
      const { lift, moment } = thinAirfoil(section);
      expect(Math.abs(lift / (0.15 * Number(digits[0])) - 1)).toBeLessThan(0.03);
      const crest = 0.05 * Number(digits[1]);
      for (const x of [crest - 0.003, crest + 0.003])
        expect(camberAt(section, x)).toBeLessThan(camberAt(section, crest));
      expect(Math.abs(moment) < 0.002).toBe(digits[2] === '1');
    },
  );

  it.each([
    ['012', 'not four or five digits'],
    ['2400', 'no thickness'],
    ['2012', 'camber at the leading edge'],
    ['63215', '6-series'],
    ['27012', 'from 1 to 5'],
    ['21112', 'from 2 to 5'],
    ['9140', 'folds'],
  ])('refuses %s', (digits, cause) => {
    expect(refusal(() => nacaSection(digits, ['naca']))).toMatchObject({
      message: expect.stringContaining(cause),
      path: ['naca'],
    });
  });

  it('makes an outline in Selig order of any usual section', () => {
    const digit = (min, max) => fc.integer({ min, max });
    fc.assert(
      fc.property(digit(0, 9), digit(2, 8), digit(1, 24), (camber, crest, thickness) => {
        const airfoil = new Airfoil(
          nacaSection(`${camber}${crest}${String(thickness).padStart(2, '0')}`, []),
          8,
          true,
        );
        const { curves, boundaries } = airfoil.outline;
        expect([curves.length, boundaries]).toEqual([2, ['airfoil', 'farfield']]);
        expect(curves[1].point(0.5)).toEqual([expect.closeTo(-7.5, 12), expect.closeTo(0, 12)]);
        expect([0.25, 0.75].map((s) => airfoil.station(s).side)).toEqual(['upper', 'lower']);
        const [[x, y], { section }] = [curves[0].point(0.25), airfoil];
        expect(section.heightAt('upper', x)).toBeCloseTo(y, 12);
        expect(section.leadingEdge[0] + airfoil.station(0.25).x * section.chordOf('upper')).toBeCloseTo(
          x,
          12,
        );
      }),
      { seed: 1, numRuns: 25 },
    );
  });
});

describe('the section of a case', () => {
  const settings = {
    geometry: { kind: 'airfoil', file: 'a.dat' },
    physics,
    files: { 'a.dat': `${datFile({ open: true })}End` },
  };
  const build = (viscous, more = {}) => {
    const notices = [];
    return {
      ...caseAirfoil({ ...settings, ...more }, settings.geometry, viscous, (text) => notices.push(text)),
      notices,
    };
  };

  it('keeps a gap for viscous flow, with the base from below to above', () => {
    const { outline, notices } = build(true);
    expect(notices).toEqual(['a.dat: Line 83: text after the points was ignored.']);
    expect([0, 1].map((s) => outline.curves[1].point(s)[1])).toEqual([
      expect.closeTo(-0.00126, 9),
      expect.closeTo(0.00126, 9),
    ]);
    expect(build(false, { physics: { kind: 'heat' } }).outline.curves).toHaveLength(3);
  });

  it('closes it for inviscid flow, and leaves the front half', () => {
    const { outline, notices, section, given } = build(false);
    expect(notices[1]).toContain('open by 0.0025');
    expect([outline.curves.length, section.gap]).toEqual([2, 0]);
    expect(section.thicknessAt(0.45)).toBe(given.thicknessAt(0.45));
    expect(given.thicknessAt(0.75) - section.thicknessAt(0.75)).toBeCloseTo(0.00252 / 8, 7);
  });

  it('places a fault in the file at its key', () => {
    expect(refusal(() => build(true, { files: { 'a.dat': '' } }))).toMatchObject({
      message: expect.stringMatching(/^a\.dat: No lines/),
      path: ['geometry', 'file'],
    });
  });

  it('needs either digits or a file', () => {
    const paths = (more) =>
      caseProblems({ geometry: { kind: 'airfoil', ...more }, physics }).map(({ path }) => path.join('.'));
    expect([{}, { naca: '0012', file: 'a' }, { file: 'a' }].map(paths)).toEqual([
      ['geometry.naca'],
      ['geometry.file'],
      [],
    ]);
  });

  it('lets --set exchange one for the other', () => {
    const bytes = Buffer.from(JSON.stringify({ geometry: { kind: 'airfoil', naca: '0012' }, physics }));
    const geometry = (...set) => readCase(bytes, 'c.json', set).case.geometry;
    expect(geometry('geometry.file=b.dat')).toEqual({ kind: 'airfoil', file: 'b.dat' });
    expect(geometry('geometry.file=b.dat', 'geometry.naca=null')).toEqual({ kind: 'airfoil', file: 'b.dat' });
    expect(geometry('geometry.file=b.dat', 'geometry.naca=2412')).toEqual({ kind: 'airfoil', naca: '2412' });
  });
});

describe('pressure tables', () => {
  const cp = (angle) => Math.cos(2 * angle) + 0.3 * Math.sin(angle);
  const table = (count) =>
    Array.from({ length: count }, (_, i) => Math.PI * (i / (count - 1) - 0.5) * 0.999).map((angle) => [
      Math.sin(angle) ** 2,
      cp(angle),
    ]);
  const fromFile = (text) => pressureTable({ files: { 'cp.txt': text } }, 'cp.txt', ['table']);

  it.each([
    ['rows', () => pressureTable({}, table(161), [])],
    ['rows that miss the nose', () => pressureTable({}, table(160), [])],
    ['two columns', () => fromFile(`#  x   Cp\n${rows(table(161), 8)}`)],
    [
      "XFOIL's three",
      () =>
        fromFile(
          `NACA 0012\n Alfa = 2.0 Re = 0.0\n#  x  y  Cp\n${rows(
            table(161).map(([x, p]) => [x, 0.01, p]),
            8,
          )}`,
        ),
    ],
    [
      'named columns',
      () =>
        fromFile(
          `cp;mach;x;y\n${rows(
            table(161).map(([x, p]) => [p, 0.3, x, 0]),
            8,
            ';',
          )}`,
        ),
    ],
  ])('interpolates %s', (_, read) => {
    const at = read();
    for (const x of [0, 1e-4, 0.01, 0.3, 0.9]) {
      const angle = Math.asin(Math.sqrt(x));
      expect([at('upper', x), at('lower', x)]).toEqual([
        expect.closeTo(cp(-angle), 3),
        expect.closeTo(cp(angle), 3),
      ]);
    }
  });

  it('gives finite pressures or a refusal for any damage', () => {
    const text = `x cp\n${rows(table(21), 4)}`;
    const piece = fc.constantFrom(
      '',
      '\n',
      ' ',
      ',',
      ';',
      '-',
      'e',
      '.',
      '#',
      '1e308',
      '1e-320',
      'NaN',
      '0 0\n',
    );
    const edit = fc.tuple(fc.nat(text.length), fc.oneof(fc.nat(20), fc.nat(text.length)), piece);
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const damaged = edits.reduce(
        (own, [at, cut, put]) => own.slice(0, at) + put + own.slice(at + cut),
        text,
      );
      try {
        const at = fromFile(damaged);
        for (const side of ['upper', 'lower'])
          expect(cosines(8).filter((x) => !Number.isFinite(at(side, x)))).toEqual([]);
      } catch (error) {
        if (error.name !== 'InputError') throw error;
        expect(error.path).toEqual(['table']);
      }
    });
    fc.assert(property, { seed: 6, numRuns: 300 });
  });

  it('does not overshoot at a shock', () => {
    const at = pressureTable(
      {},
      table(21).map(([x], i) => [x, i < 5 ? 0 : -1]),
      [],
    );
    const values = cosines(200).map((x) => at('upper', x));
    expect([Math.min(...values), Math.max(...values)]).toEqual([
      expect.closeTo(-1, 12),
      expect.closeTo(0, 12),
    ]);
  });

  it.each([
    [rows(table(21).slice(10)), 'cp.txt: Line 1: the table starts at the nose'],
    [rows(table(21).with(4, [0.1, 0])), 'cp.txt: Line 6: x = '],
    [rows(table(21).map(([x, p]) => [100 * x, p])), 'Give x from 0 to 1'],
    [rows(table(21)).replace(/\n.*/, '\n0.97 ***'), 'Line 2: "0.97 ***"'],
    [`x -Cp\n${rows(table(21))}`, 'headed -cp'],
  ])('%#: refuses a faulty file', (text, message) => {
    expect(refusal(() => fromFile(text))).toMatchObject({
      message: expect.stringContaining(message),
      path: ['table'],
    });
  });
});
