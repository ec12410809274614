/** The calls that open projects, and add, change and delete their cases. */
import type { Case } from '../../solver/case/schema.ts';
import { validateCase } from '../../solver/case/validate.ts';
import { InputError } from '../../solver/errors.ts';
import { Connection } from '../project/connection.ts';
import type { CaseOrigin, ProjectState } from './api.ts';
import { withFiles } from './case-files.ts';
import { meansProject, readCaseFile, readContents, readExample } from './cases.ts';
import { type Opened, withGeometry } from './geometry-file.ts';
import type { Request, Session } from './session.ts';

/** With room for a number, within what a case allows. */
const longestName = 490;

/** Copies that the case has are kept. Other files are read from the working folder. */
function completed({ case: settings, repairs, ...rest }: Opened, settled?: ReadonlySet<string>): Opened {
  const whole = withFiles(settings, { folders: () => ['.'], settled });
  return { ...rest, case: whole.case, repairs: [...whole.repairs, ...repairs] };
}

function read(session: Session, origin: CaseOrigin): Opened {
  if ('example' in origin) return { case: readExample(origin.example).case, repairs: [] };
  if ('copyOf' in origin) return { case: session.project.case(origin.copyOf), repairs: [] };
  if ('case' in origin)
    return completed({ case: validateCase(origin.case), repairs: [] }, session.opening?.inherited);
  if ('bytes' in origin) return completed(readContents(origin.name, session.parts.finish(origin)));
  if (meansProject(origin.path))
    throw new InputError(`${origin.path} is a project. Open it, or give a case file or a geometry here.`);
  return readCaseFile(origin.path);
}

/** The notices follow the state that they are about. */
function told(
  session: Session,
  state: ProjectState,
  { repairs, geometryNotices = [] }: Opened,
): ProjectState {
  for (const message of repairs) session.emit({ kind: 'notice', message });
  for (const message of geometryNotices) session.emit({ kind: 'notice', message, ofMesh: true });
  return state;
}

export function newProject(session: Session, origin: CaseOrigin): ProjectState {
  const source = read(session, origin);
  const from = { first: source.case, ...('path' in origin && origin) };
  return told(session, session.adopt(Connection.temporary(), from), source);
}

export function openProject(session: Session, { path }: Request<'openProject'>): ProjectState {
  if (!meansProject(path)) return newProject(session, { path });
  return session.adopt(Connection.open(path), { path });
}

export function recoverProject(session: Session, { id }: Request<'recoverProject'>): ProjectState {
  if (!session.recovery) throw new InputError('Unsaved projects are recovered in the window.');
  return session.adopt(session.recovery.open(id), { unsaved: { id } });
}

/** Returns the id of the new case, or of an equal one that the project had. */
export function addCase(session: Session, added: Case): number {
  const source = read(session, { case: added });
  const caseId = session.project.addCase(source.case);
  told(session, session.announce(), source);
  return caseId;
}

function freeName(wanted: string, taken: readonly (string | undefined)[]): string {
  const stem = wanted.replace(/ \(\d+\)$/, '').slice(0, longestName);
  let name = wanted;
  for (let copy = 2; taken.includes(name); copy++) name = `${stem} (${copy})`;
  return name;
}

export function newCase(
  session: Session,
  origin: CaseOrigin,
  source = read(session, origin),
): { caseId: number; project: ProjectState } {
  const { cases } = session.state();
  const { name: wanted = 'Case', ...settings } = source.case;
  const name = freeName(
    wanted,
    cases.map((entry) => entry.case.name),
  );
  const note = 'copyOf' in origin ? cases.find(({ id }) => id === origin.copyOf)?.note : undefined;
  const caseId = session.project.addCase({ name, ...settings }, note);
  return { caseId, project: told(session, session.announce(), source) };
}

export function updateCase(session: Session, request: Request<'updateCase'>): ProjectState {
  const [{ project }, changed] = [session, validateCase(request.case)];
  const before = project.case(request.caseId);
  const search = {
    folders: (): string[] => [session.opening?.folder ?? '.', '.'],
    settled: session.opening?.inherited,
  };
  const whole = withFiles({ ...changed, files: { ...before.files, ...changed.files } }, search);
  project.updateCase(request.caseId, whole.case, true);
  return told(session, session.announce(), whole);
}

export function importGeometry(session: Session, request: Request<'importGeometry'>): ProjectState {
  const [path, bytes] = 'path' in request ? [request.path] : [request.name, session.parts.finish(request)];
  const changed = withGeometry(session.project.case(request.caseId), path, bytes);
  session.project.updateCase(request.caseId, changed.case, true);
  return told(session, session.announce(), changed);
}

export function labelCase(session: Session, { caseId, ...label }: Request<'labelCase'>): ProjectState {
  session.project.labelCase(caseId, label);
  return session.announce();
}

export function deleteCase(session: Session, { caseId }: Request<'deleteCase'>): ProjectState {
  session.project.case(caseId);
  const { cases, runs } = session.state();
  if (cases.length === 1) throw new InputError('A project needs one case at least. Add another one first.');
  session.runs.stop(runs.filter((run) => run.caseId === caseId).map(({ id }) => id));
  session.project.removeCase(caseId);
  return session.announce();
}
