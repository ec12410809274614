/** The part of the API that keeps a project's cases and runs, and the user's own settings. */
import type { Case } from '../../solver/case/schema.ts';
import type { FileContents, ProjectState } from './api.ts';

/** A case file, a drawing, a mesh or an airfoil's file; an example; a whole case; or a case of the project. */
export type CaseOrigin =
  { path: string } | FileContents | { example: string } | { case: Case } | { copyOf: number };

/** What the window remembers: by key, a text in JSON that only the window reads. */
export type Remembered = Record<string, string>;

/** In bytes. */
export interface ProjectSizes {
  file: number;
  /** `droppable` is the part in the fields and bases of iterates other than the first, the best and the last. */
  runs: { id: number; bytes: number; droppable: number }[];
}

export interface RecentProject {
  path: string;
  /** ISO 8601. */
  opened: string;
  missing: boolean;
}

/** A project that was never saved, and is not open anywhere. */
export interface UnsavedProject {
  id: string;
  /** That of its first case. */
  name: string;
  cases: number;
  runs: number;
  /** ISO 8601. */
  changed: string;
}

export interface ProjectsApi {
  /** A name that another case has gets a number. Repairs follow as notices. */
  newCase(request: CaseOrigin): Promise<{ caseId: number; project: ProjectState }>;
  /** What is absent stays as it is. */
  labelCase(request: { caseId: number; name?: string; note?: string }): Promise<ProjectState>;
  labelRun(request: { runId: number; name?: string; note?: string }): Promise<ProjectState>;
  /** With its runs. The last case cannot be deleted. */
  deleteCase(request: { caseId: number }): Promise<ProjectState>;
  deleteRun(request: { runId: number }): Promise<ProjectState>;
  /** Stops the run, and the next one begins; or takes it out of the queue, which deletes one that never began. */
  stopRun(request: { runId: number }): Promise<void>;
  /** Stops the short job of this kind, if there is one. */
  stopJob(request: { kind: string }): Promise<void>;
  projectSizes(request: object): Promise<ProjectSizes>;
  /** With `dropFields`, intermediate iterates keep only their shapes and records. Returns the sizes after. */
  compactProject(request: { dropFields: boolean }): Promise<ProjectSizes>;
  /** Adds to `remembered`, unless `opening` is that of a project that has been closed. */
  remember(request: { opening: string; values: Remembered }): Promise<void>;
  preferences(request: object): Promise<Remembered>;
  setPreferences(request: { values: Remembered }): Promise<void>;
  /** Both lists have the newest first. */
  recentProjects(request: object): Promise<{ recent: RecentProject[]; unsaved: UnsavedProject[] }>;
  /** With no path, all of them. */
  forgetRecent(request: { path?: string }): Promise<void>;
  recoverProject(request: { id: string }): Promise<ProjectState>;
  discardUnsaved(request: { id: string }): Promise<void>;
}

export type MenuItem =
  | 'separator'
  /** `keys` is as in `Ctrl+Shift+S`, where Ctrl stands for Command on macOS. */
  | { id: string; title: string; enabled: boolean; keys?: string; checked?: boolean }
  | Menu;

/** The menus at the top are File, Edit, View, Run and Help. */
export interface Menu {
  title: string;
  items: MenuItem[];
}

export type Theme = 'system' | 'light' | 'dark';
