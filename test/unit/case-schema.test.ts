import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { generatedFiles } from '../../main/bootstrap/reference.ts';
import { schema } from '../../main/cli/schema.ts';
import { examplesFolder } from '../../main/workspace/locations.ts';
import { constraintText, readConstraint } from '../../renderer/forms/constraints.ts';
import { completions } from '../../renderer/forms/expressions.ts';
import { caseField } from '../../renderer/forms/sections.ts';
import { parseJson } from '../../solver/case/read-json.ts';
import { unitOf } from '../../solver/case/schema.ts';
import { caseProblems } from '../../solver/case/validate.ts';
import { example } from '../jobs.ts';

it('has generated files that are up to date; `npm run reference` writes them', async () => {
  for (const [path, text] of await generatedFiles()) expect(readFileSync(path, 'utf8')).toBe(text);
});

describe('the JSON Schema, by a strict validator', () => {
  const accepts = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(schema().lines.join('\n')));
  const bypass = example('bypass');

  it.each(readdirSync(examplesFolder))('accepts %s', (file) => {
    const value = {
      $schema: './case.schema.json',
      ...parseJson(readFileSync(join(examplesFolder, file), 'utf8')),
    };
    expect([accepts(value), accepts.errors, caseProblems(value)]).toEqual([true, null, []]);
  });

  it.each([
    [{ mesh: { sise: 1 } }, false],
    [{ mesh: { size: 0 } }, false],
    [{ physics: { kind: 'heat', boundaries: {} } }, false],
    [{ parameters: { '2nd': 1 } }, false],
    [{ parameters: { höhe_2: 1 } }, true],
    [{ design: { shape: [{ kind: 'bezier', on: 'graft', count: 2, bounds: [0, 1, 2] }] } }, false],
  ])('agrees with Swage on %j', (change, valid) => {
    const value = { ...bypass, ...change };
    expect([accepts(value), caseProblems(value).length === 0]).toEqual([valid, valid]);
  });
});

it('gives every key some help', () => {
  const bare = (field) => [
    ...(field.members ?? []).flatMap(({ key, field: own }) => [
      ...(own.description ? [] : [key]),
      ...bare(own),
    ]),
    ...[...(field.variants ?? []), ...(field.item ? [field.item] : [])].flatMap(bare),
  ];
  expect(bare(caseField).filter((key) => key !== 'sha256')).toEqual([]);
});

it.each([
  ['m', ['Pa', 'kg/m³', 'N·m', 'W/(m·K)']],
  ['Millimetres', ['MPa', 't/mm³', 'N·mm', 'mW/(mm·K)']],
  ['cm', ['N/cm²', 'N·s²/cm⁴', 'N·cm', '(N·cm/s)/(cm·K)']],
  ['in', ['psi', 'lbf·s²/in⁴', 'lbf·in', '(lbf·in/s)/(in·°F)']],
  ['cubit', [undefined, undefined, undefined, undefined]],
])('has the units that go with %s', (unit, units) => {
  expect(['stress', 'density', 'moment', 'conductivity'].map((dimension) => unitOf(dimension, unit))).toEqual(
    units,
  );
});

it('reads the constraints that can be chosen, and no others', () => {
  expect(readConstraint(' cruise.cl>= initial( cruise.cl ) ')).toEqual({
    output: 'cruise.cl',
    relation: '>=',
  });
  for (const text of ['2 * a <= 1', 'a <= initial(b)', 'a <= 2 * b', '1 <= a', 'a < 1', undefined])
    expect(readConstraint(text)).toBeUndefined();
  const parts = fc.record({
    output: fc.stringMatching(/^[a-zé_][a-z0-9]*$/),
    relation: fc.constantFrom('<=', '>=', '=='),
    limit: fc.option(fc.double({ noNaN: true }).map(String), { nil: undefined }),
  });
  fc.assert(
    fc.property(parts, (own) => void expect(readConstraint(constraintText(own))).toEqual(own)),
    { seed: 1 },
  );
});

it('completes the name that an expression ends in', () => {
  const offered = (text) => completions(text, ['speed', 'span', 'x']);
  expect(offered('2 * sp')).toEqual(['2 * speed', '2 * span']);
  expect(offered('sin(')).toEqual(['sin(speed', 'sin(span', 'sin(x']);
  expect(['1.5', 'x', 'x ', '(x)'].flatMap(offered)).toEqual([]);
});
