/** The objective and constraints of a case, as formulas in the quantities that a simulation measures. */
import { InputError, type CasePath } from '../errors.ts';
import { gradient } from '../symbolic/derivative.ts';
import { evaluator, type Evaluator } from '../symbolic/evaluate.ts';
import { parseComparison, parseExpression, type Scope } from '../symbolic/parse.ts';
import { constant, div, mul, sub, variable, variablesOf, type Scalar } from '../symbolic/scalar.ts';
import type { OutputFormulas } from './formulas.ts';
import type { Case } from './schema.ts';
import { certainStatistic, type Statistics } from './statistics.ts';
import { leastOf, leastThickness } from './thickness-guards.ts';

export interface ConstraintFormula {
  readonly kind: 'equality' | 'inequality';
  readonly relation: '<=' | '>=' | '==';
  /** True if the design changes neither this side nor that. */
  readonly constantSides: readonly [boolean, boolean];
}

/** The objective to minimize, without regularization, then each constraint as c = 0 or c <= 0. */
export class GoalFormulas {
  /** 1 to minimize and -1 to maximize. */
  readonly sign: number;
  readonly labels: readonly { text: string; path: CasePath; guard?: boolean }[];
  readonly constraints: readonly ConstraintFormula[];
  /** The inputs that some goal depends on. */
  readonly used: ReadonlySet<Scalar>;
  readonly #outputs: OutputFormulas;
  /** Each `initial(name)`: its symbol, and the formula that gives it from the inputs at the start. */
  readonly #initials = new Map<Scalar, Scalar>();
  readonly #evaluate: Record<'values' | 'partials' | 'sides', Evaluator>;
  #initialValues: number[] = [];

  /**
   * Unless `constrained` is false, the constraints of the operating points follow those of the design. With `statistics`,
   * each mean() and deviation() is a further input, after those of the outputs.
   */
  constructor(
    design: NonNullable<Case['design']>,
    outputs: OutputFormulas,
    constrained = true,
    statistics?: Statistics,
  ) {
    const { minimize, maximize, subjectTo = [] } = design;
    const objective = minimize ?? maximize;
    if (objective === undefined || (minimize !== undefined && maximize !== undefined)) {
      throw new InputError('Give either "minimize" or "maximize".', ['design']);
    }
    this.#outputs = outputs;
    this.sign = minimize === undefined ? -1 : 1;
    const withInitials = (scope: Scope): Scope => ({
      ...scope,
      statistic: statistics?.symbolOf ?? certainStatistic,
      initial: (name) => {
        const formula = scope.resolve(name);
        if (formula && !this.#initials.has(formula)) this.#initials.set(formula, variable());
        return formula && this.#initials.get(formula);
      },
    });
    const scope = withInitials(outputs.scope);
    const constraints = [
      ...subjectTo.map((text, i) => ({ text, path: ['design', 'subjectTo', i], scope, prefix: '' })),
      ...(constrained ? outputs.points : []).flatMap(({ constraints: own, scope: within, prefix }) =>
        own.map((constraint) => ({
          ...constraint,
          scope: withInitials(within),
          prefix: `${prefix.slice(0, -1)}: `,
        })),
      ),
    ];
    const guards = constrained ? outputs.points[0].measures.filter(({ guard }) => guard) : [];
    this.labels = [
      { text: objective, path: ['design', this.sign > 0 ? 'minimize' : 'maximize'] },
      ...constraints.map(({ text, path, prefix }) => ({ text: prefix + text, path })),
      ...(guards.length > 0
        ? [{ text: 'the sides stay apart', path: ['design', 'shape'], guard: true }]
        : []),
    ];
    const comparisons = constraints.map((each) => parseComparison(each.text, each.scope, each.path));
    if (guards.length > 0) {
      for (const { symbol } of guards) this.#initials.set(symbol, variable());
      const shares = guards.map(({ symbol }) => div(symbol, this.#initials.get(symbol) ?? 1));
      comparisons.push({ left: leastOf(shares), relation: '>=', right: constant(leastThickness) });
    }
    const goals = [
      mul(this.sign, parseExpression(objective, scope, this.labels[0].path)),
      ...comparisons.map(({ left, relation, right }) =>
        relation === '>=' ? sub(right, left) : sub(left, right),
      ),
    ];

    const changing = new Set(
      outputs.points.flatMap(({ measures, parameters }) =>
        [...measures, ...parameters.all.filter(({ varies }) => varies)].map(({ symbol }) => symbol),
      ),
    );
    for (const symbol of statistics?.symbols ?? []) changing.add(symbol);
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
      relation,
      constantSides: [isConstant(left), isConstant(right)],
    }));
    this.used = outputs.time?.withSources(variablesOf(goals)) ?? variablesOf(goals);
    const given = [...outputs.inputs, ...(statistics?.symbols ?? [])];
    const inputs = [...given, ...outputs.softening, ...this.#initials.values()];
    this.#evaluate = {
      values: evaluator(goals, inputs),
      partials: evaluator(
        goals.flatMap((goal) => gradient(goal, given)),
        inputs,
      ),
      sides: evaluator(
        comparisons.flatMap(({ left, right }) => [left, right]),
        inputs,
      ),
    };
  }

  get usesInitial(): boolean {
    return this.#initials.size > 0;
  }

  /** Fixes what `initial()` means. */
  start(inputs: readonly number[]): void {
    const { inputs: symbols, softening } = this.#outputs;
    const evaluate = evaluator([...this.#initials.keys()], [...symbols, ...softening]);
    this.#initialValues = [...evaluate([...inputs, ...softening.map(() => 0)])];
  }

  /** The goals; their derivatives as [goal][input]; or the two sides of each constraint. `softening` is that of `OutputFormulas`. */
  evaluate(
    what: 'values' | 'partials' | 'sides',
    inputs: readonly number[],
    softening: readonly number[] = this.#outputs.softening.map(() => 0),
  ): Float64Array {
    return this.#evaluate[what]([...inputs, ...softening, ...this.#initialValues]);
  }
}
