/** What the window and the command line both work through. The body of a longer call lies in a module of its own. */
import type { Case } from '../../solver/case/schema.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { GradientCheck } from '../../solver/process/protocol.ts';
import type { StoredModel } from '../../solver/process/trained.ts';
import { Connection } from '../project/connection.ts';
import { verify } from '../project/verify.ts';
import { about } from './about.ts';
import type { ProjectState, RunDetail, WorkspaceApi, WorkspaceEvent } from './api.ts';
import * as caseCalls from './case-calls.ts';
import { listExamples } from './cases.ts';
import { DesignPieces } from './design-pieces.ts';
import { drawingAsOutline, drawnRuns } from './drawings.ts';
import { listFolder } from './folders.ts';
import { predict } from './models.ts';
import { writePicture } from './pictures.ts';
import * as previewCalls from './preview-calls.ts';
import * as runCalls from './run-calls.ts';
import { exportRun } from './run-export.ts';
import { allVariables } from './seeds.ts';
import { type Request, Session, type WorkspaceOptions } from './session.ts';
import type * as StudyCalls from './study-calls.ts';
import { runDetail, viewAt } from './views.ts';

export { Cancelled } from './short-jobs.ts';

type Result<Name extends keyof WorkspaceApi> = Awaited<ReturnType<WorkspaceApi[Name]>>;

const studyCalls = (): Promise<typeof StudyCalls> => import('./study-calls.ts');

export class Workspace implements WorkspaceApi {
  readonly #session: Session;
  readonly #pieces = new DesignPieces((place) => this.design(place));

  constructor(options: WorkspaceOptions = {}) {
    this.#session = new Session(options);
  }

