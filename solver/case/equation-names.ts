/** The names that the user's own equations may use: fields, their derivatives, and definitions. */
import type { Place } from '../discretization/form.ts';
import { livesIn, type Field } from '../discretization/space.ts';
import { InputError, type CasePath } from '../errors.ts';
import { unknownName } from '../suggest.ts';
import { zero, type Scalar } from '../symbolic/scalar.ts';
import type { Vector } from '../symbolic/tensor.ts';
import type { Coefficients } from './coefficients.ts';
import type { PhysicsSettings } from './physics-parts.ts';

const letters = ['x', 'y', 'z'];
/** The last two have a meaning to the discretization and to the views. */
const reserved = [...letters, 't', 'pi', 'nx', 'ny', 'nz', 'wallDistance', 'displacement'];

export const normalNames = (normal: Vector): Record<string, Scalar> =>
  Object.fromEntries(letters.map((letter, k) => [`n${letter}`, normal[k]]));

function checkNames(
  { fields, define = {}, regions = {} }: PhysicsSettings<'equations'>,
  values: Coefficients,
): void {
  const slopes = Object.keys(fields).flatMap((name) => letters.map((letter) => `${name}_${letter}`));
  const taken = new Set([...reserved, ...slopes, ...values.names]);
  for (const [key, named] of Object.entries({ fields, define })) {
    for (const name of Object.keys(named)) {
      if (taken.has(name))
        throw new InputError(`The name "${name}" has a meaning already. Choose another.`, [
          'physics',
          key,
          name,
        ]);
      taken.add(name);
    }
  }
  for (const [region, own] of Object.entries(regions)) {
    const path = ['physics', 'regions', region];
    if (!values.mesh.regions.includes(region))
      throw new InputError(unknownName('region', region, values.mesh.regions), path);
    const stray = Object.keys(own).find((name) => !Object.hasOwn(define, name));
    if (stray !== undefined)
      throw new InputError(`Give "${stray}" its usual value in "define" first.`, [...path, stray]);
  }
}

/** A field is zero outside its regions. */
export function equationNames(
  settings: PhysicsSettings<'equations'>,
  fields: readonly Field[],
  values: Coefficients,
): (at: Place, region: string) => Record<string, Scalar> {
  checkNames(settings, values);
  const overrides = new Map(Object.entries(settings.regions ?? {}));
  return (at, region) => {
    const names: Record<string, Scalar> = {};
    for (const field of fields) {
      const { value, gradient } = at.fields[field.name];
      const present = livesIn(field, region);
      names[field.name] = present ? value[0] : zero;
      for (let k = 0; k < values.mesh.dimension; k++)
        names[`${field.name}_${letters[k]}`] = present ? gradient[0][k] : zero;
    }
    const own = new Map(Object.entries(overrides.get(region) ?? {}));
    for (const [name, usual] of Object.entries(settings.define ?? {})) {
      const path: CasePath = own.has(name)
        ? ['physics', 'regions', region, name]
        : ['physics', 'define', name];
      names[name] = values.expression(own.get(name) ?? usual, path, at.position, names);
    }
    return names;
  };
}
