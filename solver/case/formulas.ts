/** The outputs, objective and constraints of a case, as formulas in the quantities that a simulation measures. */
import { InputError, type CasePath } from '../errors.ts';
import { gradient } from '../symbolic/derivative.ts';
import { evaluator, type Evaluator } from '../symbolic/evaluate.ts';
import { parseComparison, parseExpression, type Scope } from '../symbolic/parse.ts';
import { mul, sub, variable, variablesOf, type Scalar } from '../symbolic/scalar.ts';
import type { Parameters } from './parameters.ts';
import type { Case, OutputSettings } from './schema.ts';

/** An output that is no expression of others. */
export interface Measure {
  readonly name: string;
  readonly settings: Exclude<OutputSettings, string>;
  readonly symbol: Scalar;
}

export class OutputFormulas {
  readonly measures: readonly Measure[];
  readonly names: readonly string[];
  /** The measures, then the parameters. */
  readonly inputs: readonly Scalar[];
  readonly scope: Scope;
  readonly #evaluate: Evaluator;

  constructor(settings: Case['outputs'], parameters: Parameters) {
    const entries = new Map(Object.entries(settings ?? {}));
    this.names = [...entries.keys()];
    this.measures = [...entries].flatMap(([name, own]) =>
      typeof own === 'string' ? [] : [{ name, settings: own, symbol: variable() }],
    );
    const clash = this.names.find((name) => parameters.scope.resolve(name));
    if (clash)
      throw new InputError(`"${clash}" is also a parameter. Rename one of them.`, ['outputs', clash]);

    const known = new Map(this.measures.map(({ name, symbol }) => [name, symbol]));
    const open: string[] = [];
    const resolve = (name: string): Scalar | undefined => {
      const text = entries.get(name);
      if (typeof text !== 'string' || known.has(name))
        return known.get(name) ?? parameters.scope.resolve(name);
      const path = ['outputs', name];
      if (open.includes(name)) {
        const loop = [...open.slice(open.indexOf(name)), name].join(' -> ');
        throw new InputError(`These outputs are defined by each other: ${loop}.`, path);
      }
      if (open.push(name) > 50)
        throw new InputError('Outputs are defined by others more than 50 deep.', path);
      known.set(name, parseExpression(text, this.scope, path));
      open.pop();
      return known.get(name);
    };
    this.scope = { names: [...this.names, ...parameters.scope.names], resolve };
    this.inputs = [...this.measures, ...parameters.all].map(({ symbol }) => symbol);
    this.#evaluate = evaluator(
      this.names.flatMap((name) => resolve(name) ?? []),
      this.inputs,
    );
  }

  values(inputs: readonly number[]): Record<string, number> {
    const values = this.#evaluate(inputs);
    return Object.fromEntries(this.names.map((name, i) => [name, values[i]]));
  }
}

export interface ConstraintFormula {
  readonly kind: 'equality' | 'inequality';
  /** True if the design changes neither this side nor that. */
  readonly constantSides: readonly [boolean, boolean];
}

/** The objective to minimize, without regularization, then each constraint as c = 0 or c <= 0. */
export class GoalFormulas {
  /** 1 to minimize and -1 to maximize. */
  readonly sign: number;
  readonly labels: readonly { text: string; path: CasePath }[];
  readonly constraints: readonly ConstraintFormula[];
  /** The inputs that some goal depends on. */
  readonly used: ReadonlySet<Scalar>;
  readonly #outputs: OutputFormulas;
  /** Each `initial(name)`: its symbol, and the formula that gives it from the inputs at the start. */
  readonly #initials = new Map<Scalar, Scalar>();
  readonly #evaluate: Record<'values' | 'partials' | 'sides', Evaluator>;
  #initialValues: number[] = [];

  constructor(design: NonNullable<Case['design']>, outputs: OutputFormulas, parameters: Parameters) {
    const { minimize, maximize, subjectTo = [] } = design;
    const objective = minimize ?? maximize;
    if (objective === undefined || (minimize !== undefined && maximize !== undefined)) {
      throw new InputError('Give either "minimize" or "maximize".', ['design']);
    }
    this.#outputs = outputs;
    this.sign = minimize === undefined ? -1 : 1;
    this.labels = [
      { text: objective, path: ['design', this.sign > 0 ? 'minimize' : 'maximize'] },
      ...subjectTo.map((text, i) => ({ text, path: ['design', 'subjectTo', i] })),
    ];
    const scope: Scope = {
      ...outputs.scope,
      initial: (name) => {
        const formula = outputs.scope.resolve(name);
        if (formula && !this.#initials.has(formula)) this.#initials.set(formula, variable());
        return formula && this.#initials.get(formula);
      },
    };
    const comparisons = this.labels.slice(1).map(({ text, path }) => parseComparison(text, scope, path));
    const goals = [
      mul(this.sign, parseExpression(objective, scope, this.labels[0].path)),
      ...comparisons.map(({ left, relation, right }) =>
        relation === '>=' ? sub(right, left) : sub(left, right),
      ),
    ];

    const changing = new Set([...outputs.measures, ...parameters.varied].map(({ symbol }) => symbol));
    const isConstant = (scalar: Scalar): boolean => variablesOf([scalar]).isDisjointFrom(changing);
    const idle = goals.findIndex((goal, i) => isConstant(goal) && (i > 0 || !design.regularization));
    if (idle >= 0) {
      throw new InputError(
        'This uses no output and no varied parameter, so no design changes it.',
        this.labels[idle].path,
      );
    }
    this.constraints = comparisons.map(({ left, relation, right }) => ({
      kind: relation === '==' ? 'equality' : 'inequality',
      constantSides: [isConstant(left), isConstant(right)],
    }));
    this.used = variablesOf(goals);
    const inputs = [...outputs.inputs, ...this.#initials.values()];
    this.#evaluate = {
      values: evaluator(goals, inputs),
      partials: evaluator(
        goals.flatMap((goal) => gradient(goal, outputs.inputs)),
        inputs,
      ),
      sides: evaluator(
        comparisons.flatMap(({ left, right }) => [left, right]),
        inputs,
      ),
    };
  }

  /** Fixes what `initial()` means. */
  start(inputs: readonly number[]): void {
    this.#initialValues = [...evaluator([...this.#initials.keys()], this.#outputs.inputs)(inputs)];
  }

  /** The goals; their derivatives as [goal][input]; or the two sides of each constraint. */
  evaluate(what: 'values' | 'partials' | 'sides', inputs: readonly number[]): Float64Array {
    return this.#evaluate[what]([...inputs, ...this.#initialValues]);
  }
}
