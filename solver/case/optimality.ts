/**
 * The optimality system of a steady case: its state, the adjoints and the design fields as the unknowns of one set of
 * equations. They are the derivatives of the Lagrangian L = J(u, z) + R(u, z) p by p, u and z (Sinigaglia et al. 2022).
 */
import type { Facet } from '../discretization/cells.ts';
import type { Equations, FacetPlace, Fields, Place } from '../discretization/form.ts';
import { Frame, frameAt } from '../discretization/frame.ts';
import { Space, type Field } from '../discretization/space.ts';
import { InputError, type CasePath } from '../errors.ts';
import { isAffine } from '../symbolic/affine.ts';
import { gradient } from '../symbolic/derivative.ts';
import { parseExpression } from '../symbolic/parse.ts';
import { add, mul, variablesOf, zero, type Scalar } from '../symbolic/scalar.ts';
import type { Coefficients } from './coefficients.ts';
import { normalNames } from './equation-names.ts';
import type { FieldData } from './field-data.ts';
import type { Physics } from './physics-parts.ts';
import type { Quantity } from './schema.ts';
import { designOf, type Study } from './study.ts';

/** One part of the objective. */
interface Integral {
  readonly weight: Scalar;
  readonly density: Quantity;
  readonly over: string | undefined;
  readonly path: CasePath;
}

/** No expression can name it. */
const adjointOf = (field: string): string => `(adjoint of ${field})`;

const refusal = (need: string, path: CasePath): InputError =>
  new InputError(
    `Nodal design fields are trained through their optimality system, which needs ${need}. Change that, or use the basis "spline".`,
    path,
  );

function checkStudy({ case: settings, fields, outputs, design }: Study): void {
  if (settings.time) throw refusal('a steady case', ['time']);
  if (outputs.points.length > 1) throw refusal('a single operating point', ['points']);
  if (settings.physics.kind !== 'heat' && settings.physics.kind !== 'equations')
    throw refusal('the physics "heat" or "equations"', ['physics', 'kind']);
  if (design?.goals.constraints.length)
    throw refusal('a design with no constraints', ['design', 'subjectTo']);
  for (const { name, settings: own } of fields.all) {
    const path = ['design', 'fields', name];
    if (own.basis !== 'nodes') throw refusal('all fields on nodes', [...path, 'basis']);
    if (own.bounds) throw refusal('fields with no bounds', [...path, 'bounds']);
    if (!own.weight && !own.gradientWeight) throw refusal('a "weight" on each field', path);
  }
}

function integralsOf(study: Study, facets: readonly Facet[]): Integral[] {
  const { sign, labels, usesInitial } = designOf(study).goals;
  const [{ measures }] = study.outputs.points;
  const nonlinear = refusal('an objective that is a sum of multiples of integrals', labels[0].path);
  if (usesInitial) throw nonlinear;
  const objective = mul(sign, parseExpression(labels[0].text, study.outputs.scope, labels[0].path));
  const symbols = measures.map(({ symbol }) => symbol);
  if (!isAffine([objective], symbols)) throw nonlinear;
  return gradient(objective, symbols).flatMap((weight, i) => {
    const { name, settings } = measures[i];
    if (weight === zero) return [];
    if (!('integral' in settings)) throw nonlinear;
    const { integral: density, over } = settings;
    if (facets.some(({ boundary, sides }) => over !== undefined && boundary === over && sides.length > 1))
      throw refusal('integrals over regions or outer boundaries', ['outputs', name, 'over']);
    return [{ weight, density, over, path: ['outputs', name, 'integral'] }];
  });
}

/**
 * A field's rows are its own equation, and an adjoint's rows the derivative by its field, which keeps the Jacobian's
 * diagonal strong. Only the `influenced` fields get an adjoint.
 */
