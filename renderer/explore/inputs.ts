/** The inputs of a trained model, as the window names them, and the way from a point back into the case. */
import type { ModelInput, ModelSummary, Prediction } from '../../main/workspace/api.ts';
import type { Case } from '../../solver/case/schema.ts';
import type { CasePath } from '../../solver/errors.ts';
import { fingerprint, valueAt, withValueAt } from '../forms/values.ts';
import { distinctOutputs } from '../results/figures.ts';
import { coefficientsOf, variedOf } from '../results/variables.ts';

export interface NamedInput extends ModelInput {
  title: string;
  /** Its place in a point. */
  position: number;
}

/** No output can have this name. */
export const objectiveName = 'the objective';

/** Among the design variables. */
const placeOf = ({ name }: ModelInput): number => Number(name.split(' ')[1]) - 1;

/** Parameters come first, since there may be dozens of variables. */
export function nameInputs(settings: Case, inputs: readonly ModelInput[]): NamedInput[] {
  const coefficients = coefficientsOf(settings);
  return inputs
    .map((input, position) => {
      const own = input.kind === 'variable' ? coefficients.at(placeOf(input))?.name : undefined;
      return { ...input, position, title: own ?? input.name };
    })
    .sort((a, b) => Number(a.kind === 'variable') - Number(b.kind === 'variable'));
}

export const isOutside = ({ range: [low, high] }: ModelInput, value: number): boolean =>
  value < low || value > high;

/** The outputs, after the objective if that is more than one of them. */
export function resultsOf(
  { objective: formula }: ModelSummary,
  { outputs, objective }: Pick<Prediction, 'outputs' | 'objective'>,
): Map<string, number> {
  const isOwn = objective !== undefined && outputs[formula?.trim() ?? ''] !== objective;
  return new Map([...(isOwn ? [[objectiveName, objective] as const] : []), ...distinctOutputs(outputs)]);
}

/** Where the case holds the number of `alpha` or `cruise.alpha`. */
function parameterPath(settings: Case, fullName: string): CasePath {
  const [name, ...owners] = fullName.split('.').reverse();
  const points = Object.keys(settings.points ?? {});
  const own = ['points', points.length === 1 ? points[0] : (owners.at(-1) ?? ''), 'parameters', name];
  const path = valueAt(settings, own) === undefined ? ['parameters', name] : own;
  return typeof valueAt(settings, path) === 'object' ? [...path, 'value'] : path;
}

const meaningOfVariables = ({ geometry, design }: Case): string =>
  fingerprint([geometry, design?.shape, design?.fields]);

/** `settings` at this point of a model that was trained on the case `trained`. */
export function caseAt(
  settings: Case,
  trained: Case,
  inputs: readonly ModelInput[],
  point: number[],
): unknown {
  const given = inputs.map((input, k) => ({ ...input, value: point[k] }));
  const [parameters, variables] = ['parameter', 'variable'].map((kind) =>
    given.filter((input) => input.kind === kind),
  );
  const gone = parameters.find(({ name }) => valueAt(settings, parameterPath(settings, name)) === undefined);
  if (gone) throw new Error(`The case no longer has the parameter ${gone.name}.`);
  if (variables.length > 0 && meaningOfVariables(settings) !== meaningOfVariables(trained))
    throw new Error('The geometry or the design variables have changed since this model was trained.');
  const moved = parameters.reduce<unknown>(
    (value, { name, value: own }) => withValueAt(value, parameterPath(settings, name), own),
    settings,
  );
  const { start } = settings.design ?? {};
  if (!start && variables.every(({ value }, k) => value === inputs[k].value)) return moved;

  const varied = variedOf(settings);
  const count = start
    ? start.length - varied.length
    : Math.max(coefficientsOf(settings).length, ...variables.map((input) => placeOf(input) + 1));
  const coefficients = Array.from(
    { length: count },
    (_, place) => variables.find((input) => placeOf(input) === place)?.value ?? start?.[place] ?? 0,
  );
  const values = varied.map(({ name }, k) => {
    const path = parameterPath(settings, name);
    const isSet = parameters.some(
      (input) => fingerprint(parameterPath(settings, input.name)) === fingerprint(path),
    );
    return start && !isSet ? start[count + k] : valueAt(moved, path);
  });
  return withValueAt(moved, ['design', 'start'], [...coefficients, ...values]);
}

/** What a training of this case would vary, in words. */
export function trainedOver({ parameters = {}, design, reduction }: Case): string[] {
  const ranged = Object.entries(parameters).flatMap(([name, own]) =>
    typeof own === 'object' && own.range ? name : [],
  );
  const splines = Object.entries(design?.fields ?? {}).flatMap(([name, { basis }]) =>
    basis === 'spline' ? name : [],
  );
  const variables = [...(design?.shape?.length ? ['the shape'] : []), ...splines];
  return [...(reduction?.parameters ?? ranged), ...(reduction?.variables === false ? [] : variables)];
}
