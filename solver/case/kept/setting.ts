/** A case made ready for training, or for the predictions of a model that was trained on it. */
import { InputError } from '../../errors.ts';
import { Arena } from '../../linalg/heap.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import type { InnerProduct } from '../../reduction/kept/learner.ts';
import type { Course } from '../../solve/stepper.ts';
import { flowHints } from '../flow-hints.ts';
import { CaseGeometry } from '../geometry.ts';
import { InitialState } from '../initial-state.ts';
import type { ReductionSettings } from '../schema-reduction.ts';
import type { Case } from '../schema.ts';
import { Simulation } from '../simulation.ts';
import { Study } from '../study.ts';
import { innerProduct } from './inner-product.ts';
import { Inputs, trainingCase } from './inputs.ts';

type Defaulted =
  'sampling' | 'samples' | 'checks' | 'tolerance' | 'projection' | 'hyperreduction' | 'scheme' | 'seed';

export class Setting implements Disposable {
  readonly arena = new Arena();
  readonly simulation: Simulation;
  readonly inputs: Inputs;
  readonly options: ReductionSettings & Required<Pick<ReductionSettings, Defaulted>>;
  #product?: InnerProduct;
  #initial?: InitialState;

  /** `mesh` is the one that earlier snapshots lie on. */
  constructor(given: Case, mesh: Mesh | undefined, notice: (message: string) => void) {
    const settings = trainingCase(given);
    const meshed = mesh && {
      geometry: new CaseGeometry(settings, flowHints(settings), notice, 'train'),
      startMesh: mesh,
    };
    const study = new Study(settings, 'train', notice, meshed);
    this.inputs = new Inputs(study);
    this.simulation = this.arena.own(
      new Simulation(study, study.startMesh, { origin: study.start, notice, everything: true }),
    );
    const own = given.reduction ?? {};
    const hyperreduction = own.hyperreduction ?? (this.simulation.model.system.terms.linear ? 'deim' : 'eqp');
    if (hyperreduction === 'gnat' && own.projection === 'galerkin')
      throw new InputError('GNAT minimizes the residual. Choose "least-squares", or "deim".', [
        'reduction',
        'projection',
      ]);
    this.options = {
      ...own,
      sampling: own.sampling ?? 'latin-hypercube',
      samples: own.samples ?? 10 + 8 * this.inputs.list.length,
      checks: own.checks ?? 5,
      tolerance: own.tolerance ?? 1e-5,
      projection: own.projection ?? (hyperreduction === 'gnat' ? 'least-squares' : 'galerkin'),
      hyperreduction,
      scheme: own.scheme ?? 'hybrid',
      seed: own.seed ?? 0,
    };
  }

  /** Of the highest derivative by time; 0 in a steady case. */
  get order(): number {
    const { time, physics } = this.simulation.study.case;
    return time ? (physics.kind === 'elastic' ? 2 : 1) : 0;
  }

  get product(): InnerProduct {
    return (this.#product ??= innerProduct(this.arena, this.simulation));
  }

  /** Of the full model in time. */
  initialAt(variables: Float64Array): Course['initial'] {
    const quiet = { progress: (): void => {}, notice: (): void => {} };
    return (this.#initial ??= new InitialState(this.simulation, quiet)).at(variables);
  }

  /** The numbers that kernels read, such as the target of a match. A stored model keeps them, since they take a solve. */
  get tables(): Float64Array[] {
    return this.simulation.instances.flatMap(({ discretization }) => [
      ...discretization.frame.tables.values(),
    ]);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
