/** The open project and the solver's job: what the window and the command line both work through. */
import { dirname, resolve as absolute } from 'node:path';
import { namedFiles } from '../../solver/case/named-files.ts';
import type { Case } from '../../solver/case/schema.ts';
import { validateCase } from '../../solver/case/validate.ts';
import { ComputationError, InputError } from '../../solver/errors.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import { errorOf } from '../../solver/process/channel.ts';
import type { GradientCheck, Job, Outcome } from '../../solver/process/protocol.ts';
import { Connection } from '../project/connection.ts';
import { Project } from '../project/project.ts';
import type {
  DesignView,
  Example,
  ExportSummary,
  FolderListing,
  ProjectState,
  RunDetail,
  WorkspaceApi,
  WorkspaceEvent,
} from './api.ts';
import { type FileSearch, withFiles } from './case-files.ts';
import { listExamples, meansProject, readCaseFile, readContents, readExample } from './cases.ts';
import { DesignPieces } from './design-pieces.ts';
import { listFolder } from './folders.ts';
import { type Opened, withGeometry } from './geometry-file.ts';
import { FileParts } from './parts.ts';
import { writePicture } from './pictures.ts';
import { Recorder } from './recorder.ts';
import { type JobListener, SolverProcess } from './solver-process.ts';
import { sweepOver } from './sweeps.ts';
import { designView, exportRun, runDetail } from './views.ts';

type Request<Name extends keyof WorkspaceApi> = Parameters<WorkspaceApi[Name]>[0];

export interface WorkspaceOptions {
  threads?: number;
  /** For the first job: a process that was started earlier, and when, by `performance.now()`, its work began. */
  headStart?: { solver: SolverProcess; since: number };
  /** Runs keep their history but no meshes, fields or bases. */
  historyOnly?: boolean;
}

/** A call that waits for the solver ends with this if its job is stopped. */
export class Cancelled extends ComputationError {}

export class Workspace implements WorkspaceApi {
  readonly #options: WorkspaceOptions;
  readonly #listeners = new Set<(event: WorkspaceEvent) => void>();
  readonly #parts = new FileParts();
  readonly #pieces = new DesignPieces((place) => this.design(place));
  #project?: Project;
  /** The folder of the file that the project was opened from. */
  #folder?: string;
  #job?: { kind: Job['kind']; solver: SolverProcess; ended: Promise<void> };
  /** Counts the requests to stop, by which a job that waits for its turn learns of them. */
  #stops = 0;

  constructor(options: WorkspaceOptions = {}) {
    this.#options = { ...options };
  }

