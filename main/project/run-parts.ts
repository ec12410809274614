/** All that a run holds beside its row. They are used within a transaction. */
import type { Connection } from './connection.ts';
import { RunDesigns } from './designs.ts';
import { RunFrames } from './frames.ts';
import { RunMeshes } from './meshes.ts';
import { RunModel } from './models.ts';

export interface RunParts {
  meshes: RunMeshes;
  designs: RunDesigns;
  frames: RunFrames;
  model: RunModel;
}

export const partsOf = (connection: Connection, runId: number): RunParts => ({
  meshes: new RunMeshes(connection, runId),
  designs: new RunDesigns(connection, runId),
  frames: new RunFrames(connection, runId),
  model: new RunModel(connection, runId),
});
