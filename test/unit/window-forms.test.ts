import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readExample } from '../../main/workspace/cases.ts';
import { examplesFolder } from '../../main/workspace/locations.ts';
import {
  fieldOf,
  type ChoiceField,
  type Field,
  type GroupField,
  type ScalarField,
} from '../../renderer/forms/fields.ts';
import { followRenaming } from '../../renderer/forms/names.ts';
import { caseField } from '../../renderer/forms/sections.ts';
import {
  fingerprint,
  readScalar,
  readTable,
  valueAt,
  withKey,
  withMember,
} from '../../renderer/forms/values.ts';
import { adapt, changeVariant, variantOf } from '../../renderer/forms/variants.ts';
import { defaultAt, variantTitle } from '../../renderer/forms/wording.ts';
import { nameVariables } from '../../renderer/results/variables.ts';
import { templates } from '../../renderer/start/templates.ts';
import { coalesce } from '../../renderer/state/coalesce.ts';
import { mesh, shape } from '../../solver/case/schema-geometry.ts';
import { caseProblems } from '../../solver/case/validate.ts';

const examples = readdirSync(examplesFolder).map((file) => readExample(file.replace('.json', '')).case);
const bypass = readExample('bypass').case;

/** Every choice in the schema, with the key of the member that holds it. */
function choicesIn(
  field: Field,
  key = '',
  optional = false,
): { key: string; optional: boolean; field: ChoiceField }[] {
  if (field.kind === 'group')
    return field.members.flatMap((member) => choicesIn(member.field, member.key, !member.required));
  if (field.kind === 'choice')
    return [{ key, optional, field }, ...field.variants.flatMap((variant) => choicesIn(variant))];
  return 'item' in field ? choicesIn(field.item, key) : [];
}
const choices = choicesIn(caseField);

describe('the forms', () => {
  it.each([...examples, ...templates])('can hold all of $name', (example) => {
    expect(caseProblems(example)).toEqual([]);
    expect(adapt(caseField, example)).toEqual(example);
  });

  it.each(choices)('tell the variants of $key apart, by value and by title', ({ field }) => {
    for (const variant of field.variants) expect(variantOf(field, adapt(variant))).toBe(variant);
    expect(new Set(field.variants.map(variantTitle)).size).toBe(field.variants.length);
  });

  it.each(choices.filter(({ optional }) => optional))('say what the default of $key is', ({ key, field }) => {
    expect(field.variants).toContain(variantOf(field, defaultAt([key])));
  });

  it('keep the points when a curve changes its kind', () => {
    const { field } = choices.find(({ key }) => key === 'curves')!;
    const curve = {
      name: 'wall',
      line: [
        [0, 1],
        [2, 3],
      ],
      closed: true,
    };
    const spline = field.variants.find((variant) => variantTitle(variant) === 'Spline')!;
    expect(changeVariant(variantOf(field, curve), spline, curve)).toEqual({
      name: 'wall',
      spline: curve.line,
      closed: true,
    });
  });

  it('leave out an optional group or box once all its fields are empty', () => {
    const edited = (schema: Parameters<typeof fieldOf>[0], key: string, item: unknown) =>
      withMember(
        {},
        (fieldOf(schema) as GroupField).members.find((member) => member.key === key)!,
        item,
      );
    expect(edited(mesh, 'adapt', { output: '' })).toEqual({});
    expect(edited(mesh, 'adapt', { output: '', cycles: 0 })).toHaveProperty('adapt.cycles', 0);
    expect(edited(mesh, 'sizeOn', { rim: '' })).toHaveProperty('sizeOn.rim', '');
    expect(
      edited(shape.options[3], 'box', [
        ['', ''],
        ['', ''],
      ]),
    ).toEqual({});
  });

  function withCurveNamed(position: number, name: string) {
    const edited = structuredClone(bypass);
    edited.geometry.curves[position].name = name;
    return edited;
  }

  it('follow a renamed boundary', () => {
    const renamed = followRenaming(bypass, withCurveNamed(5, 'roof'));
    expect(valueAt(renamed, ['design', 'shape', 0, 'on'])).toBe('roof');
    expect(Object.keys(valueAt(renamed, ['physics', 'boundaries']) as object)).toEqual([
      'inlet',
      'outlet',
      'wall',
      'roof',
    ]);
  });

  it('leave a boundary alone while other curves have its name', () => {
    const edited = withCurveNamed(1, 'floor');
    expect(followRenaming(bypass, edited)).toEqual(edited);
  });
});

describe('typed values', () => {
  it('are numbers only where they are written as numbers', () => {
    const field: ScalarField = { kind: 'scalar', number: true, text: true };
    const typed = [' -1.5e3 ', '.5', '1,5', '0x10', '1e999', '2*x', ''];
    expect(typed.map((text) => readScalar(field, text))).toEqual([
      -1500,
      0.5,
      '1,5',
      '0x10',
      '1e999',
      '2*x',
      '',
    ]);
    expect(readScalar({ ...field, number: false }, '12')).toBe('12');
  });

  it('are read from a pasted table only if all its rows fit', () => {
    expect(readTable('0\t1\r\n2; 3.5\r\n', 2)).toEqual([
      [0, 1],
      [2, 3.5],
    ]);
    expect(readTable('0,5\t1,5\n2\t3', 2)).toBeUndefined();
  });

  it('may use the names of built-in properties', () => {
    expect(valueAt({}, ['constructor'])).toBeUndefined();
    expect(fingerprint(withKey({ b: 1 }, '__proto__', 2))).toBe('{"__proto__":2,"b":1}');
  });
});

it('names the design variables in the order of the solver', () => {
  const design = {
    shape: [{ kind: 'bspline' as const, on: 'rim', count: 2, direction: 'xy' as const }],
    vary: ['q'],
  };
  const named = nameVariables(
    { ...bypass, parameters: { q: { value: 1, range: [0, 2] } }, design },
    [1, 2, 3, 4, 5],
  );
  expect(named.map(({ name }) => name)).toEqual(['rim x1', 'rim x2', 'rim y1', 'rim y2', 'q']);
  expect(named[4]).toEqual({ name: 'q', value: 5, bounds: [0, 2] });
});

it('answers any number of requests made during some work with one more turn', async () => {
  let turns = 0;
  const request = coalesce(async () => {
    if (++turns === 1) void Promise.all([request(), request(), request()]);
  });
  await request();
  expect(turns).toBe(2);
});
