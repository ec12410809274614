/** The outputs, objective and constraints of a case, as formulas in the quantities that a simulation measures. */
import { InputError, type CasePath } from '../errors.ts';
import { gradient } from '../symbolic/derivative.ts';
import { evaluator, type Evaluator } from '../symbolic/evaluate.ts';
import { parseComparison, parseExpression, type Scope } from '../symbolic/parse.ts';
import { add, constant, div, mul, sub, variable, variablesOf, type Scalar } from '../symbolic/scalar.ts';
import type { Parameters } from './parameters.ts';
import type { Case, OutputSettings } from './schema.ts';
import { guardedStations, leastOf, leastThickness } from './thickness-guards.ts';

/** Outputs that a kind of geometry or physics has without being asked. */
export type BuiltIn = 'cl' | 'cd' | 'cm' | 'thickness' | 'trailingEdgeAngle';

/** An output that is no expression of others. */
export interface Measure {
  readonly name: string;
  readonly settings: Exclude<OutputSettings, string> | { builtIn: BuiltIn };
  readonly symbol: Scalar;
  /** True if it is no output, and only there to keep a section from closing. */
  readonly guard?: boolean;
}

export interface OperatingPoint {
  /** What its outputs and fields are known by outside it, such as `cruise.`; empty if the case names no points. */
  readonly prefix: string;
  readonly parameters: Parameters;
  readonly measures: readonly Measure[];
  /** Its own outputs and parameters. */
  readonly scope: Scope;
  readonly constraints: readonly { text: string; path: CasePath }[];
}

type Entries = ReadonlyMap<string, string | Measure['settings']>;

function entriesOf({ geometry, physics, outputs = {}, parameters = {} }: Case): Entries {
  const builtIn = (...names: BuiltIn[]): [string, Measure['settings']][] =>
    names.map((name) => [name, { builtIn: name }]);
  const usual: [string, Measure['settings']][] = [
    ...(physics.kind === 'compressible' ? builtIn('cl', 'cd', 'cm') : []),
    ...(geometry.kind === 'airfoil'
      ? [
          ['area', { enclosed: 'airfoil' }] satisfies [string, OutputSettings],
          ...builtIn('thickness', 'trailingEdgeAngle'),
        ]
      : []),
  ];
  const clash = Object.keys(outputs).find((name) => Object.hasOwn(parameters, name));
  if (clash) throw new InputError(`"${clash}" is also a parameter. Rename one of them.`, ['outputs', clash]);
  return new Map<string, string | Measure['settings']>([
    ...usual.filter(([name]) => !Object.hasOwn(parameters, name)),
    ...Object.entries(outputs),
  ]);
}

function scopeOf(entries: Entries, measures: readonly Measure[], parameters: Parameters): Scope {
  const known = new Map(measures.map(({ name, symbol }) => [name, symbol]));
  const open: string[] = [];
  const resolve = (name: string): Scalar | undefined => {
    const text = entries.get(name);
    if (typeof text !== 'string' || known.has(name)) return known.get(name) ?? parameters.scope.resolve(name);
    const path = ['outputs', name];
    if (open.includes(name)) {
      const loop = [...open.slice(open.indexOf(name)), name].join(' -> ');
      throw new InputError(`These outputs are defined by each other: ${loop}.`, path);
    }
    if (open.push(name) > 50) throw new InputError('Outputs are defined by others more than 50 deep.', path);
    known.set(name, parseExpression(text, scope, path));
    open.pop();
    return known.get(name);
  };
  const scope = { names: [...entries.keys(), ...parameters.scope.names], resolve };
  return scope;
}

export class OutputFormulas {
  readonly points: readonly OperatingPoint[];
  /** Of each point in turn, the measures and then the parameters. */
  readonly inputs: readonly Scalar[];
  /** A plain name is the weighted mean over the points, and one with a prefix is a single point's. */
  readonly scope: Scope;
  readonly names: readonly string[];
  readonly #evaluate: Evaluator;

  /** `parameters` has those of each operating point. */
  constructor(settings: Case, parameters: readonly Parameters[]) {
    const entries = entriesOf(settings);
    const named = Object.entries(settings.points ?? {});
    const points = (this.points = parameters.map((own, i) => {
      const measures = [...entries].flatMap(([name, given]) =>
        typeof given === 'string' ? [] : [{ name, settings: given, symbol: variable() }],
      );
      const guards = guardedStations(settings).map((thickness) => ({
        name: `thickness at x = ${thickness}`,
        settings: { thickness },
        symbol: variable(),
        guard: true,
      }));
      const [name, { subjectTo = [] } = {}] = named.at(i) ?? [];
      const constraints = subjectTo.map((text, k) => ({
        text,
        path: ['points', name ?? '', 'subjectTo', k],
      }));
      return {
        prefix: name ? `${name}.` : '',
        parameters: own,
        measures: [...measures, ...guards],
        scope: scopeOf(entries, measures, own),
        constraints,
      };
    }));
    const weights = points.map((_, i) => named.at(i)?.[1].weight ?? 1);
    const total = weights.reduce((sum, weight) => sum + weight);
    if (total === 0)
      throw new InputError('All the weights are zero. Give some point a positive one.', ['points']);
    const prefixed = (names: readonly string[]): string[] => [
      ...names,
      ...points.flatMap(({ prefix }) => (prefix ? names.map((name) => prefix + name) : [])),
    ];
    this.scope = {
      names: prefixed(points[0].scope.names),
      resolve: (name) => {
        const point = points.find(({ prefix }) => prefix && name.startsWith(prefix));
        if (point) return point.scope.resolve(name.slice(point.prefix.length));
        const shares = points.flatMap(({ scope }, i) => {
          const own = scope.resolve(name);
          return own ? [mul(weights[i] / total, own)] : [];
        });
        return shares.length > 0 ? add(...shares) : undefined;
      },
    };
    this.names = prefixed([...entries.keys()]);
    this.inputs = points.flatMap((point) =>
      [...point.measures, ...point.parameters.all].map(({ symbol }) => symbol),
    );
    this.#evaluate = evaluator(
      this.names.flatMap((name) => this.scope.resolve(name) ?? []),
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
  readonly labels: readonly { text: string; path: CasePath; guard?: boolean }[];
  readonly constraints: readonly ConstraintFormula[];
  /** The inputs that some goal depends on. */
  readonly used: ReadonlySet<Scalar>;
  readonly #outputs: OutputFormulas;
  /** Each `initial(name)`: its symbol, and the formula that gives it from the inputs at the start. */
  readonly #initials = new Map<Scalar, Scalar>();
  readonly #evaluate: Record<'values' | 'partials' | 'sides', Evaluator>;
  #initialValues: number[] = [];

  /** Unless `constrained` is false, the constraints of the operating points follow those of the design. */
  constructor(design: NonNullable<Case['design']>, outputs: OutputFormulas, constrained = true) {
    const { minimize, maximize, subjectTo = [] } = design;
    const objective = minimize ?? maximize;
    if (objective === undefined || (minimize !== undefined && maximize !== undefined)) {
      throw new InputError('Give either "minimize" or "maximize".', ['design']);
    }
    this.#outputs = outputs;
    this.sign = minimize === undefined ? -1 : 1;
    const withInitials = (scope: Scope): Scope => ({
      ...scope,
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
