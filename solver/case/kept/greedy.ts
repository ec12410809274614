/** Greedy sampling: the next solve is where the error indicator of the model so far is greatest. */
import { ComputationError } from '../../errors.ts';
import { Arena } from '../../linalg/heap.ts';
import { normIn } from '../../linalg/span.ts';
import { norm } from '../../linalg/vector.ts';
import { allRows } from '../../reduction/kept/hyperreduction.ts';
import { KeptModel } from '../../reduction/kept/kept-model.ts';
import type { Learner } from '../../reduction/kept/learner.ts';
import { expanded } from '../../reduction/kept/patch.ts';
import {
  corners,
  distance,
  latinHypercube,
  randomFrom,
  towardFaces,
  type Random,
} from '../../reduction/kept/sampling.ts';
import { sampledRows } from '../../reduction/kept/tested.ts';
import { correctionOf } from '../../reduction/kept/tests.ts';
import type { Configuration } from '../../solve/model.ts';
import { timeOf } from '../course.ts';
import { Projection } from './projection.ts';
import type { Setting } from './setting.ts';
import { reducedPatience, traced, type Known } from './solutions.ts';
import { startOf, trailingShare } from './predictor.ts';

interface Candidate {
  readonly unit: number[];
  indicator: number;
}

const mostCorners = 32;
/** Beyond the number of samples. */
const spareCandidates = 30;
/** In each round. */
const mostEvaluations = 12;
/** For a point where the reduced model has no solution. */
const hopeless = 10;

export class Greedy {
  readonly #setting: Setting;
  readonly #random: Random;
  #pool: Candidate[];

  constructor(setting: Setting) {
    const { inputs, options } = setting;
    const dimension = inputs.list.length;
    const random = (this.#random = randomFrom(options.seed));
    this.#setting = setting;
    this.#pool = [
      ...corners(mostCorners, dimension, random),
      ...latinHypercube(options.samples + spareCandidates, dimension, random).map(towardFaces),
    ].map((unit) => ({ unit, indicator: Infinity }));
  }

  /**
   * Indicators hardly ever rise as the basis grows, so only the leaders are judged again (Hesthaven, Stamm and Zhang,
   * 2014). The winner is then moved uphill along the axes (after Urban, Volkwein and Zeeb, 2014).
   */
  next(
    learner: Learner,
    known: readonly Known[],
    tried: readonly (readonly number[])[],
  ): Candidate | undefined {
    const { inputs, options } = this.#setting;
    using arena = new Arena();
    const gap = (unit: readonly number[]): number =>
      Math.min(...tried.map((point) => distance(inputs.toUnit(point), unit)));
    const judge = this.#indicator(arena, learner, known);
    const fresh = new Set<Candidate>();
    const leader = (among: Iterable<Candidate>): Candidate | undefined =>
      [...among].sort((a, b) => b.indicator - a.indicator || gap(b.unit) - gap(a.unit)).at(0);
    this.#pool = this.#pool.filter(({ unit }) => gap(unit) > 1e-9);
    let best = leader(this.#pool);
    for (; best && !fresh.has(best); best = leader(this.#pool)) {
      // The sampling must not end on old news.
      if (fresh.size >= mostEvaluations && (leader(fresh)?.indicator ?? 0) > options.tolerance) break;
      best.indicator = judge(best.unit);
      fresh.add(best);
    }
    best = leader(fresh);
    if (!best || best.indicator >= hopeless) return best;
    const first = best;
    for (let move = 0; move < Math.min(4, inputs.list.length); move++) {
      const axis = (tried.length + move) % inputs.list.length;
      const unit: number[] = best.unit.with(
        axis,
        Math.min(1, Math.max(0, best.unit[axis] + 0.5 * (this.#random() - 0.5))),
      );
      const indicator: number = gap(unit) > 0.02 && unit[axis] !== best.unit[axis] ? judge(unit) : 0;
      if (indicator > best.indicator) best = { unit, indicator };
    }
    // It is judged again soon, with the new snapshot beside it.
    first.indicator = best.indicator;
    return best;
  }

  /** The relative size of the correction that Newton's method would make; in time, of the last modes' coordinates. */
  #indicator(arena: Arena, learner: Learner, known: readonly Known[]): (unit: number[]) => number {
    const setting = this.#setting;
    const { options, simulation } = setting;
    let projection: Projection;
    let rows: ReturnType<typeof sampledRows>;
    try {
      projection = new Projection(
        arena,
        setting,
        learner,
        known,
        { tolerance: options.tolerance / 10 },
        this.#random,
      );
      rows = sampledRows(arena, projection.ground, allRows(projection.tests(arena, false)));
    } catch (error) {
      if (error instanceof ComputationError) return () => hopeless;
      throw error;
    }
    const { ground, anchor, basis, metric, reference } = projection;
    const model = new KeptModel(rows, {
      modes: basis.trial.columns,
      leastSquares: false,
      linear: false,
      tolerance: options.tolerance / 30,
    });
    const nearby = rows.jacobian(anchor.at);
    return (unit) => {
      const guess = projection.guessAt(unit);
      if (!ground.full.design.admits(guess.variables)) return 0;
      if (setting.order > 0) {
        const initial = startOf(guess.state, model.unknowns);
        const measure = (at: Configuration): number[] => timeOf(simulation.study).unmeasured(at.variables);
        try {
          return trailingShare(
            traced(simulation.study, guess.variables, { model, initial, measure }, 50, reducedPatience)
              .states,
            basis.trailing,
          );
        } catch (error) {
          if (error instanceof ComputationError) return hopeless;
          throw error;
        }
      }
      const solved = model.solve(guess, nearby);
      const size =
        solved &&
        normIn(metric, correctionOf(ground, reference, expanded(ground, solved))) / norm(solved.state);
      return size !== undefined && size < hopeless ? size : hopeless;
    };
  }
}
