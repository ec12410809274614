/** The frames of a run in time, and the checkpoint of its newest. The caller holds the transaction. */
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Frame, TimeProgress } from '../../solver/process/protocol.ts';
import type { Timeline } from '../workspace/api.ts';
import { dropArrays, storeContent, storedF64 } from './arrays.ts';
import type { Connection } from './connection.ts';
import { outputs, type StoredDesign } from './designs.ts';
import { count, json, maybe } from './format.ts';
import { checkFit, RunMeshes, shownShape } from './meshes.ts';
import { sealedJson } from './seal.ts';

const stretch = json(
  z.object({ moments: z.array(z.object({ step: count, time: z.number(), outputs })).min(1) }),
);
const shownIds = maybe(json(z.object({ nodes: z.int(), fields: z.array(z.object({ values: z.int() })) })));

export class RunFrames {
  readonly #connection: Connection;
  readonly #runId: number;
  readonly #meshes: RunMeshes;

  constructor(connection: Connection, runId: number) {
    this.#connection = connection;
    this.#runId = runId;
    this.#meshes = new RunMeshes(connection, runId);
  }

  /** On the run's newest mesh; without one, only its moments are kept. Returns its position. */
  add({ moments, solution: { nodes, fields }, checkpoint }: Frame): number {
    const [connection, runId] = [this.#connection, this.#runId];
    if (moments.at(-1)?.step === 0) this.drop();
    this.dropCheckpoint();
    const [last] = this.#select(
      z.object({ frame: count, content: shownIds }),
      'FROM frames WHERE run_id = ? ORDER BY frame DESC LIMIT 1',
    );
    const [position, meshId, before] = [(last?.frame ?? -1) + 1, this.#meshes.newestId(), last?.content];
    // Nodes that have not moved are stored once.
    const still = before && isDeepStrictEqual(storedF64(connection).parse(before.nodes), nodes);
    connection.change(
      'INSERT INTO frames VALUES (?, ?, ?, ?, ?)',
      runId,
      position,
      meshId,
      sealedJson({ moments }),
      meshId && storeContent(connection, runId, { nodes: still ? before.nodes : nodes, fields }),
    );
    if (checkpoint)
      connection.change(
        'INSERT INTO checkpoints VALUES (?, ?)',
        runId,
        storeContent(connection, runId, checkpoint),
      );
    return position;
  }

  drop(): void {
    const rows = this.#select(z.object({ content: shownIds }), 'FROM frames WHERE run_id = ?');
    const ids = rows.flatMap(({ content }) =>
      content ? [content.nodes, ...content.fields.map(({ values }) => values)] : [],
    );
    dropArrays(this.#connection, this.#runId, ids);
    this.#connection.change('DELETE FROM frames WHERE run_id = ?', this.#runId);
  }

  dropCheckpoint(): void {
    dropArrays(this.#connection, this.#runId, this.#checkpoint(z.int())?.arrays ?? []);
    this.#connection.change('DELETE FROM checkpoints WHERE run_id = ?', this.#runId);
  }

  timeline(): Timeline | undefined {
    const stretches = this.#select(
      z.object({ moments: stretch }),
      'FROM frames WHERE run_id = ? ORDER BY frame',
    ).map((row) => row.moments.moments);
    const frames = stretches.flatMap((own) => own.slice(-1)).map(({ step, time }) => ({ step, time }));
    return frames.length > 0 ? { moments: stretches.flat(), frames } : undefined;
  }

  /** Undefined if the run has no such frame. */
  design(frame: number): StoredDesign | undefined {
    const [row] = this.#select(
      z.object({ mesh_id: z.int(), content: json(shownShape(this.#connection)) }),
      'FROM frames WHERE run_id = ? AND frame = ? AND content IS NOT NULL',
      frame,
    );
    if (!row) return undefined;
    const mesh = this.#meshes.one(row.mesh_id);
    checkFit(row.content, mesh);
    return { mesh, solution: row.content };
  }

  /** Undefined if the solve has to start again. */
  progress(): TimeProgress | undefined {
    const [checkpoint, timeline] = [this.#checkpoint(storedF64(this.#connection)), this.timeline()];
    return checkpoint && timeline && { mesh: this.#meshes.newest(), moments: timeline.moments, checkpoint };
  }

  #checkpoint<Stored>(array: z.ZodType<Stored>): { memory: string; arrays: Stored[] } | undefined {
    const content = json(z.object({ memory: z.string(), arrays: z.array(array) }));
    return this.#select(z.object({ content }), 'FROM checkpoints WHERE run_id = ?').at(0)?.content;
  }

  /** Reads the columns that `shape` names. */
  #select<Shape extends z.ZodRawShape>(
    shape: z.ZodObject<Shape>,
    from: string,
    ...values: unknown[]
  ): z.output<z.ZodObject<Shape>>[] {
    const select = `SELECT ${Object.keys(shape.shape).join(', ')} ${from}`;
    return this.#connection.rows(shape, select, this.#runId, ...values);
  }
}
