/** A project: its cases, and the runs made from them. Each method is one transaction. */
import { z } from 'zod';
import type { Case } from '../../solver/case/schema.ts';
import { InputError } from '../../solver/errors.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type {
  Failure,
  Iterate,
  Method,
  ResumePoint,
  Sample,
  Solution,
  SolveSummary,
  Sweep,
  SweepPoint,
  SweepProgress,
} from '../../solver/process/protocol.ts';
import type { StoredModel } from '../../solver/process/trained.ts';
import type { ProjectState, RunDetail, RunEntry, RunStatus } from '../workspace/api.ts';
import { Cases, type Label } from './cases.ts';
import type { Connection } from './connection.ts';
import type { StoredDesign } from './designs.ts';
import { json } from './format.ts';
import { sampleOn } from './meshes.ts';
import { partsOf, type RunParts } from './run-parts.ts';
import { detailOf, entryRow, selectEntries, substanceOf } from './run-rows.ts';
import { sealedJson } from './seal.ts';
import { withBytes, withReferences } from './stored-files.ts';
import { WindowState } from './window-state.ts';

export interface RunEnd {
  status: RunStatus;
  reason: string;
  fault?: Failure['cause'];
  seconds: number;
  /** If absent, the count of the last iterate stands. */
  fullSolves?: number;
  solved?: { summary: SolveSummary; solution: Solution; mesh?: Mesh };
  trained?: { model: StoredModel; sample?: Sample };
}

/** Of the case that a run was made from, which never changes. */
interface Origin {
  substance: string;
  inTime: boolean;
}

const interruption = {
  status: 'interrupted',
  reason: 'Swage was ended while the run was going on.',
} as const;
const inQueue = { status: 'queued', reason: undefined } as const;
const unfinished: readonly RunStatus[] = ['cancelled', 'budget', 'failed', 'interrupted'];

export class Project {
  readonly connection: Connection;
  readonly window: WindowState;
  /** The runs that this instance has queued, the next first. */
  readonly waiting = new Set<number>();
  readonly #cases: Cases;
  readonly #origins = new Map<number, Origin>();
  #changes = 0;
  /** The run that this instance is adding to. */
  #activeRun?: number;

  constructor(connection: Connection) {
    this.connection = connection;
    this.window = new WindowState(connection);
    this.#cases = new Cases(connection);
  }

  get name(): string {
    return this.connection.name;
  }

  /** Counts the transactions that have changed the project. */
  get changes(): number {
    return this.#changes;
  }

  state(): Omit<ProjectState, 'opening'> {
    const { path } = this.connection;
    return this.connection.read(() => ({
      ...(path !== undefined && { path }),
      cases: this.#cases.all(),
      runs: this.#entries('ORDER BY id'),
      queue: [...this.waiting],
      remembered: this.window.read(),
    }));
  }