  /** Returns the function that ends the listening. */
  onEvent(listener: (event: WorkspaceEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Stops the solver and closes the project, before it returns. */
  async dispose(): Promise<void> {
    this.#listeners.clear();
    this.#options.headStart?.solver.stop();
    this.#replaceProject(undefined);
  }

  async examples(_request: object): Promise<Example[]> {
    return listExamples();
  }

  async project(_request: object): Promise<ProjectState | null> {
    return this.#project?.state() ?? null;
  }

  async newProject(request: Request<'newProject'>): Promise<ProjectState> {
    const first =
      'example' in request ? readExample(request.example).case : this.#withFiles(validateCase(request.case));
    return this.#adopt(Connection.temporary(), undefined, (project) => project.addCase(first));
  }

  async openProject({ path }: Request<'openProject'>): Promise<ProjectState> {
    if (meansProject(path)) return this.openStored(path);
    return this.#openCase(readCaseFile(path), path);
  }

  async openContents(request: Request<'openContents'>): Promise<ProjectState> {
    const source = readContents(request.name, this.#parts.finish(request));
    return this.#openCase({ ...source, case: this.#withFiles(source.case) });
  }

  async sendPart(request: Request<'sendPart'>): Promise<void> {
    this.#parts.add(request);
  }

  async importGeometry(request: Request<'importGeometry'>): Promise<ProjectState> {
    const [path, bytes] = 'path' in request ? [request.path] : [request.name, this.#parts.finish(request)];
    const project = this.#opened();
    const changed = withGeometry(project.case(request.caseId), path, bytes);
    project.updateCase(request.caseId, changed.case);
    const state = this.#announce();
    this.#tell(changed);
    return state;
  }

  /** Opens a file that has to be a project; with `create`, one that is missing is made. */
  async openStored(path: string, options?: { create: boolean }): Promise<ProjectState> {
    return this.#adopt(Connection.open(path, options), path);
  }

  async saveProjectAs({ path, overwrite = false }: Request<'saveProjectAs'>): Promise<ProjectState> {
    this.#opened().saveAs(path, overwrite);
    return this.#announce();
  }

  async closeProject(_request: object): Promise<void> {
    this.#replaceProject(undefined);
    this.#emit({ kind: 'project', project: null });
  }

  /** Returns the id of the new case, or of an equal one that the project had. */
  async addCase(added: Case): Promise<number> {
    const caseId = this.#opened().addCase(this.#withFiles(validateCase(added)));
    this.#announce();
    return caseId;
  }

  async updateCase(request: Request<'updateCase'>): Promise<ProjectState> {
    const [project, changed] = [this.#opened(), validateCase(request.case)];
    const before = project.case(request.caseId);
    const files = { ...before.files, ...changed.files };
    const search = { folders: (): string[] => [this.#folder ?? '.', '.'], settled: namedFiles(before) };
    project.updateCase(request.caseId, this.#withFiles({ ...changed, files }, search));
    return this.#announce();
  }

  async meshCase({ caseId }: Request<'meshCase'>): Promise<Mesh> {
    const { mesh } = await this.#ask('mesh', caseId);
    if (!mesh) throw new Error('The solver sent no mesh');
    return mesh;
  }

  async checkGradient({ caseId }: Request<'checkGradient'>): Promise<GradientCheck> {
    const { outcome } = await this.#ask('check-gradient', caseId);
    if (outcome.kind !== 'check-gradient') throw new Error('The solver sent no gradient check');
    return outcome.check;
  }

  startRun({ caseId, kind, method = 'eqp', maxIterations }: Request<'startRun'>): Promise<number> {
    return this.#inTurn((project) => {
      const chosen = project.wholeCase(project.case(caseId));
      const runId = project.beginRun(caseId, kind, kind === 'optimize' ? method : undefined);
      const job: Job =
        kind === 'solve' ? { kind, case: chosen } : { kind, case: chosen, method, maxIterations };
      this.#record(project, runId, job, 0);
      return runId;
    });
  }

  startSweep({ caseId, over }: Request<'startSweep'>): Promise<number> {
    return this.#inTurn((project) => {
      const [chosen, sweep] = [project.wholeCase(project.case(caseId)), sweepOver(over)];
      const runId = project.beginRun(caseId, 'sweep', undefined, sweep);
      this.#record(
        project,
        runId,
        { kind: 'sweep', case: chosen, sweep, recordsOnly: this.#options.historyOnly },
        0,
      );
      return runId;
    });
  }

  /** A run that came to an end of its own stays as it is, and is reported as finished. */
  resumeRun({ runId, maxIterations }: Request<'resumeRun'>): Promise<void> {
    return this.#inTurn((project) => {
      const { kind, status, resumable, method = 'eqp', fullSolves, seconds, ...run } = project.run(runId);
      if (kind !== 'optimize')
        throw new InputError(
          `Run ${runId} is a ${kind}, which cannot be resumed. ${kind === 'solve' ? 'Solve' : 'Sweep'} again.`,
        );
      if (!resumable && status !== 'running' && status !== 'failed')
        return this.#emit({ kind: 'finished', runId });
      const chosen = project.wholeCase(run.case);
      const point = project.reopenRun(runId);
      // The run's count also has the solves made after its last iterate.
      const resume = point && { ...point, record: { ...point.record, fullSolves } };
      this.#record(project, runId, { kind, case: chosen, method, maxIterations, resume }, seconds);
    });
  }

  /** Forgets a run that has ended, and with `withCase` the case it was made from. */
  async removeRun(runId: number, withCase: boolean): Promise<void> {
    this.#opened().removeRun(runId, withCase);
    this.#announce();
  }

  async cancel(_request: object): Promise<void> {
    this.#stop();
  }

  async run({ runId }: Request<'run'>): Promise<RunDetail> {
    return runDetail(this.#opened(), runId);
  }

  async design({ runId, iteration }: Request<'design'>): Promise<DesignView> {
    const project = this.#opened();
    return designView(project, runDetail(project, runId), iteration);
  }

  designIndex(request: Request<'designIndex'>): Promise<string> {
    return this.#pieces.index(request);
  }

  designPiece(request: Request<'designPiece'>): Promise<Uint8Array> {
    return this.#pieces.piece(request);
  }

  async savePicture(request: Request<'savePicture'>): Promise<void> {
    writePicture(request.path, this.#parts.finish(request));
  }

  async exportDesign({
    runId,
    iteration,
    path,
    ...options
  }: Request<'exportDesign'>): Promise<ExportSummary | null> {
    const project = this.#opened();
    return exportRun(project, runDetail(project, runId), iteration, path, options);
  }

  async listFolder({ path }: Request<'listFolder'>): Promise<FolderListing> {
    return listFolder(path);
  }

  #emit(event: WorkspaceEvent): void {
    for (const listener of [...this.#listeners]) listener(event);
  }

  #opened(): Project {
    if (!this.#project) throw new InputError('No project is open. Open one, or start from an example.');
    return this.#project;
  }

  /** Copies that the case has are kept. Other files are read from the working folder, unless `search` has others. */
  #withFiles(settings: Case, search: FileSearch = { folders: () => ['.'] }): Case {
    const { case: whole, repairs } = withFiles(settings, search);
    for (const message of repairs) this.#emit({ kind: 'notice', message });
    return whole;
  }

  #openCase(source: Opened, path?: string): ProjectState {
    const state = this.#adopt(Connection.temporary(), path, (project) => project.addCase(source.case));
    this.#tell(source);
    return state;
  }

  #tell({ repairs, geometryNotices = [] }: Opened): void {
    for (const message of repairs) this.#emit({ kind: 'notice', message });
    for (const message of geometryNotices) this.#emit({ kind: 'notice', message, ofMesh: true });
  }

  #announce(): ProjectState {
    const project = this.#opened().state();
    this.#emit({ kind: 'project', project });
    return project;
  }

  #stop(): void {
    this.#stops++;
    this.#job?.solver.stop();
  }

