/** The Tikhonov terms of design fields, as one more output that the objective includes. */
import { InputError } from '../errors.ts';
import type { OutputFormulas } from './formulas.ts';
import { GoalFormulas } from './goals.ts';
import type { Parameters } from './parameters.ts';
import type { Case } from './schema.ts';

const output = 'tikhonov';
/** In time, what that is the integral of. */
const present = 'tikhonovRate';

/** The weights on the square of a field and on that of its gradient, with the parameters as they are written. */
export function weightsOf(settings: Case, name: string, parameters: Parameters): number[] {
  return (['weight', 'gradientWeight'] as const).map((key) => {
    const path = ['design', 'fields', name, key];
    const value = parameters.evaluate(settings.design?.fields?.[name][key] ?? 0, path);
    if (Number.isFinite(value) && value >= 0) return value;
    throw new InputError(`This weight must be zero or positive, but it is ${value}.`, path);
  });
}

/** The case with that output, if any field has a weight. */
export function withTikhonov(settings: Case, parameters: Parameters): Case {
  const { design: { fields = {}, static: steady } = {}, outputs = {} } = settings;
  const tracks = steady !== undefined && steady.track !== false;
  const weighted = Object.entries(fields).filter(([, own]) => own.weight || own.gradientWeight);
  if (weighted.length === 0) return settings;
  for (const key of ['outputs', 'parameters'] as const) {
    const taken = [output, present].find((name) => Object.hasOwn(settings[key] ?? {}, name));
    if (taken) throw new InputError(`"${taken}" names the fields' weighted terms. Rename it.`, [key, taken]);
  }
  const terms = weighted.map(([name, { weight = 0, gradientWeight = 0 }]) => {
    weightsOf(settings, name, parameters);
    const [value, ...slopes] = ['', '_x', '_y', '_z'].map((axis) =>
      tracks ? `(${name}${axis} - ${name}_static${axis})^2` : `${name}${axis}^2`,
    );
    return `(${weight}) / 2 * ${value} + (${gradientWeight}) / 2 * (${slopes.join(' + ')})`;
  });
  const regions = new Set(weighted.flatMap(([, { over }]) => over ?? [undefined]));
  const over = regions.size === 1 ? [...regions][0] : undefined;
  const integral = { integral: terms.join(' + '), over };
  const added: Case['outputs'] = settings.time
    ? { [present]: integral, [output]: { timeIntegral: present } }
    : { [output]: integral };
  return { ...settings, outputs: { ...outputs, ...added } };
}

/** The design with that output in its objective. */
export function regularized(
  design: NonNullable<Case['design']>,
  outputs: OutputFormulas,
): NonNullable<Case['design']> {
  if (!Object.values(design.fields ?? {}).some((own) => own.weight || own.gradientWeight)) return design;
  // A fault in the objective is reported in the words that were written.
  new GoalFormulas({ ...design, regularization: 1 }, outputs);
  const { minimize, maximize } = design;
  return minimize === undefined
    ? { ...design, maximize: `${maximize} - ${output}` }
    : { ...design, minimize: `${minimize} + ${output}` };
}
