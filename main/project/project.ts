/** A project: its cases, and the runs made from them. Each method is one transaction. */
import { z } from 'zod';
import { type Case, caseSchema } from '../../solver/case/schema.ts';
import { InputError } from '../../solver/errors.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type {
  Failure,
  Iterate,
  Method,
  ResumePoint,
  Solution,
  SolveSummary,
  Sweep,
  SweepPoint,
} from '../../solver/process/protocol.ts';
import type { CaseEntry, ProjectState, RunDetail, RunEntry, RunStatus } from '../workspace/api.ts';
import type { Connection } from './connection.ts';
import {
  method,
  outputs,
  plainName,
  RunDesigns,
  solved as solvedShape,
  type StoredDesign,
} from './designs.ts';
import { count, json, maybe } from './format.ts';
import { dropUnusedFiles, storeFiles, withBytes, withReferences } from './stored-files.ts';

export interface RunEnd {
  status: RunStatus;
  reason: string;
  fault?: Failure['cause'];
  seconds: number;
  /** If absent, the count of the last iterate stands. */
  fullSolves?: number;
  solved?: { summary: SolveSummary; solution: Solution; mesh?: Mesh };
}

const definition = json(caseSchema);
const entryRow = z.object({
  id: z.int(),
  caseId: z.int(),
  kind: z.enum(['solve', 'optimize', 'sweep']),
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
  started: z.iso.datetime(),
});
const selectEntries = `
  SELECT id, case_id AS caseId, kind, method, status, reason, fault, started,
    (SELECT coalesce(max(iteration), 0) FROM iterates WHERE run_id = runs.id) AS iterations
  FROM runs`;
const updateCost = 'UPDATE runs SET full_solves = ?, seconds = ? WHERE id = ?';
const detailRow = z.object({
  case: definition,
  fullSolves: count,
  seconds: z.number(),
  notices: json(z.array(z.string())),
});
const solveRow = detailRow.extend({
  summary: maybe(
    json(
      solvedShape.extend({
        errorEstimates: outputs.optional(),
        multigrid: z.object({ solves: count, iterations: count }).optional(),
      }),
    ),
  ),
});
const sweepRow = detailRow.extend({
  summary: json(z.object({ parameter: plainName, values: z.array(z.number()) })),
});

const interruption = {
  status: 'interrupted',
  reason: 'Swage was ended while the run was going on.',
} as const;
const unfinished: readonly RunStatus[] = ['cancelled', 'budget', 'failed', 'interrupted'];

