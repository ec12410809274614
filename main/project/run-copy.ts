/** Copies the designs of a run from one project into a run of another. The caller holds the target's transaction. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { storeArray, storedArray } from './arrays.ts';
import type { Connection } from './connection.ts';
import { Damage, fileFault } from './faults.ts';
import { count, json } from './format.ts';
import { sealedJson } from './seal.ts';

export interface RunPlace {
  connection: Connection;
  runId: number;
}

/** In stored content, every other number stands for an array. */
const plainNumbers = ['dimension', 'vertexCount', 'components'];

const content = json(z.looseObject({}));
const solutionRow = z.object({ id: z.int(), mesh_id: z.int(), content });
const iterateRow = z.object({
  iteration: count,
  solution_id: z.int().nullable(),
  record: z.string(),
  basis: json(z.array(z.int())),
  sample: content.nullable(),
  checkpoint: z.string(),
});
const frameRow = z.object({
  frame: count,
  mesh_id: z.int().nullable(),
  moments: z.string(),
  content: content.nullable(),
});
const modelRow = z.object({ version: count, summary: z.string(), sample: content.nullable(), content });

const select = <Row>(
  { connection, runId }: RunPlace,
  shape: z.ZodType<Row>,
  from: string,
  order = 'rowid',
): Row[] =>
  connection.read(() => connection.rows(shape, `SELECT ${from} WHERE run_id = ? ORDER BY ${order}`, runId));

const withArrays = (stored: object, change: (id: number) => unknown): object =>
  JSON.parse(JSON.stringify(stored), (key, value: unknown) =>
    typeof value === 'number' && !plainNumbers.includes(key) ? change(value) : value,
  ) as object;

function loadArray({ connection, runId }: RunPlace, id: number): Float64Array | Int32Array {
  return connection.read(() => {
    const query = 'SELECT id FROM arrays WHERE id = ? AND run_id = ?';
    const [row] = connection.rows(z.object({ id: storedArray(connection) }), query, id, runId);
    if (!row) throw new Damage(`array ${id} is missing`);
    return row.id;
  });
}

/** The run's meshes, each with a digest that is equal for equal ones. */
export function meshesOf(place: RunPlace): { id: number; content: object; digest: string }[] {
  return select(place, z.object({ id: z.int(), content }), 'id, content FROM meshes').map((row) => {
    const hash = createHash('sha256');
    const rest = withArrays(row.content, (id) => void hash.update(loadArray(place, id)));
    return { ...row, digest: hash.update(JSON.stringify(rest)).digest('hex') };
  });
}

/**
 * Copies the iterates that are `wanted`, or else all that the run holds. Among the `shared` meshes of the target, by
 * digest, an equal one is used instead of a copy, and new ones are added to them.
 */
export function copyDesigns(
  source: RunPlace,
  { connection, runId }: RunPlace,
  part?: { wanted: ReadonlySet<number>; shared: Map<string, number> },
): void {
  const arrays = new Map<number, number>();
  function copyArray(id: number): number {
    const copy = arrays.get(id) ?? storeArray(connection, runId, loadArray(source, id));
    arrays.set(id, copy);
    return copy;
  }
  const copyContent = (stored: object): string => sealedJson(withArrays(stored, copyArray));
  const iterates = select(source, iterateRow, '* FROM iterates').filter(
    ({ iteration }) => part?.wanted.has(iteration) ?? true,
  );
  const used = new Set(iterates.map(({ solution_id }) => solution_id));
  const solutions = select(source, solutionRow, '* FROM solutions').filter(({ id }) => !part || used.has(id));

  const meshIds = new Map<number, number>();
  for (const mesh of meshesOf(source)) {
    if (part && !solutions.some(({ mesh_id }) => mesh_id === mesh.id)) continue;
    const insert = 'INSERT INTO meshes (run_id, content) VALUES (?, ?)';
    const id = part?.shared.get(mesh.digest) ?? connection.change(insert, runId, copyContent(mesh.content));
    part?.shared.set(mesh.digest, id);
    meshIds.set(mesh.id, id);
  }
  function copiedMesh(id: number): number {
    const copy = meshIds.get(id);
    if (copy !== undefined) return copy;
    throw fileFault(new Damage('a mesh is missing'), source.connection.name, 'read');
  }
  const solutionIds = new Map<number | null, number>();
  for (const solution of solutions) {
    const insert = 'INSERT INTO solutions (run_id, mesh_id, content) VALUES (?, ?, ?)';
    const meshId = copiedMesh(solution.mesh_id);
    solutionIds.set(solution.id, connection.change(insert, runId, meshId, copyContent(solution.content)));
  }
  for (const { iteration, solution_id, record, basis, sample, checkpoint } of iterates) {
    connection.change(
      'INSERT INTO iterates VALUES (?, ?, ?, ?, ?, ?, ?)',
      runId,
      iteration,
      solutionIds.get(solution_id) ?? null,
      record,
      JSON.stringify(basis.map(copyArray)),
      sample && copyContent(sample),
      checkpoint,
    );
  }
  if (part) return;

  // In an older format these tables are views, which have no rowid.
  for (const row of select(source, frameRow, '* FROM frames', 'frame')) {
    const [meshId, shown] = [row.mesh_id && copiedMesh(row.mesh_id), row.content && copyContent(row.content)];
    connection.change(
      'INSERT INTO frames VALUES (?, ?, ?, ?, ?)',
      runId,
      row.frame,
      meshId,
      row.moments,
      shown,
    );
  }
  for (const row of select(source, z.object({ content }), '* FROM checkpoints', 'run_id'))
    connection.change('INSERT INTO checkpoints VALUES (?, ?)', runId, copyContent(row.content));
  for (const row of select(source, modelRow, '* FROM models', 'run_id')) {
    const values = [
      row.version,
      row.summary,
      row.sample && copyContent(row.sample),
      copyContent(row.content),
    ];
    connection.change('INSERT INTO models VALUES (?, ?, ?, ?, ?)', runId, ...values);
  }
}