  case(caseId: number): Case {
    return this.connection.read(() => this.#cases.one(caseId));
  }

  /** A case of this project or of one of its runs, with the bytes of its drawing or mesh: what the solver reads. */
  wholeCase(stored: Case): Case {
    return this.connection.read(() => withBytes(this.connection, stored));
  }

  /** Returns the id of an equal case, if there is one. */
  addCase(added: Case, note?: string): number {
    return this.write(() => this.#cases.add(added, note));
  }

  /** With `undoable`, files that the case no longer names stay until the project is closed or compacted. */
  updateCase(caseId: number, updated: Case, undoable = false): void {
    if (JSON.stringify(this.case(caseId)) === JSON.stringify(withReferences(updated))) return;
    this.write(() => this.#cases.update(caseId, updated, undoable));
  }

  labelCase(caseId: number, label: Label): void {
    this.write(() => this.#cases.label(caseId, label));
  }

  /** With its runs. */
  removeCase(caseId: number): void {
    this.write(() => {
      this.#cases.remove(caseId);
      this.window.forgetCase(caseId);
    });
  }

  /** One that is `queued` is stored as it would have to read after a kill, and begins with `reopenRun`. */
  beginRun(
    caseId: number,
    kind: RunEntry['kind'],
    runMethod?: Method,
    sweep?: Sweep,
    queued = false,
  ): number {
    const insert = `
      INSERT INTO runs (case_id, kind, method, started, status, reason, summary, definition)
      VALUES (?, ?, ?, ?, ?, ?, ?, ?)`;
    const values = [
      caseId,
      kind,
      runMethod ?? null,
      new Date().toISOString(),
      ...(queued ? ['interrupted', 'The run was queued, but never began.'] : ['running', null]),
      sweep ? sealedJson(sweep) : null,
      sealedJson(this.case(caseId)),
    ];
    const runId = this.write(() => this.connection.change(insert, ...values));
    if (!queued) this.#activeRun = runId;
    return runId;
  }

  /** Returns where to go on from; undefined if the run has to start again. */
  reopenRun(runId: number): ResumePoint | undefined {
    return this.reopen(runId, ({ designs, frames }) => {
      // They show a design that will no longer be the last.
      frames.drop();
      return designs.resumePoint();
    });
  }

  reopenSweep(runId: number): SweepProgress {
    return this.reopen(runId, ({ designs }) => {
      const points = designs.points();
      const last = points.findLast(({ converged }) => converged);
      return { points, last: last && designs.stateAt(last.iteration) };
    });
  }

  /** Marks a run as going on, and returns what `read` finds of it. */
  reopen<Point>(runId: number, read: (parts: RunParts) => Point): Point {
    const update = `
      UPDATE runs SET status = 'running', reason = NULL, fault = NULL, started = iif(seconds = 0, ?, started)
      WHERE id = ?`;
    const point = this.write(() => {
      this.connection.change(update, new Date().toISOString(), runId);
      return read(partsOf(this.connection, runId));
    });
    this.#activeRun = runId;
    return point;
  }

  readRun<Value>(runId: number, read: (parts: RunParts) => Value): Value {
    return this.connection.read(() => read(partsOf(this.connection, runId)));
  }

  /** Adds to a run, and notes what it has cost so far. */
  extendRun<Value>(
    runId: number,
    { fullSolves, seconds }: Pick<RunDetail, 'fullSolves' | 'seconds'>,
    add: (parts: RunParts) => Value,
  ): Value {
    return this.write(() => {
      this.connection.change(
        'UPDATE runs SET full_solves = ?, seconds = ? WHERE id = ?',
        fullSolves,
        seconds,
        runId,
      );
      return add(partsOf(this.connection, runId));
    });
  }

  /** `mesh` is given with the first iterate that lies on it. */
  addIterate(runId: number, iterate: Iterate, mesh?: Mesh): void {
    this.extendRun(runId, iterate.record, ({ designs }) => designs.addIterate(iterate, mesh));
  }

  /** `mesh` is given until a point has a solution on it. */
  addPoint(
    runId: number,
    {
      point,
      solution,
      fullSolves = point.iteration + 1,
    }: { point: SweepPoint; solution?: Solution; fullSolves?: number },
    seconds: number,
    mesh?: Mesh,
  ): void {
    this.extendRun(runId, { fullSolves, seconds }, ({ designs }) => designs.addPoint(point, solution, mesh));
  }

  addNotice(runId: number, message: string): void {
    const update = "UPDATE runs SET notices = json_insert(notices, '$[#]', ?) WHERE id = ?";
    this.write(() => this.connection.change(update, message, runId));
  }

  /** If this cannot be written, the run reads as interrupted. */
  endRun(runId: number, { status, reason, fault, seconds, fullSolves, solved, trained }: RunEnd): void {
    const update = `
      UPDATE runs SET status = ?, reason = ?, fault = ?, seconds = ?, full_solves = coalesce(?, full_solves),
        summary = coalesce(?, summary)
      WHERE id = ?`;
    const summary = solved ? sealedJson(solved.summary) : null;
    try {
      this.write(() => {
        const { designs, frames, meshes, model } = partsOf(this.connection, runId);
        if (solved && (solved.mesh ?? meshes.newestId())) designs.addSolution(solved.solution, solved.mesh);
        if (solved?.summary.converged) frames.dropCheckpoint();
        if (trained) model.replace(trained.model, trained.sample);
        this.connection.change(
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

  labelRun(runId: number, label: Label): void {
    this.write(() => {
      const stored = this.#entry(runId);
      const { name = stored.name, note = stored.note } = label;
      this.connection.change('REPLACE INTO run_notes VALUES (?, ?, ?)', runId, name || null, note || null);
    });
  }

  /** Removes a run, and its case if `withCase`. */
  removeRun(runId: number, withCase: boolean): void {
    this.write(() => {
      const { caseId } = this.#entry(runId);
      this.connection.change('DELETE FROM runs WHERE id = ?', runId);
      if (withCase) this.#cases.remove(caseId);
      else this.#cases.dropUnusedFiles();
    });
  }

  run(runId: number): Omit<RunDetail, 'best'> {
    return this.readRun(runId, (parts) => detailOf(this.connection, this.#entry(runId), parts));
  }

  design(runId: number, iteration?: number): (StoredDesign & { firstMesh: Mesh }) | undefined {
    return this.readRun(runId, ({ designs, meshes, model }) => {
      const design = designs.design(iteration);
      return design && { ...design, ...sampleOn(design.mesh, model.sample()), firstMesh: meshes.first() };
    });
  }

  /** With those that were kept for undo. */
  dropUnusedFiles(): void {
    this.write(() => this.#cases.dropAllUnusedFiles());
  }

  /** The user is not told of a `hidden` file. */
  saveAs(path: string, overwrite: boolean, hidden = false): void {
    this.window.flush();
    this.connection.moveTo(path, overwrite, hidden);
    this.window.flush();
  }

  async saveInSteps(path: string, overwrite: boolean): Promise<void> {
    this.window.flush();
    await this.connection.moveInSteps(path, overwrite);
    this.window.flush();
  }

  close(): void {
    this.window.flush();
    if (this.#cases.sparesFiles)
      this.connection.writeInPassing('files', () => this.#cases.dropAllUnusedFiles());
    this.connection.close();
  }

  /** Only one instance writes, so any other run that is marked as running has lost its process. */
  write<Value>(work: () => Value): Value {
    const value = this.connection.write(() => {
      const update = "UPDATE runs SET status = ?, reason = ? WHERE status = 'running' AND id IS NOT ?";
      this.connection.change(update, interruption.status, interruption.reason, this.#activeRun ?? null);
      return work();
    });
    this.#changes++;
    return value;
  }

  #originOf({ id: runId, kind }: Pick<RunEntry, 'id' | 'kind'>): Origin {
    const known = this.#origins.get(runId);
    if (known) return known;
    const row = z.object({ definition: json(z.looseObject({})) });
    const [{ definition }] = this.connection.rows(row, 'SELECT definition FROM runs WHERE id = ?', runId);
    const origin = { substance: substanceOf(definition, kind), inTime: 'time' in definition };
    this.#origins.set(runId, origin);
    return origin;
  }

  #entries(clause: string, ...values: unknown[]): RunEntry[] {
    const rows = this.connection.rows(entryRow, `${selectEntries} ${clause}`, ...values);
    const caseIds = [...new Set(rows.map(({ caseId }) => caseId))];
    const cases = new Map(caseIds.map((caseId) => [caseId, this.#cases.one(caseId)]));
    const substances = new Map<string, string>();
    function now({ caseId, kind }: Pick<RunEntry, 'caseId' | 'kind'>): string {
      const key = `${caseId} ${kind}`;
      const substance = substances.get(key) ?? substanceOf(cases.get(caseId) ?? {}, kind);
      substances.set(key, substance);
      return substance;
    }
    return rows.map(({ fault, ...stored }) => {
      const orphaned =
        stored.status === 'running' && stored.id !== this.#activeRun && !this.connection.hasOtherWriter;
      const entry = { ...stored, ...(this.waiting.has(stored.id) ? inQueue : orphaned && interruption) };
      const { substance, inTime } = this.#originOf(entry);
      return {
        ...entry,
        outdated: substance !== now(entry),
        resumable:
          (entry.kind !== 'solve' || inTime) && unfinished.includes(entry.status) && fault !== 'input',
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
