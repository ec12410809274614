/** Solves a case at each of a series of values of one parameter, on one mesh, each from the solution before. */
import { Coefficients } from '../case/coefficients.ts';
import { solveCold, solveNear, type Reporter } from '../case/cold-start.ts';
import { firstSolution } from '../case/first-solution.ts';
import { flowHints } from '../case/flow-hints.ts';
import { CaseGeometry } from '../case/geometry.ts';
import { buildPhysics } from '../case/physics.ts';
import { physics as physicsSchema } from '../case/schema-physics.ts';
import type { Case } from '../case/schema.ts';
import { Simulation } from '../case/simulation.ts';
import { withStartingParameters } from '../case/start.ts';
import { Study } from '../case/study.ts';
import { aimMatches } from '../case/targets.ts';
import { findFacets } from '../discretization/cells.ts';
import { ComputationError, InputError } from '../errors.ts';
import { elementCount, type Mesh } from '../mesh/mesh.ts';
import type { Configuration } from '../solve/model.ts';
import { unknownName } from '../suggest.ts';
import { one } from '../symbolic/scalar.ts';
import { solutionOf } from './optimize.ts';
import type { Job, Outcome, SolverEvent } from './protocol.ts';

/** The keys of a physics that take a number or an expression, and so can take a parameter. */
function quantityKeys({ kind }: Case['physics']): string[] {
  return physicsSchema.options
    .filter(({ shape }) => shape.kind.value === kind)
    .flatMap(({ shape }) => Object.entries(shape))
    .filter(([, schema]) => schema.safeParse(1).success && schema.safeParse('name').success)
    .map(([key]) => key);
}

/** The parameter that `name` stands for, and a case that has it. A key of the physics is given one if need be. */
function parameterized(settings: Case, name: string): { settings: Case; parameter: string } {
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
function caseAt(settings: Case, parameter: string, value: number): Case {
  const set = <Owner extends Pick<Case, 'parameters'>>(owner: Owner): Owner => ({
    ...owner,
    parameters: { ...owner.parameters, [parameter]: value },
  });
  const points = Object.entries(settings.points ?? {}).map(([name, point]) => [name, set(point)] as const);
  return { ...set(settings), points: Object.fromEntries(points) };
}

/** An airfoil's mesh is made for the greatest Mach and Reynolds numbers and the mean incidence. */
function commonMesh(study: Study, cases: Case[], { notice }: Reporter): Mesh {
  if (!study.geometry.airfoil) return study.startMesh;
  const all = cases.map(flowHints);
  const reynolds = all.flatMap((hints) => hints.reynolds ?? []);
  const hints = {
    ...all[0],
    mach: Math.max(...all.map(({ mach }) => mach)),
    reynolds: reynolds.length > 0 ? Math.max(...reynolds) : undefined,
    alpha: all.reduce((mean, { alpha }) => mean + alpha / all.length, 0),
  };
  return new CaseGeometry(study.case, hints, notice).startMesh();
}

/** The result of `work`, or the reason why it could not be computed. */
function attempt<Value>(work: () => Value): Value | ComputationError {
  try {
    return work();
  } catch (error) {
    if (error instanceof ComputationError) return error;
    throw error;
  }
}

/** Adapted, if the case asks for that, at the values that the study has now; `place` names them. */
function simulationOn(study: Study, mesh: Mesh, place: string, reporter: Reporter): Simulation {
  if (study.case.mesh?.adapt) {
    const adapted = attempt(() => firstSolution(study, mesh, study.start, reporter));
    const failed = adapted instanceof ComputationError;
    reporter.notice(`The mesh ${failed ? 'could not be' : 'is'} adapted at ${place}. All values share it.`);
    if (!failed) return adapted.simulation;
  }
  return new Simulation(study, mesh, { origin: study.start, notice: reporter.notice });
}

export function sweep(
  job: Extract<Job, { kind: 'sweep' }>,
  reporter: Reporter,
  emit: (event: SolverEvent) => void,
): Outcome {
  const { parameter: name, values } = job.sweep;
  const { settings, parameter } = parameterized(withStartingParameters(job.case), name);
  const cases = values.map((value) => caseAt(settings, parameter, value));
  const study = new Study(cases[0], 'solve', reporter.notice);
  const mesh = commonMesh(study, cases, reporter);
  /** Returns the words for it. */
  function set(value: number): string {
    for (const { parameters } of study.outputs.points)
      for (const own of parameters.all) if (own.name === parameter) own.value = value;
    return `${name} = ${Number(value.toPrecision(6))}`;
  }

  reporter.progress('Preparing the equations');
  // A value that makes no sense is refused before any is solved.
  const facets = findFacets(mesh);
  for (const value of values) {
    set(value);
    for (const { parameters, name: point } of study.outputs.points)
      buildPhysics(study.case, new Coefficients(parameters, mesh, facets, reporter.notice), {
        strength: one,
        order: undefined,
        point,
        moved: new Set(),
      });
  }
  using simulation = simulationOn(study, mesh, set(values[values.length >> 1]), reporter);
  emit({ kind: 'mesh', mesh: simulation.mesh });

  const size = { unknowns: simulation.model.unknowns, elements: elementCount(simulation.mesh) };
  let [last, fullSolves] = [undefined as Configuration | undefined, 0];
  const failures: string[] = [];
  for (const [iteration, value] of values.entries()) {
    const place = set(value);
    const own: Reporter = {
      ...reporter,
      progress: (message, residual) => reporter.progress(`${place}: ${message}`, residual),
    };
    // A continuation that failed has left it weaker. This also makes the model forget the value before.
    simulation.setStrength(1);
    const at = attempt(() => {
      const near = last && solveNear(simulation, last, study.start, own, 'Solving');
      fullSolves += last && !near ? 2 : 1;
      last = near ?? solveCold(simulation, own);
      aimMatches(simulation, last, own);
      return last;
    });
    const point = { iteration, value, ...size };
    if (at instanceof ComputationError) {
      failures.push(at.message);
      emit({ kind: 'point', point: { ...point, converged: false, outputs: {}, reason: at.message } });
    } else {
      emit({
        kind: 'point',
        point: { ...point, converged: true, outputs: study.outputs.values(simulation.measure(at)) },
        solution: job.recordsOnly ? undefined : solutionOf(simulation, at),
      });
    }
  }
  if (failures.length === values.length)
    throw new ComputationError(`No value of ${name} could be solved. ${failures[0]}`);
  return { kind: 'sweep', converged: values.length - failures.length, count: values.length, fullSolves };
}
