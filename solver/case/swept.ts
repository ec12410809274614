/** A case at the values of a sweep. */
import { InputError } from '../errors.ts';
import { unknownName } from '../suggest.ts';
import { physics as physicsSchema } from './schema-physics.ts';
import type { Case } from './schema.ts';
import { withStartingParameters } from './start.ts';

/** The keys of a physics that take a number or an expression, and so can take a parameter. */
function quantityKeys({ kind }: Case['physics']): string[] {
  return physicsSchema.options
    .filter(({ shape }) => shape.kind.value === kind)
    .flatMap(({ shape }) => Object.entries(shape))
    .filter(([, schema]) => schema.safeParse(1).success && schema.safeParse('name').success)
    .map(([key]) => key);
}

/** The parameter that `name` stands for, and a case that has it. A key of the physics is given one if need be. */
export function parameterized(settings: Case, name: string): { settings: Case; parameter: string } {
  const [names, keys] = [Object.keys(settings.parameters ?? {}), quantityKeys(settings.physics)];
  if (names.includes(name)) return { settings, parameter: name };
  if (!keys.includes(name))
    throw new InputError(unknownName('parameter or physical value', name, [...names, ...keys]));
  const given = String(new Map(Object.entries(settings.physics)).get(name) ?? '').trim();
  if (names.includes(given)) return { settings, parameter: given };
  // The key's own name will not do: `mach` is a field too.
  const text = JSON.stringify(settings);
  let parameter = `swept_${name}`;
  while (text.includes(parameter)) parameter += '_';
  return { settings: { ...settings, physics: { ...settings.physics, [name]: parameter } }, parameter };
}

/** The case with this value at all its operating points. */
export function caseAt(settings: Case, parameter: string, value: number): Case {
  const set = <Owner extends Pick<Case, 'parameters'>>(owner: Owner): Owner => ({
    ...owner,
    parameters: { ...owner.parameters, [parameter]: value },
  });
  const points = Object.entries(settings.points ?? {}).map(([name, point]) => [name, set(point)] as const);
  return { ...set(settings), points: Object.fromEntries(points) };
}

/** The case of one point of a sweep. */
export function sweptCase(given: Case, name: string, value: number): Case {
  const started = withStartingParameters(given);
  const { settings, parameter } = parameterized(started, name);
  return settings === started
    ? caseAt(settings, parameter, value)
    : { ...started, physics: { ...started.physics, [name]: value } };
}
