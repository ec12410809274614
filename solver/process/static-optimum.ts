/** `design.static`: the optimum of a case in time without its time, which the design starts from and may track. */
import type { Reporter } from '../case/cold-start.ts';
import { coefficientsOf, type StaticOptimum } from '../case/design-fields.ts';
import { InitialState } from '../case/initial-state.ts';
import type { Case } from '../case/schema.ts';
import { Simulation } from '../case/simulation.ts';
import { designOf, Study } from '../case/study.ts';
import { range } from '../discretization/simplex.ts';
import { InputError } from '../errors.ts';
import { unknownName } from '../suggest.ts';
import { DesignRun } from './design-run.ts';
import { FieldRun } from './field-run.ts';

type Static = NonNullable<NonNullable<Case['design']>['static']>;

type Meshed = ConstructorParameters<typeof Study>[3];

const mostIterations = 1000;
const place = ['design', 'static'];

/** The others may have no meaning without time. */
function outputsIn(objective: string, outputs: NonNullable<Case['outputs']>): Case['outputs'] {
  const namesIn = (text: string): string[] => text.split(/[^\p{L}\p{M}\p{N}_]+/u);
  const used = new Set(namesIn(objective));
  for (const name of used) {
    const output = Object.hasOwn(outputs, name) ? outputs[name] : undefined;
    if (typeof output === 'string') for (const other of namesIn(output)) used.add(other);
  }
  return Object.fromEntries(Object.entries(outputs).filter(([name]) => used.has(name)));
}

function withIntegrals(physics: Case['physics'], integrals: Static['integrals'] = {}): Case['physics'] {
  const fields = physics.kind === 'equations' ? { ...physics.fields } : {};
  for (const [name, integral] of Object.entries(integrals)) {
    if (!Object.hasOwn(fields, name))
      throw new InputError(unknownName('field of the equations', name, Object.keys(fields)), [
        ...place,
        'integrals',
        name,
      ]);
    fields[name] = { ...fields[name], integral };
  }
  return physics.kind === 'equations' ? { ...physics, fields } : physics;
}

function staticStudy(timed: Study, { minimize, integrals }: Static, reporter: Reporter): Study {
  const { design, physics, outputs = {}, time } = timed.case;
  if (!time)
    throw new InputError('The case has no "time", so its own optimum is the static one. Remove this.', place);
  if (timed.fields.count === 0 || design?.shape?.length || timed.outputs.points.length > 1)
    throw new InputError(
      'A static optimum needs design fields, no shape, and a single operating point.',
      place,
    );
  const fields = timed.fields.all.map(
    ({ name, settings }) => [name, { ...settings, times: undefined }] as const,
  );
  const settings: Case = {
    ...timed.case,
    time: undefined,
    physics: withIntegrals(physics, integrals),
    outputs: outputsIn(minimize, outputs),
    design: { fields: Object.fromEntries(fields), minimize },
  };
  try {
    return new Study(settings, 'design', reporter.notice, timed);
  } catch (error) {
    throw error instanceof InputError && error.path[1] === 'minimize'
      ? new InputError(error.message, [...place, 'minimize'])
      : error;
  }
}

function staticOptimum(
  timed: Study,
  settings: Static,
  reporter: Reporter,
): StaticOptimum & { solves: number } {
  const study = staticStudy(timed, settings, reporter);
  const quiet = { ...reporter, progress: (): void => undefined };
  const inner = new DesignRun(study, designOf(study), 'full', quiet);
  using run = new FieldRun(inner, quiet);
  const steps = run.steps(undefined);
  let next = steps.next();
  for (let iteration = 1; !next.done && iteration <= mostIterations; iteration++, next = steps.next()) {
    reporter.progress(`Finding the static optimum, iteration ${iteration}`);
    run.point = next.value.point;
  }
  if (!next.done || next.value.status !== 'converged')
    reporter.notice('The static optimum has not converged. The best fields that were found stand for it.');
  const [state] = inner.simulation.each(run.point, ({ discretization: { space } }, values) =>
    space.fields.map(({ name, components }) => {
      const nodal = range(components).map((k) =>
        Float64Array.from(space.positions(name, k), (at) => values[at]),
      );
      return [name, nodal] as const;
    }),
  );
  const all = study.coefficients(run.point.variables);
  return {
    coefficients: new Map(study.fields.all.map((field) => [field.name, coefficientsOf(field, all)])),
    state: new Map(state),
    solves: run.fullSolves,
  };
}

/** A conserved field tends to the static one only if it starts with the same integral, on this very mesh. */
function scaledStart(timed: Study, meshed: Meshed, { integrals = {} }: Static, reporter: Reporter): Case {
  const { time } = timed.case;
  const names = Object.keys(integrals);
  if (!time || time.initial === 'steady' || names.length === 0) return timed.case;
  const outputs = Object.fromEntries(names.map((name) => [name, { integral: name }]));
  const study = new Study({ ...timed.case, outputs }, 'solve', reporter.notice, meshed);
  using simulation = new Simulation(study, study.startMesh, { origin: study.start, notice: reporter.notice });
  const { state } = new InitialState(simulation, reporter).at(study.start);
  const totals = simulation.measure({ state, variables: study.start });
  const initial = { ...time.initial };
  names.forEach((name, i) => {
    const wanted = study.outputs.points[0].parameters.evaluate(integrals[name], [
      ...place,
      'integrals',
      name,
    ]);
    if (wanted === totals[i]) return;
    if (!Number.isFinite(wanted / totals[i]))
      throw new InputError(`Give "${name}" an initial value whose integral is not zero.`, [
        'time',
        'initial',
      ]);
    initial[name] = `${wanted / totals[i]} * (${initial[name]})`;
  });
  return { ...timed.case, time: { ...time, initial } };
}

/** The same study from its static optimum. That is the same each time, so a run that is resumed finds it again. */
export function fromStaticOptimum(
  timed: Study,
  settings: Static,
  reporter: Reporter,
): { study: Study; solves: number } {
  const { solves, ...optimum } = staticOptimum(timed, settings, reporter);
  const { geometry, startMesh, design } = timed;
  const meshed = { geometry, startMesh, optimum };
  const scaled = scaledStart(timed, meshed, settings, reporter);
  return {
    study: new Study(scaled, design ? 'design' : 'solve', reporter.notice, meshed),
    solves,
  };
}
