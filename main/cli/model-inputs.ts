/** `--set` for a trained model: the point that it names. */
import { type Override, parseOverride } from '../../solver/case/overrides.ts';
import { PlacedError } from '../../solver/case/read.ts';
import type { Case } from '../../solver/case/schema.ts';
import { InputError } from '../../solver/errors.ts';
import { unknownName } from '../../solver/suggest.ts';
import type { ModelInput } from '../workspace/api.ts';
import { counted } from './output.ts';

type Change = [input: ModelInput, value: unknown];

function parameter(inputs: readonly ModelInput[], settings: Case, names: string[]): ModelInput {
  const trained = inputs.filter(({ kind }) => kind === 'parameter');
  const [name, plain] = [names.join('.'), names[names.length - 1]];
  // The input of a case's only operating point has the plain name.
  const isSole = Object.keys(settings.points ?? {}).join() === names[0];
  const found = trained.find((input) => input.name === (isSole ? plain : name));
  if (found) return found;
  const choices = trained.map((input) => input.name);
  if (!Object.hasOwn(settings.parameters ?? {}, plain))
    throw new InputError(unknownName('trained parameter', name, choices));
  const paths = choices.map((own) =>
    own.includes('.') ? `points.${own.replace('.', '.parameters.')}` : `parameters.${own}`,
  );
  throw new InputError(
    `The model was not trained over "${name}". ${paths.length > 0 ? `Set ${paths.join(', ')}, or give` : 'Give'} it a range and train again.`,
  );
}

/** The list may go on with the parameters that the design varies, as that of an optimization does. */
function variables(inputs: readonly ModelInput[], { design }: Case, { path, value }: Override): Change[] {
  const own = inputs.filter(({ kind }) => kind === 'variable');
  const varied = (design?.vary ?? []).flatMap((name) =>
    inputs.filter((input) => input.name.split('.').at(-1) === name),
  );
  const all = [...own, ...varied];
  const chosen = path.length === 2 && typeof path[1] === 'number' ? all.at(path[1]) : undefined;
  if (chosen) return [[chosen, value]];
  if (all.length === 0)
    throw new InputError('The model was not trained over design variables. Set its parameters.');
  if (path.length === 1 && Array.isArray(value) && [own.length, all.length].includes(value.length))
    return value.map((each: unknown, position) => [all[position], each]);
  const more =
    own.length > 0 && varied.length > 0
      ? `, or ${all.length} with the parameters that the design varies`
      : '';
  throw new InputError(
    `The model has ${counted(own.length || all.length, 'variable')}${more}. Give a list of as many numbers, or one of them as variables[0]=0.1.`,
  );
}

function changes(inputs: readonly ModelInput[], settings: Case, override: Override): Change[] {
  const path = override.path.map(String);
  if (path[0] === 'variables') return variables(inputs, settings, override);
  const owner = path[0] === 'points' ? path.splice(0, 2).slice(1) : [];
  if (path[0] === 'parameters' && path.length > 1 && ['', 'value'].includes(path.slice(2).join()))
    return [[parameter(inputs, settings, [...owner, path[1]]), override.value]];
  throw new InputError(
    'A trained model takes only parameters.NAME, points.POINT.parameters.NAME and variables. For anything else, train again.',
  );
}

/** An input that is not set has the value of the case. `file` names the project in messages. */
export function pointOf(
  inputs: readonly ModelInput[],
  settings: Case,
  sets: readonly string[],
  file: string,
): number[] {
  const point = inputs.map(({ value }) => value);
  for (const set of sets) {
    try {
      for (const [input, value] of changes(inputs, settings, parseOverride(set))) {
        if (typeof value !== 'number' || !Number.isFinite(value))
          throw new InputError(`Give a finite number for ${input.name}.`);
        point[inputs.indexOf(input)] = value;
      }
    } catch (error) {
      throw error instanceof InputError ? new PlacedError(error, { file, set }) : error;
    }
  }
  return point;
}
