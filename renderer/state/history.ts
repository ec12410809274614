/** The steps that can be undone and redone, for each case of the open project. */
import { useEventListener } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, shallowReactive, watch } from 'vue';
import type { Case } from '../../solver/case/schema.ts';
import { isEntries } from '../../solver/case/validate.ts';
import { entriesOf, fingerprint, valueAt } from '../forms/values.ts';
import { inWords } from '../text/words.ts';
import { useProject } from './project.ts';

/** A case as the forms show it, and the copies of the files that it names. */
export interface Snapshot {
  value: unknown;
  files?: Case['files'];
}

export type Direction = 'undo' | 'redo';
type Steps = Record<Direction, (Snapshot & { label: string })[]>;

const mostSteps = 200;

/** Names the innermost setting that holds all of a change, as in "Change viscosity". */
export function changeLabel(before: unknown, after: unknown, key?: string): string {
  if (key !== undefined && (before === undefined || after === undefined))
    return `${after === undefined ? 'Remove' : 'Add'} ${inWords(key).toLowerCase()}`;
  const changed = [...new Set([...entriesOf(before), ...entriesOf(after)].map(([own]) => own))].filter(
    (own) => fingerprint(valueAt(before, [own])) !== fingerprint(valueAt(after, [own])),
  );
  const within = key === undefined ? changed.length > 0 : changed.length === 1;
  if (!within || !isEntries(before) || !isEntries(after))
    return `Change ${inWords(key ?? 'case').toLowerCase()}`;
  return changeLabel(valueAt(before, [changed[0]]), valueAt(after, [changed[0]]), changed[0]);
}

/** Whether a key goes on with what the one before it began: it is held down, or types into a field. */
const continues = ({ repeat, key, target }: KeyboardEvent): boolean =>
  repeat ||
  ['Shift', 'Control', 'Alt', 'Meta', 'Escape'].includes(key) ||
  (key !== 'Tab' && key !== 'Enter' && target instanceof Element && target.matches('input, textarea'));

export const useHistory = defineStore('history', () => {
  const project = useProject();
  const byCase = shallowReactive(new Map<number | undefined, Steps>());
  /** The case whose newest step takes further edits, until the user begins something else. */
  let open: number | undefined;

  const stepsOf = (caseId: number | undefined): Steps => byCase.get(caseId) ?? { undo: [], redo: [] };
  /** Such as "Change viscosity". Undefined if there is nothing to undo or redo in the case in use. */
  const labels = computed(() => {
    const { undo, redo } = stepsOf(project.caseId);
    return { undo: undo.at(-1)?.label, redo: redo.at(-1)?.label };
  });

  const endStep = (): void => (open = undefined);

  function record(caseId: number, before: Snapshot, after: Snapshot, label: string): void {
    const same = (other: Snapshot): boolean =>
      fingerprint([other.value, other.files]) === fingerprint([after.value, after.files]);
    if (same(before)) return;
    const { undo } = stepsOf(caseId);
    const steps = open === caseId ? undo : [...undo.slice(1 - mostSteps), { ...before, label }];
    // A drag that ends where it began is no step.
    const returned = open === caseId && same(steps[steps.length - 1]);
    byCase.set(caseId, { undo: returned ? steps.slice(0, -1) : steps, redo: [] });
    open = returned ? undefined : caseId;
  }

  /** Returns what takes the place of `now`, if there is a step. */
  function travel(caseId: number, direction: Direction, now: Snapshot): Snapshot | undefined {
    const [steps, back] = [stepsOf(caseId), direction === 'undo' ? 'redo' : 'undo'] as const;
    const step = steps[direction].at(-1);
    if (!step) return undefined;
    byCase.set(caseId, {
      ...steps,
      [direction]: steps[direction].slice(0, -1),
      [back]: [...steps[back], { ...now, label: step.label }],
    });
    endStep();
    return step;
  }

  // All the edits of one drag or one run of keystrokes lie between two of these, so no control need say so.
  useEventListener(['pointerdown', 'click', 'drop'], endStep, { capture: true });
  useEventListener('keydown', (event) => continues(event) || endStep(), { capture: true });
  useEventListener('change', endStep);
  watch(
    () => project.state?.opening,
    () => (byCase.clear(), endStep()),
    { flush: 'sync' },
  );

  return { labels, record, travel, endStep };
});
