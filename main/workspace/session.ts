/** What every call works through: the open project, the events, and the solver's processes. */
import { randomUUID } from 'node:crypto';
import { dirname, resolve } from 'node:path';
import type { Case } from '../../solver/case/schema.ts';
import { InputError } from '../../solver/errors.ts';
import { failureOf } from '../../solver/process/channel.ts';
import type { Job, SolverEvent } from '../../solver/process/protocol.ts';
import type { Connection } from '../project/connection.ts';
import { Project } from '../project/project.ts';
import type { ProjectState, WorkspaceApi, WorkspaceEvent } from './api.ts';
import { inheritedNames } from './inherited-names.ts';
import { LiveModel } from './live-model.ts';
import { FileParts } from './parts.ts';
import { RunQueue } from './queue.ts';
import { Recovery } from './recovery.ts';
import { type Answer, ShortJobs } from './short-jobs.ts';
import type { SolverProcess } from './solver-process.ts';
import type { UserFolders } from './user-folders.ts';
import { UserSettings } from './user-settings.ts';

export type Request<Name extends keyof WorkspaceApi> = Parameters<WorkspaceApi[Name]>[0];

export interface WorkspaceOptions {
  /** Of a run. */
  threads?: number;
  /** For the first job: a process that was started earlier, and when, by `performance.now()`, its work began. */
  headStart?: { solver: SolverProcess; since: number };
  /** Runs keep their history but no meshes, fields or bases. */
  historyOnly?: boolean;
  /** Only a window has them. Without, nothing is written that the user did not name. */
  folders?: UserFolders;
}

interface Opening {
  id: string;
  project: Project;
  /** The project's count of changes when it was opened. */
  changes: number;
  /** That of the file which the project was opened from. */
  folder?: string;
  /** Names of files that came with the project, and are not to be read. */
  inherited: ReadonlySet<string>;
  unsaved?: ProjectState['unsaved'];
}

export class Session {
  readonly options: WorkspaceOptions;
  readonly listeners = new Set<(event: WorkspaceEvent) => void>();
  readonly parts = new FileParts();
  readonly runs = new RunQueue(this);
  readonly liveModel = new LiveModel(this);
  readonly shortJobs: ShortJobs;
  readonly settings?: UserSettings;
  readonly recovery?: Recovery;
  #opening?: Opening;

  constructor(options: WorkspaceOptions) {
    const { folders } = (this.options = { ...options });
    this.shortJobs = new ShortJobs(folders !== undefined);
    this.settings = folders && new UserSettings(folders.config);
    this.recovery = folders && new Recovery(folders.data);
  }

  /** Throws if none is open. */
  get project(): Project {
    return this.#opened().project;
  }

  get opening(): Readonly<Opening> | undefined {
    return this.#opening;
  }

  /** With the bytes of its drawing or mesh, as a job needs it. */
  wholeCase(caseId: number): Case {
    return this.project.wholeCase(this.project.case(caseId));
  }

  emit(event: WorkspaceEvent): void {
    for (const listener of [...this.listeners]) listener(event);
  }

  /**
   * Does a short job, in place of any other of its kind, which then fails as `Cancelled`. Its progress and notices go
   * to the window, unless `listen` takes its events.
   */
  ask(job: Job, listen?: (event: SolverEvent) => void): Promise<Answer> {
    const forward = (event: SolverEvent): void => {
      if (event.kind === 'notice') this.emit({ ...event, ofMesh: job.kind === 'mesh' });
      else if (event.kind === 'progress') this.emit(event);
    };
    return this.shortJobs.ask(job, listen ?? forward, this.takeHeadStart()?.solver);
  }

  takeHeadStart(): WorkspaceOptions['headStart'] {
    const { headStart } = this.options;
    this.options.headStart = undefined;
    return headStart;
  }

  stopAll(): void {
    this.shortJobs.stopAll();
    this.liveModel.stop();
    this.runs.stopAll();
  }

  state(): ProjectState {
    const { id, project, unsaved } = this.#opened();
    return { opening: id, ...project.state(), ...(unsaved && { unsaved }) };
  }

  /** Follows every change of the project. */
  announce(): ProjectState {
    this.#keepUnsaved(this.#opened());
    const project = this.state();
    this.liveModel.follow(project.runs);
    this.emit({ kind: 'project', project });
    return project;
  }

  /** The open project is given up only for one that can be read. `from` says where it comes from. */
  adopt(
    connection: Connection,
    { path, first, unsaved }: { path?: string; first?: Case } & Pick<Opening, 'unsaved'>,
  ): ProjectState {
    const project = new Project(connection);
    let inherited: Set<string>;
    try {
      if (first) project.addCase(first);
      inherited = inheritedNames(project.state());
    } catch (error) {
      project.close();
      throw error;
    }
    this.close();
    const folder = path && dirname(resolve(path));
    this.#opening = { id: randomUUID(), project, changes: project.changes, folder, inherited, unsaved };
    if (connection.path !== undefined) this.settings?.addRecent(connection.path);
    return this.announce();
  }

  async saveAs(path: string, overwrite: boolean): Promise<ProjectState> {
    const opening = this.#opened();
    const { project, unsaved } = opening;
    // Only a window has anything to answer meanwhile.
    if (this.options.folders && project.connection.isLarge) await project.saveInSteps(path, overwrite);
    else project.saveAs(path, overwrite);
    if (project.connection.path === undefined)
      throw new InputError(`${path} is where Swage keeps unsaved work. Choose another folder.`);
    opening.unsaved = undefined;
    this.settings?.addRecent(project.connection.path);
    if (unsaved?.id) this.recovery?.discard(unsaved.id);
    return this.announce();
  }

  /** Work that was never saved stays for recovery. */
  close(): void {
    this.stopAll();
    this.#opening?.project.close();
    this.#opening = undefined;
  }

  #opened(): Opening {
    if (!this.#opening) throw new InputError('No project is open. Open one, or start from an example.');
    return this.#opening;
  }

  /** From its first change on, so that an example that was only looked at leaves nothing behind. */
  #keepUnsaved(opening: Opening): void {
    const { project } = opening;
    if (opening.unsaved || project.connection.path !== undefined || project.changes === opening.changes)
      return;
    opening.unsaved = {};
    try {
      opening.unsaved = { id: this.recovery?.keep(project) };
    } catch (error) {
      const message = `This project cannot be kept for recovery, so save it soon. ${failureOf(error).message}`;
      this.emit({ kind: 'notice', message });
    }
  }
}
