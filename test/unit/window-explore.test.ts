import { describe, expect, it } from 'vitest';
import { caseAt, nameInputs, resultsOf } from '../../renderer/explore/inputs.ts';
import { gridCounts, gridPoints, interpolate } from '../../renderer/explore/response.ts';
import { expressionNames } from '../../renderer/forms/expressions.ts';
import { gapsOf } from '../../renderer/forms/gaps.ts';
import { followRenaming } from '../../renderer/forms/names.ts';
import { readNumbers } from '../../renderer/forms/values.ts';

const input = (name, value = 0, range = [-1, 1]) => ({
  name,
  kind: name.includes(' ') ? 'variable' : 'parameter',
  value,
  range,
});

describe('an explored point', () => {
  const wing = {
    geometry: { kind: 'airfoil', naca: '0012' },
    parameters: { mach: { value: 0.3, range: [0.2, 0.6] }, alpha: { value: 1, range: [0, 5] } },
    points: { cruise: { parameters: { alpha: 2 } }, climb: {} },
    design: { shape: [{ kind: 'cst', on: 'airfoil', count: 2 }], vary: ['alpha'] },
  };
  const inputs = [
    input('variable 1'),
    input('variable 2'),
    input('mach', 0.3),
    input('cruise.alpha', 2),
    input('climb.alpha', 1),
  ];

  it('has its parameters first, and its variables by their names', () => {
    expect(nameInputs(wing, inputs).map(({ title, position }) => `${title} ${position}`)).toEqual([
      'mach 2',
      'cruise.alpha 3',
      'climb.alpha 4',
      'upper 1 0',
      'lower 1 1',
    ]);
  });

  it('goes back into the case, each value to its owner', () => {
    const moved = caseAt(wing, wing, inputs, [0.1, 0, 0.5, 3, 4]);
    expect(moved.parameters).toEqual({
      mach: { value: 0.5, range: [0.2, 0.6] },
      alpha: { value: 4, range: [0, 5] },
    });
    expect(moved.points.cruise.parameters.alpha).toBe(3);
    expect(moved.design.start).toEqual([0.1, 0, 3, 4]);
    expect(caseAt(wing, wing, inputs, [0, 0, 0.5, 3, 4]).design).toEqual(wing.design);
  });

  it('keeps what the model was not trained over', () => {
    const seeded = { ...wing, design: { ...wing.design, start: [0.2, 0.3, 2.5, 1.5] } };
    expect(caseAt(seeded, wing, [input('cruise.alpha')], [3]).design.start).toEqual([0.2, 0.3, 3, 1.5]);
  });

  it('is refused by a case whose variables mean something else', () => {
    const other = { ...wing, geometry: { kind: 'airfoil', naca: '2412' } };
    expect(() => caseAt(other, wing, inputs, [0.1, 0, 0.5, 3, 4])).toThrow(/have changed/);
    expect(() => caseAt(wing, wing, [input('gone')], [1])).toThrow(/no longer has the parameter gone/);
  });

  it('has an objective of its own only if that is no output', () => {
    const names = (formula, objective) => [
      ...resultsOf({ objective: formula }, { outputs: { cd: 1 }, objective }).keys(),
    ];
    expect(names('cd', 1)).toEqual(['cd']);
    expect(names('cd', 1.5)).toEqual(['the objective', 'cd']);
  });
});

describe('a response', () => {
  it('is finer the faster its model is', () => {
    expect([1e-4, 0.01, 10].map((seconds) => gridCounts(2, seconds))).toEqual([[33], [5, 9, 17], [3, 5]]);
  });

  it('reproduces a bilinear function between its points', () => {
    const axes = [
      { position: 2, range: [1, 3] },
      { position: 0, range: [0, 10] },
    ];
    const values = Float64Array.from(gridPoints(axes, [0, 7, 0], 5), ([y, held, x]) => held + x * y + 2 * x);
    expect(interpolate(values, 5, [0.3, 0.85])).toBeCloseTo(7 + 1.6 * 8.5 + 3.2, 12);
    expect(interpolate(values, 5, [1, 1])).toBe(43);
  });
});

describe('the forms of own equations', () => {
  const withField = (name, own = name) => ({
    geometry: { kind: 'interval', from: 0, to: 1 },
    parameters: { nu: 1 },
    physics: {
      kind: 'equations',
      define: { a: `nu * ${own}^2`, b: 1 },
      fields: { [name]: { flux: [`-a * ${own}_x`], source: `1e-3 * u2 - ${own}` }, u2: { flux: ['-u2_x'] } },
      boundaries: { left: { [own]: { flux: `${own} * nx` } }, right: 'closed' },
    },
    time: { end: 1, initial: { [own]: 'x' } },
    outputs: { total: { integral: own }, usual: { mean: 'total' } },
    design: { fields: { z: { basis: 'spline' } }, minimize: 'usual' },
  });
  const value = withField('u');

  it('follow a renamed field', () => {
    expect(followRenaming(value, withField('e', 'u'))).toEqual(withField('e'));
    expect(followRenaming(withField('e'), withField('u', 'e'))).toEqual(value);
  });

  it('know the names of each expression', () => {
    const names = (path) =>
      expressionNames({ value }, path.split('.'), { text: true, number: true }).join(' ');
    expect(names('physics.fields.u.flux.0')).toBe('u u_x u2 u2_x a b z nu x t');
    expect(names('physics.define.b')).toBe('u u_x u2 u2_x a z nu x t');
    expect(names('physics.boundaries.left.u.flux')).toBe('u u_x u2 u2_x a b nx z nu x t');
    expect(names('time.initial.u')).toBe('nu x');
    expect(names('outputs.usual.mean')).toBe('total nu t');
  });

  it('miss the condition of one field, unless there is one for all others', () => {
    const landmarks = { boundaries: [{ name: 'left' }, { name: 'right' }] };
    const physics = { ...value.physics, otherwise: { value: 0 } };
    expect(gapsOf({ value, landmarks })).toMatchObject([{ message: 'left needs a condition for u2.' }]);
    expect(gapsOf({ value: { ...value, physics }, landmarks })).toEqual([]);
  });

  it('miss none at a point within an interval, even with no mesh', () => {
    expect(gapsOf({ value: { ...value, geometry: { ...value.geometry, points: { mid: 0.5 } } } })).toEqual(
      [],
    );
  });

  it('read one count or several', () => {
    const field = { item: { number: true }, bare: true };
    expect(['8', '8, 4', '0 0.5;1', ''].map((text) => readNumbers(field, text))).toEqual([
      8,
      [8, 4],
      [0, 0.5, 1],
      [],
    ]);
  });
});
