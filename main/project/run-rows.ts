/** The rows of the table of runs, as they are read. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { caseSchema } from '../../solver/case/schema.ts';
import { isEntries } from '../../solver/case/validate.ts';
import type { RunDetail, RunEntry } from '../workspace/api.ts';
import type { Connection } from './connection.ts';
import { method, outputs, plainName, solved } from './designs.ts';
import { count, json, maybe } from './format.ts';
import type { RunParts } from './run-parts.ts';

export const entryRow = z.object({
  id: z.int(),
  caseId: z.int(),
  name: maybe(z.string()),
  note: maybe(z.string()),
  kind: z.enum(['solve', 'optimize', 'sweep', 'train']),
  method: maybe(method),
  status: z.enum([
    'converged',
    'stalled',
    'infeasible',
    'cancelled',
    'budget',
    'running',
    'failed',
    'interrupted',
    'partial',
  ]),
  reason: maybe(z.string()),
  fault: maybe(z.enum(['input', 'computation'])),
  iterations: count,
  modelVersion: maybe(count),
  started: z.iso.datetime(),
});
/** The last iteration comes from the index, so no iterate is read. */
export const selectEntries = `
  SELECT id, case_id AS caseId, name, note, kind, method, status, reason, fault, started,
    (SELECT coalesce(max(iteration), 0) FROM iterates WHERE iterates.run_id = runs.id) AS iterations,
    (SELECT version FROM models WHERE models.run_id = runs.id) AS modelVersion
  FROM runs LEFT JOIN run_notes ON run_notes.run_id = id`;

const detailRow = z.object({
  case: json(caseSchema),
  fullSolves: count,
  seconds: z.number(),
  notices: json(z.array(z.string())),
});
const solveRow = detailRow.extend({
  summary: maybe(
    json(
      solved.extend({
        errorEstimates: outputs.optional(),
        multigrid: z.object({ solves: count, iterations: count }).optional(),
        parareal: z
          .object({
            slices: count,
            converged: z.boolean(),
            corrections: z.array(z.number()),
            speedUps: z.array(z.object({ cores: count, speedUp: z.number() })),
          })
          .optional(),
        periodic: z
          .object({
            residuals: z.array(z.number()),
            period: z.number(),
            periods: count,
            linearized: count,
            stability: z
              .object({
                multipliers: z.array(
                  z.object({ real: z.number(), imaginary: z.number(), residual: z.number() }),
                ),
                verdict: z.enum(['stable', 'unstable', 'marginal']),
              })
              .optional(),
          })
          .optional(),
      }),
    ),
  ),
});
const sweepRow = detailRow.extend({
  summary: json(
    z
      .object({
        parameter: plainName,
        values: z.array(z.number()),
        shard: z.object({ index: z.int().min(1), count: z.int() }).optional(),
      })
      .refine(({ values, shard }) => !shard || (shard.index <= shard.count && shard.count <= values.length)),
  ),
});

export function detailOf(
  connection: Connection,
  entry: RunEntry,
  { designs, frames, model }: RunParts,
): Omit<RunDetail, 'best'> {
  const select = `
    SELECT definition AS "case", summary, full_solves AS fullSolves, seconds, notices FROM runs WHERE id = ?`;
  const read = <Row>(shape: z.ZodType<Row>): Row => connection.rows(shape, select, entry.id)[0];
  if (entry.kind === 'train')
    return { ...entry, ...read(detailRow), history: [], training: model.training() };
  if (entry.kind === 'sweep') {
    const { summary, ...detail } = read(sweepRow);
    return { ...entry, ...detail, history: [], sweep: { ...summary, points: designs.points() } };
  }
  const timeline = frames.timeline();
  return { ...entry, ...read(solveRow), history: designs.history(), ...(timeline && { timeline }) };
}

/** A hash that is equal for cases that differ only in their names, the order of keys, or what this kind of run ignores. */
export function substanceOf(settings: object, kind: RunEntry['kind']): string {
  const sorted = (_: string, value: unknown): unknown =>
    isEntries(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return createHash('sha256')
    .update(
      JSON.stringify(
        { ...settings, name: undefined, ...(kind !== 'train' && { reduction: undefined }) },
        sorted,
      ),
    )
    .digest('hex');
}
