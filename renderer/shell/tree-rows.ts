/** The rows of the project's tree, and what can be done to each. */
import { computed, reactive, ref, watch, type ComputedRef, type Ref } from 'vue';
import type { CaseEntry, RunEntry } from '../../main/workspace/api.ts';
import type { Action, MenuEntry } from '../controls/menu.ts';
import type { TreeRow } from '../controls/tree.ts';
import { useCommands, type CommandName } from '../state/commands.ts';
import { useContents } from '../state/contents.ts';
import { useDialogs } from '../state/dialogs.ts';
import { useGuide } from '../state/guide.ts';
import { useJobs } from '../state/jobs.ts';
import { useMessages } from '../state/messages.ts';
import { useProject } from '../state/project.ts';
import { useResults } from '../state/results.ts';
import { stepNames, useSteps, type Step } from '../state/steps.ts';
import { caseTitle } from '../text/words.ts';

export type Row = TreeRow & {
  note?: string;
  choose(): void;
  menu(): MenuEntry[];
  /** Of a row that can be renamed. */
  naming?: { name: string; rename(name: string): Promise<void> };
} & ({ kind: 'case'; runs: RunEntry[] } | { kind: 'step'; step: Step } | { kind: 'run'; run: RunEntry });

interface Tree {
  rows: ComputedRef<Row[]>;
  /** The key of the row whose name is being typed. */
  renaming: Ref<string | undefined>;
  fold(row: Row): void;
}

export function useTreeRows(): Tree {
  const [project, steps, guide, results] = [useProject(), useSteps(), useGuide(), useResults()];
  const [contents, jobs, commands] = [useContents(), useJobs(), useCommands()];
  const [dialogs, messages] = [useDialogs(), useMessages()];
  const folded = reactive(new Set<string>());
  const renaming = ref<string>();

  const action = (title: string, work: () => unknown, more: Partial<Action> = {}): Action => ({
    id: title,
    title,
    enabled: true,
    run: () => messages.attempt(work),
    ...more,
  });
  function ordered(name: CommandName): Action {
    const { title, asks, enabled, run } = commands.all[name];
    return action(title + (asks ? '…' : ''), run, { enabled: enabled() });
  }
  const rename = (key: string): Action => action('Rename', () => (renaming.value = key), { keys: 'F2' });

  function runRow(run: RunEntry): Row {
    const { id, name = '', note, status } = run;
    const key = `run-${id}`;
    const annotate = (): Promise<void> =>
      dialogs.annotate(`run ${id}`, note, (text) => contents.labelRun(id, { note: text }));
    return {
      kind: 'run',
      key,
      title: name ? `Run ${id}: ${name}` : `Run ${id}`,
      level: 3,
      current: id === results.run?.id,
      run,
      note,
      naming: { name, rename: (text) => contents.labelRun(id, { name: text }) },
      choose: () => guide.showRun(run),
      menu: () => [
        action('Stop', () => jobs.stopRun(id), { enabled: status === 'running' || status === 'queued' }),
        action('Resume', () => jobs.resume(id), { enabled: run.resumable }),
        'separator',
        rename(key),
        action('Note…', annotate),
        action('Delete…', () => contents.deleteRun(id), { keys: 'Delete' }),
        'separator',
        ordered('compact'),
      ],
    };
  }

  const stepCommands: Partial<Record<Step, CommandName[]>> = {
    Geometry: ['import'],
    Design: ['checkGradient'],
    Run: ['solve', 'optimize', 'sweep', 'train'],
    Results: ['export', 'picture', 'report'],
  };

  function stepRows(step: Step): Row[] {
    const expanded = step === 'Results' && project.runs.length > 0 ? !folded.has(step) : undefined;
    const choose = (): void => guide.goTo(step);
    const menu = (): MenuEntry[] => [action('Open', choose), ...(stepCommands[step] ?? []).map(ordered)];
    return [
      {
        kind: 'step',
        key: step,
        title: step,
        level: 2,
        step,
        expanded,
        selected: step === steps.step,
        choose,
        menu,
      },
      ...(expanded ? project.runs.map(runRow) : []),
    ];
  }

  function caseRows(entry: CaseEntry): Row[] {
    const { id, note } = entry;
    const [key, title, current] = [`case-${id}`, caseTitle(entry), id === project.caseId];
    const annotate = (): Promise<void> =>
      dialogs.annotate(`“${title}”`, note, (text) => contents.annotateCase(id, text));
    const row: Row = {
      kind: 'case',
      key,
      title,
      level: 1,
      current,
      expanded: current && !folded.has(key),
      runs: project.allRuns.filter(({ caseId }) => caseId === id),
      note,
      naming: { name: entry.case.name ?? '', rename: (name) => contents.renameCase(id, name) },
      choose: () => (folded.delete(key), project.choose(id)),
      menu: () => [
        rename(key),
        action('Duplicate', () => contents.duplicateCase(id), { keys: 'Ctrl+D' }),
        action('Note…', annotate),
        action('Delete…', () => contents.deleteCase(id), {
          keys: 'Delete',
          enabled: project.cases.length > 1,
        }),
        'separator',
        ordered('addCase'),
        ordered('compact'),
      ],
    };
    return [row, ...(row.expanded ? stepNames.flatMap(stepRows) : [])];
  }

  /** Only the case in use has its steps in the tree, so to unfold another is to turn to it. */
  function fold(row: Row): void {
    if (row.expanded) folded.add(row.key);
    else if (row.kind === 'case') row.choose();
    else folded.delete(row.key);
  }

  watch(
    () => project.generation,
    () => folded.clear(),
  );
  return { rows: computed(() => project.cases.flatMap(caseRows)), renaming, fold };
}
