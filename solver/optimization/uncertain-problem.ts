/**
 * Design under uncertainty as a problem for the optimizers. With a reduced model, the grid and the basis are refined
 * together, as far as the trust region demands (Zahr, 2016, Algorithms 13 to 16).
 */
import { axpy, maxNorm } from '../linalg/vector.ts';
import type { Configuration } from '../solve/model.ts';
import {
  nearestTo,
  reach,
  realized,
  type NodeSetup,
  type Placement,
  type Realization,
} from './full-nodes.ts';
import { finerGrid, gridError, type GridSetup } from './grid-refinement.ts';
import {
  blended,
  integral,
  momentsOf,
  objectiveScale,
  surplusShare,
  type Blend,
  type ValuesAt,
} from './moments.ts';
import type { Constraint, Point, Problem, Surrogate, SurrogateProblem } from './problem.ts';
import type { ReducedNodes } from './reduced-nodes.ts';
import { indicesOf, type Grid, type Rule } from './sparse-grid.ts';

export interface UncertainSetup extends Omit<Problem, 'evaluate'>, NodeSetup, GridSetup {
  readonly blend: Blend;
  place(design: Float64Array, node: string): Placement;
  /** Absent for the full model alone. */
  readonly reduced: ReducedNodes | undefined;
}

/** One design, solved at the nominal node, which comes first, and at all those of a grid. */
export interface Ensemble extends Point {
  readonly grid: Grid;
  readonly rule: Rule;
  readonly nodes: ReadonlyMap<string, Realization>;
}

/** The integrated error indicator that a demand allows, relative to how far the nodes' states are apart. */
const accuracyFor = (demand: number): number => Math.min(0.03, Math.max(1e-3, 0.3 * demand));
const leastDistance = 1e-3;
/** Of that accuracy, what a snapshot must add to be worth a basis vector. */
const snapshotShare = 0.01;
/** Far from the optimum, the grid's values and gradients may be in error by these shares of the demand. */
const gridShare = { value: 0.03, gradient: 0.1 };
/** The gradient's surpluses may always be so many times the tolerance: they change the optimum only by their square. */
const gradientSlack = 30;
/** Of the tolerance. Smaller gains end a run. */
const precisionShare = 0.01;
/** An index that adds less to every statistic is left out of the surrogates, which are anchored anyway. */
const surrogateShare = 0.02;

const valuesOf =
  (nodes: Ensemble['nodes']): ValuesAt =>
  (node) =>
    nodes.get(node)?.point.values ?? [];

export class UncertainProblem implements SurrogateProblem<Ensemble> {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly spans: Float64Array;
  readonly constraints: readonly Constraint[];
  /** That of the last surrogate. */
  demand = 1;
  /** Where the full model last failed. */
  failed?: Placement;
  readonly #setup: UncertainSetup;
  /** A run that goes on after `verified` found its estimates wanting, so it makes no more. */
  #verified = false;

  constructor(setup: UncertainSetup) {
    this.#setup = setup;
    this.lower = setup.lower;
    this.upper = setup.upper;
    this.spans = setup.spans;
    this.constraints = setup.constraints;
  }

  /** The ensemble of a design whose nominal solution is known. Unless it is `exact`, the reduced model may serve. */
  begin({ state, variables }: Configuration, grid: Grid, exact: boolean): Ensemble | undefined {
    const setup = this.#setup;
    const nominal = realized(
      setup,
      setup.place(variables.slice(0, this.spans.length), setup.blend.nominal),
      state,
    );
    if (!nominal) return undefined;
    this.#learn(nominal);
    const first = this.#completed(new Map([[setup.blend.nominal, nominal]]), grid, exact);
    return first && exact ? this.#adapted(first, 0, true) : first;
  }

  evaluate(given: Float64Array, near: Ensemble): Ensemble | undefined {
    const setup = this.#setup;
    const placement = setup.place(given.slice(), setup.blend.nominal);
    const [before] = near.nodes.values();
    const nominal = setup.model.design.admits(placement.variables) && this.#solved(placement, [], before);
    return nominal
      ? this.#completed(new Map([[placement.node, nominal]]), near.grid, false, near)
      : undefined;
  }

