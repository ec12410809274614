/** What a kept model is trained over: a case whose design varies just that, and the ranges. */
import { InputError } from '../../errors.ts';
import { clockLength } from '../../solve/clock.ts';
import { unknownName } from '../../suggest.ts';
import { parametersOf, pointsOf } from '../parameters.ts';
import type { Case } from '../schema.ts';
import { withStartingParameters } from '../start.ts';
import { designOf, type Study } from '../study.ts';
import type { ModelInput } from './findings.ts';

/** Without bounds, a variable is trained over this share of a change that counts as large, to either side. */
const unboundedShare = 0.25;
const mostInputs = 100;

/** Stands for the objective of a case that has none. */
const idle = { minimize: '0', regularization: 1 };

function trainedNames(settings: Case): string[] {
  const owners = [settings, ...Object.values(pointsOf(settings))].map(({ parameters = {} }) => parameters);
  const names = Object.keys(owners[0]);
  const ranged = (name: string): boolean =>
    owners.some(
      (own) => typeof own[name] === 'object' && (own[name].range?.[0] ?? 0) < (own[name].range?.[1] ?? 0),
    );
  const listed = settings.reduction?.parameters;
  listed?.forEach((name, i) => {
    const path = ['reduction', 'parameters', i];
    if (!names.includes(name)) throw new InputError(unknownName('parameter', name, names), path);
    if (!ranged(name))
      throw new InputError(`"${name}" has no range. Write it as {"value": ..., "range": [..., ...]}.`, path);
  });
  return [...new Set(listed ?? names.filter(ranged))];
}

/** The objective as written, unless it is one of means over uncertain parameters, which no single point has. */
export function objectiveOf({ design }: Case): string | undefined {
  const text = design?.minimize ?? design?.maximize;
  return text === undefined || /\b(mean|deviation)\s*\(/.test(text) ? undefined : text;
}

export function trainingCase(given: Case): Case {
  const vary = trainedNames(given);
  const started = withStartingParameters(given);
  const ranged = <Owner extends Pick<Case, 'parameters'>>(
    owner: Owner,
    { parameters: written = {} }: Pick<Case, 'parameters'>,
  ): Owner => {
    const entries = Object.entries(owner.parameters ?? {}).map(([name, value]) => {
      const own = written[name];
      return [
        name,
        typeof value === 'number' && typeof own === 'object' ? { ...own, value } : value,
      ] as const;
    });
    return { ...owner, parameters: Object.fromEntries(entries) };
  };
  const points = Object.entries(started.points ?? {}).map(
    ([name, point]) => [name, ranged(point, given.points?.[name] ?? {})] as const,
  );
  const settings = { ...ranged(started, given), points: Object.fromEntries(points) };
  const { design = {}, reduction: { variables = true } = {} } = settings;
  if (vary.length === 0 && !(variables && (design.shape?.length || Object.keys(design.fields ?? {}).length)))
    throw new InputError(
      'There is nothing to train over. Give a parameter a "range", or the design a "shape".',
      ['parameters'],
    );
  const values = parametersOf({ ...settings, time: undefined }, vary, 0).varied.map(({ value }) => value);
  const start = design.start?.length ? [...design.start, ...values] : undefined;
  // Constraints may have nothing left to act on. Those on nodal fields stay, for the optimality system to refuse.
  const subjectTo = Object.values(design.fields ?? {}).some(({ basis }) => basis === 'nodes')
    ? design.subjectTo
    : undefined;
  const goal = objectiveOf(settings) === undefined ? { ...idle, maximize: undefined } : {};
  return { ...settings, design: { ...design, ...goal, vary, start, subjectTo } };
}

export class Inputs {
  readonly list: ModelInput[] = [];
  /** The number of the model's variables other than the clock. */
  readonly count: number;
  readonly narrowing: number;
  readonly middle: Float64Array;
  readonly steps: Float64Array;
  /** Where each input stands among the variables. */
  readonly #places: number[] = [];
  readonly #start: Float64Array;

  /** The ranges that come from a shape's bounds are drawn in toward the start, to this share. */
  constructor(study: Study, narrowing = 1) {
    this.narrowing = narrowing;
    const { start, outputs } = study;
    const { lower, upper, spans } = designOf(study);
    const { variables = true } = study.case.reduction ?? {};
    this.#start = start;
    this.count = start.length - (study.case.time ? clockLength : 0);
    for (let place = 0; place < this.count; place++) {
      const owners = outputs.points.flatMap(({ prefix, parameters }) =>
        parameters.all.filter(({ variable }) => variable === place).map(({ name }) => ({ prefix, name })),
      );
      const [value, reach] = [start[place], unboundedShare * spans[place]];
      const bounded = Number.isFinite(upper[place] - lower[place]);
      const own: [number, number] = bounded
        ? [lower[place], upper[place]]
        : [Math.max(lower[place], value - reach), Math.min(upper[place], value + reach)];
      const [owner] = owners;
      if (place < (study.shape?.count ?? 0) && narrowing < 1)
        own.forEach((end, k) => (own[k] = value + narrowing * (end - value)));
      const range = !owner && Array.isArray(variables) ? variables : own;
      if (!(owner ? bounded : variables) || !(range[0] < range[1])) continue;
      const name = owner
        ? (owners.length === 1 && outputs.points.length > 1 ? owner.prefix : '') + owner.name
        : `variable ${place + 1}`;
      this.list.push({ name, kind: owner ? 'parameter' : 'variable', value, range });
      this.#places.push(place);
    }
    if (this.list.length === 0 || this.list.length > mostInputs) {
      const message = `A model is trained over 1 to ${mostInputs} inputs, and this case has ${this.list.length}. Change "parameters" or "variables".`;
      throw new InputError(message, ['reduction']);
    }
    this.middle = this.variablesAt(this.fromUnit(this.list.map(() => 0.5)));
    this.steps = start.map((value, place) => {
      const [low, high] = this.list[this.#places.indexOf(place)]?.range ?? [
        0,
        place < this.count ? 1e-3 * spans[place] : 1,
      ];
      return (high - low) / 2;
    });
  }

  variablesAt(point: readonly number[]): Float64Array {
    if (point.length !== this.list.length || !point.every(Number.isFinite))
      throw new InputError(`A point of this model is ${this.list.length} finite numbers.`);
    const variables = this.#start.slice();
    this.#places.forEach((place, k) => (variables[place] = point[k]));
    return variables;
  }

  /** The ranges are the unit cube. */
  toUnit(point: readonly number[]): number[] {
    return this.list.map(({ range: [low, high] }, k) => (point[k] - low) / (high - low));
  }

  fromUnit(unit: readonly number[]): number[] {
    return this.list.map(({ range: [low, high] }, k) => Math.min(high, low + unit[k] * (high - low)));
  }

  warningsAt(point: readonly number[]): string[] {
    const shown = (value: number): number => Number(value.toPrecision(6));
    return this.toUnit(point).flatMap((share, k) => {
      const { name, range } = this.list[k];
      return Math.abs(share - 0.5) <= 0.5 + 1e-9
        ? []
        : `${name} = ${shown(point[k])} is outside the trained range of ${range.map(shown).join(' to ')}, where the error may be far above its estimate.`;
    });
  }
}