function lagrangian(
  equations: Equations,
  influenced: readonly Field[],
  controls: readonly Field[],
  cost: (at: Place | FacetPlace, region: string, boundary?: string) => Scalar,
): Equations {
  const rows = new Map([
    ...influenced.map(({ name }) => [name, adjointOf(name)] as const),
    ...controls.map(({ name }) => [name, name] as const),
  ]);
  const joined = (at: Place, test: Fields, form: (test: Fields) => Scalar, share: () => Scalar): Scalar => {
    const frame = frameAt(at.position);
    if (!frame) return zero;
    // On an inner border, each side is tested for some of the fields.
    const tested = (name: string): boolean => test[name].value[0] !== zero;
    const adjoints = equations.fields.map(
      ({ name }) =>
        [
          name,
          rows.has(name) && tested(name) ? at.fields[adjointOf(name)] : frame.mapping.field([]),
        ] as const,
    );
    return add(form(test), frame.variation(add(form(Object.fromEntries(adjoints)), share()), rows));
  };
  const twins = influenced.map((field) => ({
    ...field,
    name: adjointOf(field.name),
    twin: field.name,
    load: undefined,
  }));
  return {
    ...equations,
    fields: [...equations.fields, ...twins, ...controls],
    weakForm: (at, test, region) =>
      joined(
        at,
        test,
        (own) => equations.weakForm(at, own, region),
        () => cost(at, region),
      ),
    mass: undefined,
    condition(boundary, axis) {
      const condition = equations.condition(boundary, axis);
      if (!condition) return undefined;
      const { prescribed = [], form } = condition;
      const held = prescribed.filter(({ field }) => rows.has(field));
      return {
        ...condition,
        prescribed: [
          ...prescribed,
          ...held.map((own) => ({ ...own, field: adjointOf(own.field), value: () => zero })),
        ],
        form: (at, test, region, totals) =>
          joined(
            at,
            test,
            (own) => form?.(at, own, region, totals) ?? zero,
            () => cost(at, region, boundary),
          ),
      };
    },
  };
}

/** Throws an InputError that says why, if the case has no such system. */
export function optimalitySystem(
  study: Study,
  physics: Physics,
  values: Coefficients,
  designed: FieldData,
): Physics {
  checkStudy(study);
  const [{ equations }, { mesh, facets }] = [physics, values];
  if (equations.faceForm) throw refusal('no "jumps" as the stabilization', ['physics', 'stabilization']);
  const integrals = integralsOf(study, facets);
  const cost = (at: Place | FacetPlace, region: string, boundary?: string): Scalar => {
    const names = {
      ...equations.quantities(at, region),
      ...(boundary && 'normal' in at && normalNames(at.normal)),
    };
    const here = ({ over }: Integral): boolean =>
      over !== undefined && mesh.boundaries.includes(over)
        ? over === boundary
        : !boundary && (over ?? region) === region;
    return add(
      ...integrals
        .filter(here)
        .map(({ weight, density, path }) =>
          mul(weight, values.expression(density, path, at.position, names)),
        ),
    );
  };
  const controls = study.fields.all.map(({ name, basis, settings }): Field => {
    if (equations.fields.some((field) => field.name === name))
      throw new InputError(`The physics has a field "${name}". Rename this one.`, ['design', 'fields', name]);
    return { name, components: 1, order: basis.order, regions: settings.over };
  });

  const space = new Space(mesh, lagrangian(equations, equations.fields, controls, cost).fields, () => []);
  const probe = new Frame(space, {
    axisymmetric: false,
    moving: false,
    parameters: [],
    names: designed.names,
  });
  const formsOf = (own: Equations, test: Fields): Scalar[] =>
    mesh.regions.flatMap((region) => [
      own.weakForm(probe.place, test, region),
      ...mesh.boundaries.map(
        (name) => own.condition(name, undefined)?.form?.(probe.place, test, region, []) ?? zero,
      ),
    ]);
  const reads = (scalars: readonly Scalar[], fields: readonly Field[]): boolean =>
    !variablesOf(scalars).isDisjointFrom(new Set(fields.flatMap(({ name }) => probe.unknownsOf(name))));
  for (const name of mesh.boundaries) {
    const given = equations.condition(name, undefined)?.prescribed ?? [];
    if (
      reads(
        given.map(({ value }) => value(probe.place.position, probe.place.meshVelocity)),
        controls,
      )
    )
      throw refusal('boundary values that no design field sets', ['physics', 'boundaries', name]);
  }

  const none = Object.fromEntries(space.fields.map(({ name }) => [name, probe.mapping.field([])]));
  const own = equations.fields.map(({ name }) => formsOf(equations, { ...none, [name]: probe.test[name] }));
  const influenced = equations.fields.reduce<Field[]>(
    (known) => equations.fields.filter((_, i) => reads(own[i], [...controls, ...known])),
    [],
  );
  const system = lagrangian(equations, influenced, controls, cost);
  return {
    ...physics,
    equations: system,
    linear: isAffine(
      formsOf(system, probe.test),
      system.fields.flatMap(({ name }) => probe.unknownsOf(name)),
    ),
    method: 'direct',
    advice: `The optimality system may need greater weights on the design fields. ${physics.advice}`,
  };
}
