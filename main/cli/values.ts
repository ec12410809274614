/** The values of the command's options, from their text. */
import { InvalidArgumentError } from 'commander';
import type { SweepRange } from '../workspace/api.ts';

export const wholeNumber =
  (least: number, most = Number.MAX_SAFE_INTEGER) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `of at least ${least}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };

export function fileName(text: string): string {
  if (text === '' || text.startsWith('--')) throw new InvalidArgumentError('Give the name of a file.');
  return text;
}

export function finiteNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number.');
}

export const repeated = (text: string, before: string[] = []): string[] => [...before, text];

export function sweepRange(text: string, before?: SweepRange): SweepRange {
  if (before) throw new InvalidArgumentError('A sweep has one parameter. Fix the others with --set.');
  const [, parameter, range = ''] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  const parts = range.split(':').map((part) => part.trim());
  if (parts.length !== 3 || !parts.every((part) => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(part)))
    throw new InvalidArgumentError('Give NAME=FROM:TO:COUNT, such as alpha=-4:10:8.');
  const [from, to, count] = parts.map(Number);
  return { parameter: parameter.trim(), from, to, count };
}

export function shard(text: string): SweepRange['shard'] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give K/N with K from 1 to N, such as 2/8.');
}

export const matching =
  (pattern: RegExp, advice: string) =>
  (text: string): string => {
    if (pattern.test(text)) return text;
    throw new InvalidArgumentError(advice);
  };
export const slurmName = matching(
  /^[\w.,@:+-]+$/,
  'Give a name as Slurm lists it, with no spaces or quotes.',
);
