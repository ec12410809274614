/** The part of the API for trained models. A run of the kind `train` holds one. */
import type { ModelSummary, Prediction, Query, SnapshotRecord } from '../../solver/process/trained.ts';

export type { ModelInput } from '../../solver/process/trained.ts';
export type { ModelSummary, Prediction, Query, SnapshotRecord };

export interface Training {
  /** The full solves so far. */
  snapshots: SnapshotRecord[];
  /** Present once the training has finished. It stays until an enrichment has made the next. */
  model?: ModelSummary;
}

export interface ModelsApi {
  /**
   * One prediction for each point. Requests take turns in a process that keeps the model loaded. One that waits gives
   * way to a newer one of its `lane`, and then returns null. One with `check` is a short job of the kind `predict`
   * instead, so its full solve holds up no other. `shown` lies on the mesh of the run's `design`.
   */
  predict(request: Query & { runId: number; lane?: string }): Promise<Prediction[] | null>;
  /** The run goes on, with full solves at these points, and ends with a new model. Returns at once; events follow. */
  enrichModel(request: { runId: number; points: number[][] }): Promise<void>;
}
