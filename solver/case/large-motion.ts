/** A case whose mesh follows its motion by springs and flips: one simulation for each leg, and the way to the next. */
import { projectFlips } from '../discretization/projection.ts';
import { sharePrograms } from '../discretization/shared-programs.ts';
import { InputError, type CasePath } from '../errors.ts';
import { Voyage, type Leg } from '../mesh/flipping/voyage.ts';
import type { FullModel } from '../solve/full-model.ts';
import { Stepper, type Course, type Position, type Step } from '../solve/stepper.ts';
import type { Pace } from '../solve/trajectory.ts';
import { forgetter } from '../symbolic/scalar.ts';
import type { Reporter } from './cold-start.ts';
import { timeOf } from './course.ts';
import { movers } from './motion.ts';
import type { Case } from './schema.ts';
import { Simulation } from './simulation.ts';
import type { Study } from './study.ts';
import { Transient } from './transient.ts';
import { distributionsOf } from './uncertainty.ts';

const defaultThreshold = 0.75;
const trapezoidal = { kind: 'theta', theta: 0.5 } as const;
/** The error of a step can be judged only after a few on the same mesh. */
const leastControlledSteps = 6;

export const needsFlips = ({ motion }: Case): boolean => motion?.spread === 'springs';

/** Throws InputError for all that needs one mesh from start to end. `task` is what is asked for, if not a solve. */
export function checkFlips(settings: Case, task?: string): void {
  if (!needsFlips(settings)) return;
  const { time, motion, design, points = {} } = settings;
  const spread = ['motion', 'spread'];
  const faults: [unknown, string | undefined, CasePath][] = [
    [task, task, spread],
    [time?.periodic, 'A periodic solution', ['time', 'periodic']],
    [time?.parareal, 'Parareal', ['time', 'parareal']],
    [motion?.sliding?.length, 'Sliding along a boundary', ['motion', 'sliding']],
    [design?.fields, 'A design field', ['design', 'fields']],
    [Object.keys(points).length > 1, 'A solve at several operating points', ['points']],
    [distributionsOf(settings).length > 0, 'An uncertain parameter', spread],
  ];
  for (const [fault, what, path] of faults)
    if (fault)
      throw new InputError(
        `${what} needs a mesh that keeps its edges, and "springs" flip them. Choose another "spread" of the motion.`,
        path,
      );
}

export class LargeMotion implements Disposable {
  leg: Leg;
  simulation: Simulation;
  /** The steps that begin a leg. */
  readonly restarts: Set<number>;
  readonly #study: Study;
  readonly #reporter: Reporter;
  readonly #voyage: Voyage;
  readonly #programs: Disposable;
  readonly #forget = forgetter();

  constructor(study: Study, reporter: Reporter, resume?: { leg: Leg; restarts: Iterable<number> }) {
    const { startMesh, start } = study;
    if (startMesh.dimension !== 2)
      throw new InputError('Springs and flips are for meshes of triangles. Choose another.', [
        'motion',
        'spread',
      ]);
    this.#study = study;
    this.#reporter = reporter;
    this.#voyage = new Voyage(startMesh, {
      movers: movers(study),
      threshold: study.case.motion?.flipBelow ?? defaultThreshold,
      end: timeOf(study).endAt(start),
      steps: timeOf(study).stepsAt(start),
    });
    this.leg = resume?.leg ?? this.#voyage.first();
    this.restarts = new Set(resume?.restarts);
    this.simulation = this.#simulationOn(this.leg);
    this.#programs = sharePrograms();
  }

  /** To the end of the leg. Without a `state` it starts from that of the case, and tells what there is to know of that. */
  course(state?: Float64Array): Course<FullModel> {
    const transient = new Transient(this.simulation, {
      ...this.#reporter,
      ...(state && { notice: () => undefined }),
    });
    const course = transient.course(this.#study.start, undefined, state && { state });
    // The slope at the end of BDF2's own first step is of first order, and so would be pressures and reactions.
    const usesSlope = course.inertial || this.simulation.physics.equations.floating;
    const restartScheme = usesSlope && course.scheme.kind === 'bdf2' ? trapezoidal : undefined;
    return { ...course, restartScheme, restarts: this.restarts, until: this.leg.to / course.steps };
  }

  /**
   * Goes on from the last step of a leg. The scheme starts anew, since what it keeps of earlier steps is in the rows of
   * the old mesh, and since the nodes change their velocity.
   */
  advance({ at, step, grid, length, sizes }: Pick<Step, 'at' | 'step'> & Pace): {
    course: Course<FullModel>;
    from: Position & Pace;
  } {
    const { leg, flips } = this.#voyage.after(this.leg);
    const next = this.#simulationOn(leg);
    using old = this.simulation;
    [this.leg, this.simulation] = [leg, next];
    const [source, target] = [old, next].map(({ instances }) => instances[0].discretization.space);
    const state = projectFlips(source, old.model.load(at), target, flips, this.#study.geometry.axisymmetric);
    this.restarts.add(step + 1);
    const course = this.course(state);
    const opening = new Stepper(course).take(grid, undefined, step) as Step;
    const longest = course.tolerance ? (leg.to - leg.from) / course.steps / leastControlledSteps : length;
    // The unknowns have new numbers, and each field keeps the greatest size that it has had.
    const byField = new Map(Array.from(sizes, (size, i) => [source.fieldOf[i], size]));
    const kept = sizes.map((_, i) => byField.get(target.fieldOf[i]) ?? 0);
    return { course, from: { ...opening, grid, length: Math.min(length, longest), sizes: kept } };
  }

  [Symbol.dispose](): void {
    this.simulation[Symbol.dispose]();
    this.#programs[Symbol.dispose]();
  }

  #simulationOn(leg: Leg): Simulation {
    this.#forget();
    return new Simulation(this.#study, leg.mesh, {
      origin: this.#study.start,
      notice: this.#reporter.notice,
      path: (time, nodes, velocities) => this.#voyage.place(leg, time, nodes, velocities),
    });
  }
}