  #replaceProject(next: Project | undefined): void {
    this.#stop();
    this.#project?.close();
    this.#project = next;
  }

  /** The open project is given up only for one that can be read. */
  #adopt(
    connection: Connection,
    source: string | undefined,
    prepare?: (project: Project) => void,
  ): ProjectState {
    const project = new Project(connection);
    try {
      prepare?.(project);
      project.state();
    } catch (error) {
      project.close();
      throw error;
    }
    this.#replaceProject(project);
    this.#folder = source && dirname(absolute(source));
    return this.#announce();
  }

  /** A mesh preview is short, so a job waits for it instead of being refused. */
  async #inTurn<Value>(begin: (project: Project) => Value): Promise<Value> {
    const stops = this.#stops;
    while (this.#job?.kind === 'mesh') await this.#job.ended;
    if (stops !== this.#stops) throw new Cancelled('The job was stopped on request.');
    if (this.#job) throw new InputError('The solver is busy. Stop its job, or wait for it to end.');
    return begin(this.#opened());
  }

  #launch(job: Job, listener: JobListener): void {
    const { headStart, threads, historyOnly } = this.#options;
    this.#options.headStart = undefined;
    const solver = headStart?.solver ?? new SolverProcess(threads);
    const { promise: ended, resolve } = Promise.withResolvers<void>();
    this.#job = { kind: job.kind, solver, ended };
    solver.run(
      { job, arrays: !historyOnly },
      {
        event: listener.event,
        end: (ending) => {
          this.#job = undefined;
          resolve();
          listener.end(ending);
        },
      },
    );
  }

  #record(project: Project, runId: number, job: Job, secondsBefore: number): void {
    const since = this.#options.headStart?.since;
    const preparation = since === undefined ? 0 : (performance.now() - since) / 1000;
    const recorder = new Recorder(project, runId, secondsBefore + preparation, (event) => this.#emit(event));
    this.#launch(job, {
      event: (event) => recorder.event(event),
      end: (ending) => {
        const failure = recorder.end(ending);
        try {
          this.#announce();
        } catch {
          // The file can no longer be read. The failure says so, and the run must still be heard to end.
        }
        this.#emit({ kind: 'finished', runId, ...(failure && { failure }) });
      },
    });
    this.#announce();
  }

  /** Does a job whose result is not stored. */
  #ask(kind: 'mesh' | 'check-gradient', caseId: number): Promise<{ outcome: Outcome; mesh?: Mesh }> {
    return new Promise((resolve, reject) => {
      let mesh: Mesh | undefined;
      const listener: JobListener = {
        event: (event) => {
          if (event.kind === 'mesh') mesh = event.mesh;
          else if (event.kind === 'notice') this.#emit({ ...event, ofMesh: kind === 'mesh' });
          else if (event.kind === 'progress') this.#emit(event);
        },
        end(ending) {
          if (ending.kind === 'done') resolve({ outcome: ending.outcome, mesh });
          else
            reject(
              ending.kind === 'failed'
                ? errorOf(ending.failure)
                : new Cancelled('The job was stopped on request.'),
            );
        },
      };
      this.#inTurn((project) =>
        this.#launch({ kind, case: project.wholeCase(project.case(caseId)) }, listener),
      ).catch(reject);
    });
  }
}
