import type { CaseEntry, RunEntry, RunStatus } from '../../main/workspace/api.ts';
import type { Method } from '../../solver/process/protocol.ts';

/** `heatFlux` and `neo-hookean` become `Heat flux` and `Neo hookean`. */
export function inWords(key: string): string {
  const words = key
    .replace(/(?<=\p{Ll})\p{Lu}/gu, (capital) => ` ${capital.toLowerCase()}`)
    .replaceAll('-', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export const methodWords: Record<Method, { title: string; help: string }> = {
  eqp: {
    title: 'Sampled reduced (eqp)',
    help: 'Steps come from a reduced model that visits only a sample of the elements.',
  },
  rom: { title: 'Reduced (rom)', help: 'Steps come from a reduced model that visits every element.' },
  full: { title: 'Full model (full)', help: 'Every step is taken on the full model.' },
};

export type Tone = 'good' | 'busy' | 'caution' | 'bad';

const statusWords: Record<RunStatus, { title: string; tone: Tone }> = {
  queued: { title: 'Queued', tone: 'busy' },
  running: { title: 'Running', tone: 'busy' },
  converged: { title: 'Converged', tone: 'good' },
  stalled: { title: 'Stalled', tone: 'caution' },
  partial: { title: 'Incomplete', tone: 'caution' },
  budget: { title: 'At its limit', tone: 'caution' },
  cancelled: { title: 'Stopped', tone: 'caution' },
  interrupted: { title: 'Interrupted', tone: 'caution' },
  infeasible: { title: 'Infeasible', tone: 'bad' },
  failed: { title: 'Failed', tone: 'bad' },
};

export const runStatus = ({ kind, status }: RunEntry): { title: string; tone: Tone } =>
  kind === 'train' && status === 'converged' ? { title: 'Trained', tone: 'good' } : statusWords[status];
export const runKind = ({ kind, method }: RunEntry): string =>
  kind === 'optimize' ? `Optimize (${method})` : inWords(kind);

export const caseTitle = ({ id, case: { name } }: CaseEntry): string => name || `Case ${id}`;

/** From ISO 8601, in the user's own way of writing. */
export const formatMoment = (moment: string): string =>
  new Date(moment).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
