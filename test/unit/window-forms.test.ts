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
import { keepOneBody } from '../../renderer/forms/body.ts';
import { componentsOf, withComponent } from '../../renderer/forms/components.ts';
import { expectedKeys, followRenaming, namesFor } from '../../renderer/forms/names.ts';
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
import { variantTitle } from '../../renderer/forms/wording.ts';
import { nameVariables } from '../../renderer/results/variables.ts';
import { templates } from '../../renderer/start/templates.ts';
import { coalesce } from '../../renderer/state/coalesce.ts';
import { elastic } from '../../solver/case/schema-elastic.ts';
import { mesh } from '../../solver/case/schema-geometry.ts';
import { shape } from '../../solver/case/schema-shape.ts';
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

  it.each(choices.filter(({ optional }) => optional))('say what the default of $key is', ({ field }) => {
    if (!field.absent) expect(field.variants).toContain(variantOf(field, field.default));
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

  it('follow a renamed face of a file, unless the new name has a condition', () => {
    const named = (name, boundaries) => ({
      geometry: { kind: 'mesh', file: 'part.msh', names: [{ name, at: [0, 0, 0] }] },
      physics: { kind: 'elastic', boundaries },
    });
    const follow = (boundaries) => followRenaming(named('held', boundaries), named('base', boundaries));
    expect(follow({ held: 'fixed' })).toEqual(named('base', { base: 'fixed' }));
    expect(follow({ held: 'fixed', base: 'free' })).toEqual(named('base', { held: 'fixed', base: 'free' }));
  });

  it('leave a boundary alone while other curves have its name', () => {
    const edited = withCurveNamed(1, 'floor');
    expect(followRenaming(bypass, edited)).toEqual(edited);
  });
});

describe('the forms of a part', () => {
  const memberOf = (group, key) => group.members.find((member) => member.key === key).field;
  const [support, load] = ['supports', 'loads'].map((key) => memberOf(fieldOf(elastic), key).item);
  const typed = (field, value, dimension, position, text) =>
    withComponent(field, componentsOf(field, value, dimension), position, text, dimension, true);
  const arm = templates.find(({ name }) => name.startsWith('Arm'));

  it('give a vector the components of its case, with the empty ones zero or free', () => {
    const [force, held] = [memberOf(load, 'force'), memberOf(support, 'displacement')];
    expect(typed(force, undefined, 2, 1, -5)).toEqual([0, -5]);
    expect(typed(force, [1, 2], 3, 0, 'q')).toEqual(['q', 2, 0]);
    expect(typed(force, [1, 2, 3], 2, 2, '')).toEqual([1, 2]);
    expect(typed(force, [0, -5], 2, 1, '')).toBeUndefined();
    expect(typed(held, undefined, 3, 2, 0)).toEqual([null, null, 0]);
    expect(typed(held, [0, 0], 2, 0, '')).toEqual([null, 0]);
  });

  it('take a moment as one number in a plane, and three in space', () => {
    const moment = memberOf(load, 'moment');
    expect(typed(moment, undefined, 2, 0, 7)).toBe(7);
    expect(typed(moment, 7, 3, 0, 1)).toEqual([1, 0, 7]);
  });

  it('offer the names that only the mesh knows', () => {
    const imported = { geometry: { kind: 'mesh', file: 'part.msh' }, physics: { kind: 'elastic' } };
    const known = {
      boundaries: ['base', 'axis'],
      facetBoundary: Int32Array.of(0),
      regions: [],
      marks: [{ name: 'tip' }],
    };
    expect(expectedKeys(imported, ['physics', 'boundaries'], known)).toEqual(['base']);
    expect(namesFor(imported, ['physics', 'loads', 'push', 'on', 1], known)).toEqual(['base', 'tip']);
  });

  it('follow a renamed end face', () => {
    const edited = { ...arm, geometry: { ...arm.geometry, extrude: { length: 1, ends: ['base', ''] } } };
    expect(valueAt(followRenaming(arm, edited), ['physics', 'boundaries', 'base'])).toBe('free');
  });

  it('make a body in one way only', () => {
    const edited = keepOneBody(arm, { ...arm, geometry: { ...arm.geometry, revolve: {} } });
    expect(Object.keys(valueAt(edited, ['geometry']) as object)).toEqual([
      'kind',
      'curves',
      'regions',
      'revolve',
    ]);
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
