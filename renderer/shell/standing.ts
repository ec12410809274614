/** How each step of a study stands, in a mark and a few words. */
import type { RunEntry } from '../../main/workspace/api.ts';
import { physicsTitle } from '../forms/sections.ts';
import { itemsOf, valueAt } from '../forms/values.ts';
import type { Step } from '../state/steps.ts';
import { formatCount } from '../text/numbers.ts';
import { fileName } from '../text/paths.ts';
import { runStatus } from '../text/words.ts';

/** `open` is for a step that has not had its turn, or that the study can do without. */
export type Mark = 'done' | 'open' | 'busy' | 'missing' | 'outdated' | 'wrong';

export interface Standing {
  mark: Mark;
  reason: string;
}

export interface Study {
  /** The case as the forms show it, which need not be valid. */
  settings: unknown;
  faultsOf(step: Step): Record<'problems' | 'gaps', { message: string }[]>;
  /** `elements` is present if the mesh of the case as it stands is at hand. */
  mesh: { busy: boolean; elements?: number; obstacle?: string };
  /** The newest first. */
  runs: RunEntry[];
  shown?: RunEntry;
  /** Whether there are edits that the project could not take, which no run has seen. */
  edited: boolean;
}

const standing = (mark: Mark, reason: string): Standing => ({ mark, reason });
const textAt = (settings: unknown, ...path: string[]): string => String(valueAt(settings, path) ?? '');
const curvesOf = (settings: unknown): number => itemsOf(valueAt(settings, ['geometry', 'curves'])).length;
const undrawn = (settings: unknown): boolean =>
  textAt(settings, 'geometry', 'kind') === 'outline' && curvesOf(settings) === 0;

function fault(study: Study, step: Step): Standing | undefined {
  const { problems, gaps } = study.faultsOf(step);
  const [first, ...others] = problems.length > 0 ? problems : gaps;
  const told = (message: string): string =>
    others.length > 0 ? `${message.replace(/\.$/, '')}, and ${others.length} more` : message;
  return first && standing(problems.length > 0 ? 'wrong' : 'missing', told(first.message));
}

function geometryOf(settings: unknown): string {
  if (textAt(settings, 'geometry', 'kind') === 'interval')
    return `From ${textAt(settings, 'geometry', 'from')} to ${textAt(settings, 'geometry', 'to')}`;
  const [naca, file] = ['naca', 'file'].map((key) => textAt(settings, 'geometry', key));
  return naca ? `NACA ${naca}` : file ? fileName(file) : formatCount(curvesOf(settings), 'curve');
}

const physicsOf = (settings: unknown): string =>
  physicsTitle(textAt(settings, 'physics', 'kind')) + (valueAt(settings, ['time']) ? ', in time' : '');

function meshOf({ mesh, runs, edited }: Study): Standing {
  if (mesh.elements !== undefined) return standing('done', formatCount(mesh.elements, 'element'));
  if (mesh.busy) return standing('busy', 'Meshing…');
  if (mesh.obstacle) return standing('wrong', mesh.obstacle);
  const used = !edited && runs.find((run) => !run.outdated && runStatus(run).tone !== 'bad');
  return used ? standing('done', `As in run ${used.id}`) : standing('open', 'Not made yet');
}

function designOf(settings: unknown): Standing {
  const [least, most] = ['minimize', 'maximize'].map((key) => textAt(settings, 'design', key));
  if (!least && !most) return standing('open', 'Needed only to optimize');
  return standing('done', least ? `Minimize ${least}` : `Maximize ${most}`);
}

function runsOf({ runs, edited }: Study): Standing {
  const [running, queued] = ['running', 'queued'].map((kind) =>
    runs.findLast(({ status }) => status === kind),
  );
  if (running) return standing('busy', `Run ${running.id} is in progress`);
  if (queued) return standing('busy', `Run ${queued.id} waits for its turn`);
  if (runs.length === 0) return standing('open', 'Not run yet');
  const newest = edited ? undefined : runs.find(({ outdated }) => !outdated);
  if (!newest) return standing('outdated', `The case has changed since run ${runs[0].id}`);
  const { title, tone } = runStatus(newest);
  if (tone === 'bad') return standing('wrong', `Run ${newest.id}: ${newest.reason ?? title}`);
  return standing('done', formatCount(runs.length, 'run'));
}

function resultsOf({ shown, edited }: Study): Standing {
  if (!shown || shown.status === 'queued') return standing('open', 'None yet');
  if (shown.outdated || edited) return standing('outdated', `Run ${shown.id} is out of date`);
  if (shown.status === 'failed') return standing('open', `Run ${shown.id} failed`);
  return standing(shown.status === 'running' ? 'busy' : 'done', `Of run ${shown.id}`);
}

export function standingOf(study: Study, step: Step): Standing {
  const { settings } = study;
  const waiting = standing('open', 'Waits for the geometry');
  switch (step) {
    case 'Geometry':
      if (undrawn(settings)) return standing('missing', 'Draw an outline');
      return fault(study, step) ?? standing('done', geometryOf(settings));
    case 'Mesh':
      return fault(study, step) ?? (standingOf(study, 'Geometry').mark === 'done' ? meshOf(study) : waiting);
    case 'Physics':
      if (undrawn(settings)) return waiting;
      return fault(study, step) ?? standing('done', physicsOf(settings));
    case 'Design':
      return fault(study, step) ?? designOf(settings);
    case 'Run':
      return fault(study, step) ?? runsOf(study);
    case 'Results':
      return resultsOf(study);
  }
}