export class Project {
  readonly #connection: Connection;
  /** The run that this instance is adding to. */
  #activeRun?: number;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  get name(): string {
    return this.#connection.name;
  }

  state(): ProjectState {
    const { path } = this.#connection;
    return this.#connection.read(() => ({
      ...(path !== undefined && { path }),
      cases: this.#cases(),
      runs: this.#entries('ORDER BY id'),
    }));
  }

  case(caseId: number): Case {
    const entry = this.#connection.read(() => this.#cases()).find(({ id }) => id === caseId);
    if (!entry) throw new InputError(`${this.name} has no case ${caseId}.`);
    return entry.case;
  }

  /** A case of this project or of one of its runs, with the bytes of its drawing or mesh: what the solver reads. */
  wholeCase(stored: Case): Case {
    return this.#connection.read(() => withBytes(this.#connection, stored));
  }

  /** Returns the id of an equal case, if there is one. */
  addCase(added: Case): number {
    const text = JSON.stringify(withReferences(added));
    return this.#write(() => {
      storeFiles(this.#connection, added);
      return (
        this.#cases().find((entry) => JSON.stringify(entry.case) === text)?.id ??
        this.#connection.change('INSERT INTO cases (definition) VALUES (?)', text)
      );
    });
  }

  updateCase(caseId: number, updated: Case): void {
    const text = JSON.stringify(withReferences(updated));
    if (JSON.stringify(this.case(caseId)) === text) return;
    this.#write(() => {
      storeFiles(this.#connection, updated);
      this.#connection.change('UPDATE cases SET definition = ? WHERE id = ?', text, caseId);
      dropUnusedFiles(this.#connection);
    });
  }

  beginRun(caseId: number, kind: RunEntry['kind'], runMethod?: Method, sweep?: Sweep): number {
    const insert = `
      INSERT INTO runs (case_id, kind, method, started, status, summary, definition)
      VALUES (?, ?, ?, ?, 'running', ?, ?)`;
    const values = [
      caseId,
      kind,
      runMethod ?? null,
      new Date().toISOString(),
      sweep ? JSON.stringify(sweep) : null,
      JSON.stringify(this.case(caseId)),
    ];
    return (this.#activeRun = this.#write(() => this.#connection.change(insert, ...values)));
  }

  /** Returns where to go on from; undefined if the run has to start again. */
  reopenRun(runId: number): ResumePoint | undefined {
    const point = this.#write(() => {
      this.#connection.change(
        "UPDATE runs SET status = 'running', reason = NULL, fault = NULL WHERE id = ?",
        runId,
      );
      return this.#designs(runId).resumePoint();
    });
    this.#activeRun = runId;
    return point;
  }

  /** `mesh` is given with the first iterate that lies on it. */
  addIterate(runId: number, iterate: Iterate, mesh?: Mesh): void {
    const { fullSolves, seconds } = iterate.record;
    this.#write(() => {
      this.#designs(runId).addIterate(iterate, mesh);
      this.#connection.change(updateCost, fullSolves, seconds, runId);
    });
  }

  /** `mesh` is given until a point has a solution on it. */
  addPoint(
    runId: number,
    { point, solution }: { point: SweepPoint; solution?: Solution },
    seconds: number,
    mesh?: Mesh,
  ): void {
    this.#write(() => {
      this.#designs(runId).addPoint(point, solution, mesh);
      this.#connection.change(updateCost, point.iteration + 1, seconds, runId);
    });
  }

  addNotice(runId: number, message: string): void {
    const update = "UPDATE runs SET notices = json_insert(notices, '$[#]', ?) WHERE id = ?";
    this.#write(() => this.#connection.change(update, message, runId));
  }

  /** If this cannot be written, the run reads as interrupted. */
  endRun(runId: number, { status, reason, fault, seconds, fullSolves, solved }: RunEnd): void {
    const update = `
      UPDATE runs SET status = ?, reason = ?, fault = ?, seconds = ?, full_solves = coalesce(?, full_solves),
        summary = coalesce(?, summary)
      WHERE id = ?`;
    const summary = solved ? JSON.stringify(solved.summary) : null;
    try {
      this.#write(() => {
        if (solved?.mesh) this.#designs(runId).addSolution(solved.solution, solved.mesh);
        this.#connection.change(
          update,
          status,
          reason,
          fault ?? null,
          seconds,
          fullSolves ?? null,
          summary,
          runId,
        );
      });
    } finally {
      this.#activeRun = undefined;
    }
  }

  /** Removes a run, and its case if `withCase`. */
  removeRun(runId: number, withCase: boolean): void {
    this.#write(() => {
      const { caseId } = this.#entry(runId);
      this.#connection.change('DELETE FROM runs WHERE id = ?', runId);
      if (withCase) this.#connection.change('DELETE FROM cases WHERE id = ?', caseId);
      dropUnusedFiles(this.#connection);
    });
  }

  run(runId: number): Omit<RunDetail, 'best'> {
    const select = `
      SELECT definition AS "case", summary, full_solves AS fullSolves, seconds, notices FROM runs WHERE id = ?`;
    return this.#connection.read(() => {
      const [entry, designs] = [this.#entry(runId), this.#designs(runId)];
      if (entry.kind !== 'sweep')
        return { ...entry, ...this.#connection.rows(solveRow, select, runId)[0], history: designs.history() };
      const [{ summary, ...detail }] = this.#connection.rows(sweepRow, select, runId);
      return { ...entry, ...detail, history: [], sweep: { ...summary, points: designs.points() } };
    });
  }

  design(runId: number, iteration?: number): (StoredDesign & { firstMesh: Mesh }) | undefined {
    return this.#connection.read(() => {
      const designs = this.#designs(runId);
      const design = designs.design(iteration);
      return design && { ...design, firstMesh: designs.firstMesh() };
    });
  }

  saveAs(path: string, overwrite: boolean): void {
    this.#connection.moveTo(path, overwrite);
  }

  close(): void {
    this.#connection.close();
  }

  #designs(runId: number): RunDesigns {
    return new RunDesigns(this.#connection, runId);
  }

  /** Only one instance writes, so any other run that is marked as running has lost its process. */
  #write<Value>(work: () => Value): Value {
    return this.#connection.write(() => {
      const update = "UPDATE runs SET status = ?, reason = ? WHERE status = 'running' AND id IS NOT ?";
      this.#connection.change(update, interruption.status, interruption.reason, this.#activeRun ?? null);
      return work();
    });
  }

  #cases(): CaseEntry[] {
    const shape = z.object({ id: z.int(), case: definition });
    return this.#connection.rows(shape, 'SELECT id, definition AS "case" FROM cases ORDER BY id');
  }

  #entries(clause: string, ...values: unknown[]): RunEntry[] {
    return this.#connection
      .rows(entryRow, `${selectEntries} ${clause}`, ...values)
      .map(({ fault, ...stored }) => {
        const orphaned =
          stored.status === 'running' && stored.id !== this.#activeRun && !this.#connection.hasOtherWriter;
        const entry = orphaned ? { ...stored, ...interruption } : stored;
        return {
          ...entry,
          resumable: entry.kind === 'optimize' && unfinished.includes(entry.status) && fault !== 'input',
        };
      });
  }

  #entry(runId: number): RunEntry {
    const [entry] = this.#entries('WHERE id = ?', runId);
    if (entry) return entry;
    const ids = this.#entries('ORDER BY id').map(({ id }) => id);
    const choices = ids.length > 0 ? `Its runs are ${ids.join(', ')}.` : 'It has none yet.';
    throw new InputError(`${this.name} has no run ${runId}. ${choices}`);
  }
}
