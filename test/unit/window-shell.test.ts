import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { placeOf, treeMove } from '../../renderer/controls/tree.ts';
import { standingOf } from '../../renderer/shell/standing.ts';
import { sketches } from '../../renderer/start/templates.ts';
import { keysOf } from '../../renderer/text/keys.ts';
import { caseProblems } from '../../solver/case/validate.ts';
import { InputError } from '../../solver/errors.ts';
import { buildOutline } from '../../solver/geometry/outline.ts';

describe('a tree', () => {
  const rowsOf = (levels) =>
    levels.map((level, at) => ({
      key: `${at}`,
      title: 'abc'[at % 3],
      level,
      expanded: levels[at + 1] > level || undefined,
    }));
  const rows = rowsOf([1, 1, 2, 2, 3, 3, 1]);

  it.each([
    [5, 'ArrowLeft', 3],
    [3, 'ArrowLeft', 'fold'],
    [3, 'ArrowRight', 4],
    [2, 'ArrowRight', 2],
    [6, 'ArrowDown', 6],
    [5, 'C', 2],
    [0, 'F2', undefined],
  ])('goes from row %i by %s to %s', (from, key, to) => {
    expect(treeMove(rows, rows[from], key)).toBe(rows[to] ?? to);
  });

  it('counts each row among the children of its parent', () => {
    const trees = fc
      .array(fc.nat(3))
      .map((wishes) => wishes.reduce((levels, wish) => [...levels, Math.min(wish, levels.at(-1)) + 1], [1]));
    const counted = fc.property(trees, (levels) => {
      const all = rowsOf(levels);
      const parents = levels.map((level, at) => levels.lastIndexOf(level - 1, at));
      all.forEach((row, at) => {
        const siblings = all.filter((_, other) => parents[other] === parents[at]);
        expect(Object.values(placeOf(all, row))).toEqual([siblings.indexOf(row) + 1, siblings.length]);
      });
    });
    fc.assert(counted, { seed: 1 });
  });
});

describe('a step', () => {
  const drawn = { geometry: { kind: 'airfoil', naca: '0012' }, physics: { kind: 'compressible' } };
  const run = (id, status, outdated = false) => ({ id, status, outdated });
  const faults = (step, kind, count) => ({
    faultsOf: (asked) => ({
      problems: [],
      gaps: [],
      ...(asked === step && { [kind]: Array(count).fill({ message: 'Why.' }) }),
    }),
  });

  it.each([
    [
      'Geometry',
      { settings: sketches[0].settings, ...faults('Geometry', 'problems', 1) },
      'missing',
      'Draw an outline',
    ],
    ['Geometry', {}, 'done', 'NACA 0012'],
    ['Mesh', faults('Geometry', 'problems', 1), 'open', 'Waits for the geometry'],
    ['Mesh', { runs: [run(2, 'failed'), run(1, 'converged')] }, 'done', 'As in run 1'],
    ['Physics', faults('Physics', 'gaps', 3), 'missing', 'Why, and 2 more'],
    ['Physics', faults('Physics', 'problems', 1), 'wrong', 'Why.'],
    ['Design', {}, 'open', 'Needed only to optimize'],
    ['Run', { runs: [run(2, 'queued'), run(1, 'running')] }, 'busy', 'Run 1 is in progress'],
    ['Run', { runs: [run(1, 'converged', true)] }, 'outdated', 'The case has changed since run 1'],
    ['Run', { runs: [run(2, 'failed', true), run(1, 'converged')] }, 'done', '2 runs'],
    ['Run', { runs: [run(1, 'failed')] }, 'wrong', 'Run 1: Failed'],
    ['Results', { shown: run(1, 'converged'), edited: true }, 'outdated', 'Run 1 is out of date'],
  ])('says how it stands: %s, %#', (step, given, mark, reason) => {
    const study = { settings: drawn, mesh: { busy: false }, runs: [], edited: false, ...faults(), ...given };
    expect(standingOf(study, step)).toEqual({ mark, reason });
  });
});

it.each([
  [{ metaKey: true, shiftKey: true, key: 's', code: 'KeyS' }, 'Ctrl+Shift+S'],
  [{ altKey: true, key: 'Dead', code: 'KeyN' }, 'Alt+N'],
  [{ ctrlKey: true, key: 'z', code: 'KeyY' }, 'Ctrl+Z'],
  [{ ctrlKey: true, key: 'я', code: 'KeyZ' }, 'Ctrl+Z'],
  [{ ctrlKey: true, key: '&', code: 'Digit1' }, 'Ctrl+1'],
])('reads the shortcut %o on any keyboard', (press, keys) => expect(keysOf(press)).toBe(keys));

it('stores an empty sketch, and refuses to mesh it', () => {
  for (const { settings } of sketches) expect(caseProblems(settings)).toEqual([]);
  expect(() => buildOutline({ curves: [], regions: [] })).toThrow(InputError);
  const curves = [{ name: 'rim', circle: { center: [0, 0], radius: 1 } }];
  expect(() => buildOutline({ curves, regions: [] })).toThrow('No area is filled');
});
