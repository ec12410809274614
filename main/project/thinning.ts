/** The room that a run takes, and dropping what only its intermediate iterates need. The caller holds the transaction. */
import { z } from 'zod';
import type { Connection } from './connection.ts';
import { count } from './format.ts';

/** Of the iterates of the run `@run`, those in the list `@kept`, and the others. */
const parts = `
  WITH kept AS (SELECT * FROM iterates WHERE run_id = @run AND iteration IN (SELECT value FROM json_each(@kept))),
  bare AS (
    SELECT id, content FROM solutions
    WHERE run_id = @run AND id NOT IN (SELECT solution_id FROM kept WHERE solution_id IS NOT NULL)),
  dropped AS (
    SELECT content ->> 'state' AS id FROM bare
    UNION SELECT field.value ->> 'values' FROM bare, json_each(content, '$.fields') AS field
    UNION SELECT vector.value FROM iterates, json_each(basis) AS vector WHERE run_id = @run
    EXCEPT SELECT vector.value FROM kept, json_each(basis) AS vector)`;

const bound = (run: number, kept: readonly number[]): object => ({ run, kept: JSON.stringify(kept) });

/** By run, in its arrays and longer texts. SQLite knows the length of a value without reading it. */
export function runBytes(connection: Connection): Map<number, number> {
  const select = `
    SELECT run_id AS id, sum(size) AS bytes FROM (
      SELECT run_id, length(bytes) AS size FROM arrays
      UNION ALL SELECT run_id, length(array_parts.bytes) FROM array_parts JOIN arrays ON id = array_id
      UNION ALL SELECT run_id, octet_length(moments) FROM frames
      UNION ALL SELECT run_id, octet_length(content) FROM models
      UNION ALL SELECT run_id, octet_length(record) + octet_length(checkpoint) FROM iterates)
    GROUP BY run_id`;
  const rows = connection.rows(z.object({ id: z.int(), bytes: count }), select);
  return new Map(rows.map(({ id, bytes }) => [id, bytes]));
}

export function droppableBytes(connection: Connection, runId: number, kept: readonly number[]): number {
  const select = `${parts} SELECT coalesce(sum(length(bytes)), 0) AS bytes FROM arrays WHERE id IN dropped`;
  return connection.rows(z.object({ bytes: count }), select, bound(runId, kept))[0].bytes;
}

/** The other iterates keep their moved nodes, so their shapes can still be drawn and exported. */
export function dropFields(connection: Connection, runId: number, kept: readonly number[]): void {
  for (const statement of [
    'DELETE FROM arrays WHERE id IN dropped',
    `UPDATE solutions SET content = json_set(json_remove(content, '$.state', '$.crc'), '$.fields', json('[]'))
      WHERE id IN (SELECT id FROM bare)`,
    "UPDATE iterates SET basis = '[]' WHERE run_id = @run AND iteration NOT IN (SELECT iteration FROM kept)",
  ])
    connection.change(`${parts} ${statement}`, bound(runId, kept));
}
