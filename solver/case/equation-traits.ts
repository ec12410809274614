/** What can be told of the user's equations from their form alone. */
import type { Equations, FacetPlace, Place } from '../discretization/form.ts';
import { range } from '../discretization/simplex.ts';
import type { Field } from '../discretization/space.ts';
import { InputError } from '../errors.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Balances } from '../physics/equations/balance.ts';
import { waveSpeed } from '../physics/equations/stabilization.ts';
import { isAffine } from '../symbolic/affine.ts';
import { derivatives } from '../symbolic/derivative.ts';
import { variable, variablesOf, zero, type Scalar } from '../symbolic/scalar.ts';
import { padded, type Vector } from '../symbolic/tensor.ts';

/** A point at which everything is a variable of its own. */
function anyPlace(fields: readonly Field[], { dimension }: Mesh): FacetPlace {
  const vector = (): Vector => padded(range(dimension).map(variable));
  return {
    position: vector(),
    normal: vector(),
    height: variable(),
    meshVelocity: padded([]),
    uniform: {},
    metric: range(dimension).map(() => range(dimension).map(variable)),
    fields: Object.fromEntries(
      fields.map(({ name }) => [name, { value: [variable()], gradient: [vector()] }]),
    ),
  };
}

const slopesAt = ({ fields }: Place): Scalar[] =>
  Object.values(fields).flatMap(({ gradient }) => gradient[0].filter((slope) => slope !== zero));
const stateAt = (at: Place): Scalar[] => [
  ...Object.values(at.fields).flatMap(({ value }) => value),
  ...slopesAt(at),
];
const uses = (functions: readonly Scalar[], variables: readonly Scalar[]): boolean =>
  !variablesOf(functions).isDisjointFrom(new Set(variables));

export function transportOf(
  fields: readonly Field[],
  balances: Balances,
  mesh: Mesh,
): { diffuses: boolean; carries: boolean } {
  const at = anyPlace(fields, mesh);
  const everywhere = mesh.regions.map((region) => balances(at, region));
  return {
    diffuses: uses(
      everywhere.flat().flatMap(({ flux }) => flux),
      slopesAt(at),
    ),
    carries: everywhere.some((own) => waveSpeed(at, own) !== zero),
  };
}

/** Whether the equations are linear, and why their Jacobian is singular, if it must be. */
export function traitsOf(
  equations: Equations,
  mesh: Mesh,
  steady: boolean,
): { linear: boolean; fault: InputError | undefined } {
  const [at, beyond, tested] = range(3).map(() => anyPlace(equations.fields, mesh));
  const test = tested.fields;
  const conditions = mesh.boundaries.flatMap((name) => equations.condition(name, undefined) ?? []);
  const inRegions = (form: (region: string) => Scalar | undefined): Scalar[] =>
    mesh.regions.flatMap((region) => form(region) ?? []);
  const masses = inRegions((region) => equations.mass?.(at, test, region));
  const balance = [
    ...inRegions((region) => equations.weakForm(at, test, region)),
    ...conditions.flatMap(({ form }) => inRegions((region) => form?.(at, test, region, []))),
  ];
  const faces = inRegions((region) => equations.faceForm?.(at, beyond, test, region));
  const linear = isAffine([...masses, ...balance, ...faces], [...stateAt(at), ...stateAt(beyond)]);

  const forms = steady ? balance : [...masses, ...balance];
  const held = new Set(conditions.flatMap(({ prescribed = [] }) => prescribed.map(({ field }) => field)));
  const faults = equations.fields.flatMap(({ name }) => {
    const [{ value, gradient }, path] = [at.fields[name], ['physics', 'fields', name]];
    if (!uses(forms, [...value, ...gradient[0]]))
      return new InputError(`Nothing determines "${name}". Use it in a flux or a source.`, path);
    // Either a constant can be added to the field, or the sum of its rows does not depend on the state.
    if (held.has(name) || (uses(forms, value) && uses(derivatives(forms, test[name].value)[0], stateAt(at))))
      return [];
    return new InputError(
      `Nothing sets the level of "${name}". Give it a "value" on some boundary, or an "integral".`,
      path,
    );
  });
  return { linear, fault: faults.at(0) };
}