  refined(centre: Ensemble, demand: number): Ensemble | undefined {
    this.demand = demand;
    const enriched = this.#completed(new Map(centre.nodes), centre.grid, false);
    return this.#ifOther(enriched && this.#adapted(enriched, demand, false), centre);
  }

  precision({ rule, nodes }: Ensemble): number {
    return precisionShare * this.#setup.tolerance * objectiveScale(this.#setup.blend, rule, valuesOf(nodes));
  }

  /** The same design by the full model alone, on a grid that meets the tolerance. Undefined if it is that already. */
  verified(point: Ensemble): Ensemble | undefined {
    [this.failed, this.#verified] = [undefined, true];
    const exact = this.#completed(new Map(point.nodes), point.grid, true);
    return this.#ifOther(exact && this.#adapted(exact, 0, true), point);
  }

  /** The same states with the values that the nodes' goals give them now. */
  restated({ nodes, grid, rule }: Ensemble): Ensemble {
    const fresh = nodes.entries().map(([node, old]): [string, Realization] => {
      const now = realized(this.#setup, old.placement, old.state, old) ?? old;
      return [node, old.solved ? now : { ...old, point: now.point }];
    });
    return this.#ensemble(new Map(fresh), grid, rule);
  }

  /** The estimated error of the quadrature, as a share of the deviation. */
  errorOf({ grid, rule, nodes }: Ensemble): number {
    return gridError(this.#setup, grid, surplusShare(rule, valuesOf(nodes), this.#setup.blend.statistics));
  }

  approximate({ grid, rule: whole, nodes }: Ensemble): Surrogate {
    const { blend, quadrature, reduced, model } = this.#setup;
    const share = surplusShare(whole, valuesOf(nodes), blend.statistics);
    const leading = indicesOf(grid).filter((index) => share(quadrature.surplus(index)) > surrogateShare);
    const rule = quadrature.rule(
      indicesOf(grid).filter((index) =>
        [index.map(() => 0), ...leading].some((above) => index.every((level, k) => level <= above[k])),
      ),
    );
    const used = [...nodes].filter(
      ([node]) => node === blend.nominal || Math.abs(rule.get(node) ?? 0) > 1e-12,
    );
    const weights = new Map(used.map(([node]) => [node, rule.get(node) ?? 0]));
    const models = reduced?.surrogates(
      used.map(([, each]) => each),
      this.spans,
      { tolerance: this.#snapshotTolerance, demand: this.demand },
    );
    return {
      evaluate: (given) => {
        const placements = used.map(([node]) => this.#setup.place(given.slice(), node));
        if (!model.design.admits(placements[0].variables)) return undefined;
        const points = new Map<string, Point>();
        for (const [i, placement] of placements.entries()) {
          const point = models?.[i](placement);
          if (!point) return undefined;
          points.set(placement.node, point);
        }
        return blended(blend, weights, points);
      },
    };
  }

  get #snapshotTolerance(): number {
    return snapshotShare * accuracyFor(this.demand);
  }

  #ifOther(next: Ensemble | undefined, old: Ensemble): Ensemble | undefined {
    const same =
      next?.grid === old.grid && next.nodes.entries().every(([node, each]) => each === old.nodes.get(node));
    return same ? undefined : next;
  }

  #ensemble(nodes: Ensemble['nodes'], grid: Grid, rule: Rule): Ensemble {
    const points = new Map(nodes.entries().map(([node, { point }]) => [node, point]));
    return { ...blended(this.#setup.blend, rule, points), grid, rule, nodes };
  }

  #learn(solved: Realization): void {
    this.#setup.reduced?.learn(solved, this.#snapshotTolerance);
  }

  /** `others` are nodes of the same design. */
  #solved(placement: Placement, others: Iterable<Realization>, from: Realization): Realization | undefined {
    const at = reach(
      this.#setup,
      placement.variables,
      [...others].filter(({ solved }) => solved),
      from,
    );
    const solved = at && realized(this.#setup, placement, at.state, from);
    if (solved) this.#learn(solved);
    else this.failed = placement;
    return solved;
  }

  /** Refines the grid until the surpluses of the values, and under a demand those of the gradients, are small enough. */
  #adapted(start: Ensemble, demand: number, exact: boolean): Ensemble | undefined {
    const { tolerance, blend } = this.#setup;
    const valueWeight = Math.min(1, tolerance / (gridShare.value * demand));
    const gradientWeight = Math.min(1 / gradientSlack, tolerance / (gridShare.gradient * demand));
    for (let point: Ensemble | undefined = start; point;) {
      const ofValues = surplusShare(point.rule, valuesOf(point.nodes), blend.statistics);
      const ofGradients = this.#gradientShare(point);
      const share = (surplus: Rule): number =>
        Math.max(valueWeight * ofValues(surplus), gradientWeight * ofGradients(surplus));
      const grid = finerGrid(this.#setup, point.grid, share);
      if (!grid) return point;
      point = this.#completed(new Map(point.nodes), grid, exact);
    }
    return undefined;
  }

  /** As `surplusShare`, for the mean gradient of each operand, against its mean size. */
  #gradientShare({ rule, nodes }: Ensemble): (surplus: Rule) => number {
    const slope = (node: string, row: number): Float64Array =>
      this.spans.map((span, i) => span * (nodes.get(node)?.point.gradients()[row][i] ?? 0));
    const rows = [...new Set(this.#setup.blend.statistics.map(({ row }) => row))];
    const sizes = rows.map((row) =>
      Math.max(
        integral(rule, (node) => maxNorm(slope(node, row))),
        momentsOf(rule, valuesOf(nodes), row).scale,
      ),
    );
    return (surplus) =>
      Math.max(
        ...rows.map((row, k) => {
          const total = new Float64Array(this.spans.length);
          for (const [node, weight] of surplus) axpy(weight, slope(node, row), total);
          return maxNorm(total) / sizes[k];
        }),
      );
  }

  /**
   * Adds the grid's other nodes to those that are known, then solves in full wherever the weighted indicator is
   * largest, until the sum is small enough. The indicators of the other nodes are renewed only as their turn comes.
   */
  #completed(
    nodes: Map<string, Realization>,
    grid: Grid,
    exact: boolean,
    near?: Ensemble,
  ): Ensemble | undefined {
    const { quadrature, place } = this.#setup;
    const reduced = exact || this.#verified ? undefined : this.#setup.reduced;
    const [rule, [nominal]] = [quadrature.rule(indicesOf(grid)), nodes.values()];
    this.#setup.reduced?.centreOn(nominal);
    const outdated = new Set(nodes.keys());
    for (const node of rule.keys()) {
      const known = nodes.get(node);
      if (known && (known.solved || reduced)) continue;
      const placement = known?.placement ?? place(nominal.placement.design, node);
      const from = known ?? near?.nodes.get(node) ?? nearestTo(placement.variables, [...nodes.values()]);
      const next = reduced?.estimate(placement, from.state) ?? this.#solved(placement, nodes.values(), from);
      if (!next) return undefined;
      if (next.solved) for (const other of nodes.keys()) outdated.add(other);
      nodes.set(node, next);
    }
    if (!reduced) return this.#ensemble(nodes, grid, rule);

    // A node counts in the estimate of the grid's error too, even where its weight is small.
    const importance = new Map(rule.entries().map(([node, weight]) => [node, Math.abs(weight)]));
    for (const [node, weight] of grid.frontier.flatMap((index) => [...quadrature.surplus(index)]))
      importance.set(node, Math.max(Math.abs(weight), importance.get(node) ?? 0));
    const distance = Math.max(leastDistance, ...nodes.values().map((each) => reduced.distance(each)));
    for (const allowed = accuracyFor(this.demand) * Math.min(1, distance); ;) {
      const each = [...nodes.values()];
      const errors = each.map(({ placement, error }) => (importance.get(placement.node) ?? 0) * error);
      if (errors.reduce((sum, error) => sum + error) <= allowed) return this.#ensemble(nodes, grid, rule);
      const worst = each[errors.indexOf(Math.max(...errors))];
      const { placement } = worst;
      if (outdated.delete(placement.node)) {
        const renewed = reduced.estimate(placement, worst.state);
        if (renewed && renewed.error < worst.error) nodes.set(placement.node, renewed);
        continue;
      }
      const solved = this.#solved(placement, each, worst);
      if (!solved) return undefined;
      nodes.set(placement.node, solved);
      for (const node of nodes.keys()) outdated.add(node);
    }
  }
}
