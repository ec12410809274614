/** The parameters of a case that have distributions. To a model they are varied parameters, after the design's own. */
import { InputError } from '../errors.ts';
import type { Placement } from '../optimization/full-nodes.ts';
import type { GridSetup } from '../optimization/grid-refinement.ts';
import {
  coordinatesOf,
  firstGrid,
  indicesOf,
  isotropicGrid,
  Quadrature,
  type Grid,
  type Law,
} from '../optimization/sparse-grid.ts';
import type { Case } from './schema.ts';
import { givenStart } from './start.ts';
import type { Study } from './study.ts';

type Setting = Exclude<NonNullable<Case['parameters']>[string], number>;

interface Distribution {
  readonly name: string;
  readonly value: number;
  readonly law: Law;
  /** At a coordinate of the law, the parameter is its nominal value times `factor`, plus `shift`. */
  at(coordinate: number): { factor: number; shift: number };
}

const mostParameters = 12;
const mostNodes = 3000;
/** Each node of a design holds its state and adjoints. */
const mostEntries = 3e7;
const defaultTolerance = 1e-3;

function distributionOf(
  name: string,
  { value, range, distribution, deviation }: Setting,
  varied: boolean,
): Distribution {
  const fault = (message: string): InputError => new InputError(message, ['parameters', name]);
  const shifted = (law: Law, middle: number, width: number): Distribution => ({
    name,
    value,
    law,
    at: (y) => ({ factor: 1, shift: middle + width * y }),
  });
  if (!distribution)
    throw fault('A "deviation" belongs to a distribution. Give "distribution", or remove it.');
  if (distribution === 'uniform' && deviation === undefined) {
    if (varied)
      throw fault('The range of a varied parameter bounds the design. Give its scatter as "deviation".');
    if (!range || range[0] === range[1])
      throw fault('A uniform distribution needs a "range" of some width, or a "deviation".');
    const [middle, width] = [(range[0] + range[1]) / 2 - value, (range[1] - range[0]) / 2];
    return shifted('uniform', Math.abs(middle) < 1e-12 * width ? 0 : middle, width);
  }
  if (deviation === undefined)
    throw fault(`A ${distribution} distribution needs a "deviation". Give the standard deviation.`);
  if (distribution === 'uniform') return shifted('uniform', 0, Math.sqrt(3) * deviation);
  if (distribution === 'normal') return shifted('normal', 0, deviation);
  if (value === 0) throw fault('A log-normal distribution cannot have a mean of zero. Change the value.');
  const variance = Math.log1p((deviation / value) ** 2);
  return {
    name,
    value,
    law: 'normal',
    at: (y) => ({ factor: Math.exp(Math.sqrt(variance) * y - variance / 2), shift: 0 }),
  };
}

const isUncertain = (given: number | Setting): given is Setting =>
  typeof given !== 'number' && (given.distribution ?? given.deviation) !== undefined;

/** Empty if all are certain. */
export function distributionsOf({ parameters = {}, points = {}, design }: Case): Distribution[] {
  const all = Object.entries(parameters).flatMap(([name, given]) =>
    isUncertain(given) ? [distributionOf(name, given, design?.vary?.includes(name) ?? false)] : [],
  );
  for (const [point, { parameters: own = {} }] of Object.entries(points)) {
    const name = Object.keys(own).find(
      (key) => isUncertain(own[key]) || all.some((each) => each.name === key),
    );
    if (name === undefined) continue;
    throw new InputError(
      "An uncertain parameter is common to all operating points. Give the distribution among the case's parameters, and no value here.",
      ['points', point, 'parameters', name],
    );
  }
  if (all.length <= mostParameters) return all;
  throw new InputError(
    `${all.length} parameters have distributions, and the limit is ${mostParameters}. Make some certain.`,
    ['parameters'],
  );
}

export class Uncertainty {
  /** The case in which the uncertain parameters are varied too. */
  readonly case: Case;
  /** The node at which every parameter has its own value. It is the middle of the grid, if that will do. */
  readonly nominal: string;
  readonly #distributions: readonly Distribution[];
  /** How many variables the model has beyond the design's. */
  readonly #extra: number;

  constructor(settings: Case, distributions: readonly Distribution[]) {
    if (settings.time)
      throw new InputError('Distributions need a steady case. Remove them, or "time".', [
        'parameters',
        distributions[0].name,
      ]);
    const nodal = Object.entries(settings.design?.fields ?? {}).find(([, { basis }]) => basis === 'nodes');
    if (nodal) {
      const message =
        'Under uncertainty a field cannot have a variable at every node. Use "basis": "spline".';
      throw new InputError(message, ['design', 'fields', nodal[0]]);
    }
    givenStart(settings);
    const { vary = [], start, ...design } = settings.design ?? {};
    const added = distributions.filter(({ name }) => !vary.includes(name));
    this.case = {
      ...settings,
      parameters: {
        ...settings.parameters,
        ...Object.fromEntries(added.map(({ name, value }) => [name, value])),
      },
      design: {
        ...design,
        vary: [...vary, ...added.map(({ name }) => name)],
        start: start?.length ? [...start, ...added.map(({ value }) => value)] : undefined,
      },
    };
    const centred = distributions.every(({ at }) => at(0).factor === 1 && at(0).shift === 0);
    this.nominal = centred ? String(distributions.map(() => 0)) : 'nominal';
    this.#distributions = distributions;
    this.#extra = added.length;
  }

  /** The design's part of the model's variables. */
  designOf(variables: Float64Array): Float64Array {
    return variables.slice(0, variables.length - this.#extra);
  }

  /** `study` is that of `case`. */
  place(study: Study, design: Float64Array, node: string): Placement {
    const variables = study.start.slice();
    const factors = design.map(() => 1);
    variables.set(design);
    const coordinates = node === this.nominal ? [] : coordinatesOf(node);
    coordinates.forEach((coordinate, k) => {
      const [index, { factor, shift }] = [this.#variable(study, k), this.#distributions[k].at(coordinate)];
      variables[index] = factor * variables[index] + shift;
      if (index < design.length) factors[index] = factor;
    });
    return { design, node, variables, factors };
  }

  /** The values of the uncertain parameters, for a message. */
  describe(study: Study, variables: Float64Array): string {
    const value = (k: number): number => Number(variables[this.#variable(study, k)].toPrecision(4));
    return this.#distributions.map(({ name }, k) => `${name} = ${value(k)}`).join(', ');
  }

  /** For a model with so many unknowns: how its grids are refined, and the first of them. */
  grids(unknowns: number): GridSetup & { first: Grid } {
    const { level, tolerance = defaultTolerance } = this.case.uncertainty ?? {};
    const quadrature = new Quadrature(this.#distributions.map(({ law }) => law));
    const count = quadrature.laws.length;
    const first = level ? isotropicGrid(count, level) : firstGrid(count);
    const limit = Math.max(50, Math.min(mostNodes, Math.floor(mostEntries / unknowns)));
    if (indicesOf(first).length > limit || quadrature.rule(indicesOf(first)).size > limit) {
      throw new InputError(
        `This grid has more than ${limit} nodes, the limit for ${unknowns} unknowns. Lower the level, or leave it out.`,
        ['uncertainty', 'level'],
      );
    }
    return { quadrature, tolerance, mostNodes: limit, adaptive: !level, first };
  }

  #variable({ outputs }: Study, k: number): number {
    return (
      outputs.points[0].parameters.all.find(({ name }) => name === this.#distributions[k].name)?.variable ??
      NaN
    );
  }
}
