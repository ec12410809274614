import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  formatChange,
  formatNumber,
  formatResult,
  formatSeconds,
  roundStep,
} from '../../renderer/text/numbers.ts';
import { fileStem, folderOf, pathIn } from '../../renderer/text/paths.ts';

const seeded = { seed: 1, numRuns: 500 };

describe('numbers', () => {
  it.each([
    [2330.9594, 5, '2331.0', '2331'],
    [0.12, 4, '0.1200', '0.12'],
    [-2.1e-5, 4, '-2.100e-5', '-2.1e-5'],
    [9.99996, 5, '10.000', '10'],
    [12345.6, 3, '12300', '12300'],
    [4e9, 3, '4.00e9', '4e9'],
    [-0, 4, '0', '0'],
    [NaN, 4, '—', '—'],
  ])('writes %s to %i digits', (value, digits, result, short) => {
    expect([formatResult(value, digits), formatNumber(value, digits)]).toEqual([result, short]);
  });

  it('writes a result that reads back to its digits', () => {
    const values = fc.double({ min: -1e300, max: 1e300, noNaN: true }).filter((value) => value !== 0);
    fc.assert(
      fc.property(values, fc.integer({ min: 2, max: 8 }), (value, digits) => {
        expect(Number(formatResult(value, digits))).toBe(Number(value.toPrecision(digits)));
      }),
      seeded,
    );
  });

  it.each([
    [100, 77, '-23.0%'],
    [-2, -1, '+50.0%'],
    [3, 3 + 1e-9, '0%'],
    [0, 0.25, '+0.250'],
    [0, 0, '0%'],
  ])('writes the change from %s to %s', (start, current, text) => {
    expect(formatChange(start, current)).toBe(text);
  });

  it('writes times and round lengths', () => {
    expect([1.26, 99.96, 179.7].map(formatSeconds)).toEqual(['1.3 s', '1 min 40 s', '3 min 0 s']);
    expect([0.3, 1, 0.1 + 0.7, 4999].map(roundStep)).toEqual([0.2, 1, 0.5, 2000]);
  });
});

describe('paths', () => {
  it('follows the separator of the workspace, not of the page', () => {
    const windows = { path: 'C:\\', separator: '\\', entries: [] };
    expect(pathIn(windows, 'a.swage')).toBe('C:\\a.swage');
    expect(pathIn(windows, 'D:/b.swage')).toBe('D:/b.swage');
    expect(pathIn({ path: '/home', separator: '/', entries: [] }, 'a')).toBe('/home/a');
    expect(['C:\\work\\a.swage', 'a.swage'].map(folderOf)).toEqual(['C:\\work\\', '']);
  });

  it('makes a harmless file name of any title', () => {
    expect(['../Flügel: Re 500', '***'].map(fileStem)).toEqual(['flügel-re-500', 'project']);
  });
});