  readonly about = this.#call<'about'>(about);
  readonly examples = this.#call<'examples'>(listExamples);
  readonly listFolder = this.#call<'listFolder'>((_, { path }) => listFolder(path));
  readonly preferences = this.#call<'preferences'>(({ settings }) => settings?.preferences() ?? {});
  readonly setPreferences = this.#call<'setPreferences'>(({ settings }, { values }) =>
    settings?.setPreferences(values),
  );
  readonly recentProjects = this.#call<'recentProjects'>(({ settings, recovery }) => ({
    recent: settings?.recent() ?? [],
    unsaved: recovery?.list() ?? [],
  }));
  readonly forgetRecent = this.#call<'forgetRecent'>(({ settings }, { path }) =>
    settings?.forgetRecent(path),
  );
  readonly discardUnsaved = this.#call<'discardUnsaved'>(({ recovery }, { id }) => recovery?.discard(id));

  readonly project = this.#call<'project'>((session) => (session.opening ? session.state() : null));
  readonly newProject = this.#call<'newProject'>(caseCalls.newProject);
  readonly openProject = this.#call<'openProject'>(caseCalls.openProject);
  readonly openContents = this.#call<'openContents'>(caseCalls.newProject);
  readonly recoverProject = this.#call<'recoverProject'>(caseCalls.recoverProject);
  readonly sendPart = this.#call<'sendPart'>(({ parts }, part) => parts.add(part));
  readonly saveProjectAs = this.#call<'saveProjectAs'>((session, { path, overwrite = false }) =>
    session.saveAs(path, overwrite),
  );
  readonly closeProject = this.#call<'closeProject'>((session) => {
    session.close();
    session.emit({ kind: 'project', project: null });
  });
  readonly remember = this.#call<'remember'>(({ opening }, request) => {
    if (opening?.id === request.opening) opening.project.window.add(request.values);
  });
  readonly projectSizes = this.#call<'projectSizes'>(runCalls.projectSizes);
  readonly compactProject = this.#call<'compactProject'>(runCalls.compactProject);

  readonly newCase = this.#call<'newCase'>(caseCalls.newCase);
  readonly updateCase = this.#call<'updateCase'>(caseCalls.updateCase);
  readonly importGeometry = this.#call<'importGeometry'>(caseCalls.importGeometry);
  readonly labelCase = this.#call<'labelCase'>(caseCalls.labelCase);
  readonly deleteCase = this.#call<'deleteCase'>(caseCalls.deleteCase);
  readonly previewCase = this.#call<'previewCase'>(previewCalls.previewCase);
  readonly shapeModes = this.#call<'shapeModes'>(previewCalls.shapeModes);
  readonly drawingAsOutline = this.#call<'drawingAsOutline'>((session, { caseId }) =>
    drawingAsOutline(session.wholeCase(caseId)),
  );
  readonly drawnRuns = this.#call<'drawnRuns'>((session, { caseId, at }) =>
    drawnRuns(session.wholeCase(caseId), at),
  );

  readonly startRun = this.#call<'startRun'>(({ runs }, request) => runs.start(request));
  readonly startSweep = this.#call<'startSweep'>(({ runs }, request) => runs.sweep(request));
  readonly resumeRun = this.#call<'resumeRun'>(({ runs }, request) => runs.resume(request));
  readonly stopRun = this.#call<'stopRun'>(({ runs }, { runId }) => runs.stop([runId]));
  readonly stopJob = this.#call<'stopJob'>(({ shortJobs }, { kind }) => shortJobs.stop(kind));
  readonly cancel = this.#call<'cancel'>((session) => session.stopAll());
  readonly labelRun = this.#call<'labelRun'>(runCalls.labelRun);
  readonly deleteRun = this.#call<'deleteRun'>(runCalls.deleteRun);

  readonly run = this.#call<'run'>(({ project }, { runId }) => runDetail(project, runId));
  readonly design = this.#call<'design'>(viewAt);
  readonly designIndex = this.#call<'designIndex'>((_, request) => this.#pieces.index(request));
  readonly designPiece = this.#call<'designPiece'>((_, request) => this.#pieces.piece(request));
  readonly savePicture = this.#call<'savePicture'>(({ parts }, request) =>
    writePicture(request.path, parts.finish(request)),
  );
  readonly exportDesign = this.#call<'exportDesign'>(exportRun);
  readonly predict = this.#call<'predict'>(predict);
  readonly enrichModel = this.#call<'enrichModel'>(({ runs }, request) => runs.enrich(request));

  readonly analyse = this.#call<'analyse'>(async (...given) => (await studyCalls()).analyse(...given));
  readonly seedCase = this.#call<'seedCase'>(async (...given) => (await studyCalls()).seedCase(...given));
  readonly finerSolve = this.#call<'finerSolve'>(async (...given) =>
    (await studyCalls()).finerSolve(...given),
  );
  readonly exportReport = this.#call<'exportReport'>(async (...given) =>
    (await studyCalls()).exportReport(...given),
  );
  readonly exportTable = this.#call<'exportTable'>(async (...given) =>
    (await studyCalls()).exportTable(...given),
  );

  async meshCase({ caseId }: Request<'meshCase'>): Promise<Mesh> {
    const { mesh } = await this.#session.ask({ kind: 'mesh', case: this.#session.wholeCase(caseId) });
    if (!mesh) throw new Error('The solver sent no mesh');
    return mesh;
  }

  async checkGradient({ caseId }: Request<'checkGradient'>): Promise<GradientCheck> {
    const { outcome } = await this.#session.ask({
      kind: 'check-gradient',
      case: this.#session.wholeCase(caseId),
    });
    if (outcome.kind !== 'check-gradient') throw new Error('The solver sent no gradient check');
    return outcome.check;
  }

  /** Returns the function that ends the listening. */
  onEvent(listener: (event: WorkspaceEvent) => void): () => void {
    this.#session.listeners.add(listener);
    return () => void this.#session.listeners.delete(listener);
  }

  /** Stops the solver and closes the project, before it returns. */
  async dispose(): Promise<void> {
    this.#session.listeners.clear();
    this.#session.takeHeadStart()?.solver.stop();
    this.#session.close();
  }

  /** Opens a file that has to be a project; with `create`, one that is missing is made. */
  async openStored(path: string, options?: { create: boolean }): Promise<ProjectState> {
    return this.#session.adopt(Connection.open(path, options), { path });
  }

  /** Reads the whole file, and throws if any of it is damaged. */
  async verifyStored(): Promise<void> {
    verify(this.#session.project.connection);
  }

  /** Returns the id of the new case, or of an equal one that the project had. */
  async addCase(added: Case): Promise<number> {
    return caseCalls.addCase(this.#session, added);
  }

  /** As `startRun`, with the basis of a model that may come from another project. */
  async startFrom(request: Request<'startRun'>, basis?: StoredModel): Promise<number> {
    return this.#session.runs.start(request, basis);
  }

  /** Of the best design of an optimization. Its history leaves out those of nodal fields. */
  async bestVariables(run: RunDetail): Promise<number[]> {
    return allVariables(this.#session.project, run) ?? [];
  }

  /** Forgets a run that has ended, and with `withCase` the case it was made from. */
  async removeRun(runId: number, withCase: boolean): Promise<void> {
    this.#session.project.removeRun(runId, withCase);
    this.#session.announce();
  }

  /** A call from its body, which gets the session and may throw at once. */
  #call<Name extends keyof WorkspaceApi>(
    body: (session: Session, request: Request<Name>) => Result<Name> | Promise<Result<Name>>,
  ): (request: Request<Name>) => Promise<Result<Name>> {
    return (request) => new Promise((resolve) => resolve(body(this.#session, request)));
  }
}
