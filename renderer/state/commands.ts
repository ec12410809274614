/** Everything the user can order, for menus, buttons and shortcuts alike. */
import { useEventListener } from '@vueuse/core';
import { defineStore } from 'pinia';
import type { CaseEntry, Theme } from '../../main/workspace/api.ts';
import { keysOf } from '../text/keys.ts';
import { useContents } from './contents.ts';
import { useDialogs } from './dialogs.ts';
import { useDraft } from './draft.ts';
import { useExporting } from './exporting.ts';
import { useFiles } from './files.ts';
import { useGuide } from './guide.ts';
import { useJobs } from './jobs.ts';
import { useLayout, type PaneName } from './layout.ts';
import { useMessages } from './messages.ts';
import { usePicture } from './picture.ts';
import { useProject } from './project.ts';
import { useRecent } from './recent.ts';
import { useResults } from './results.ts';
import { useSketch } from './sketch.ts';
import { useSolver } from './solver.ts';
import { useStart } from './start.ts';
import { stepNames, useSteps, type Step } from './steps.ts';
import { useTheme } from './theme.ts';

export interface Command {
  title: string;
  /** The first is the one shown. */
  keys: string[];
  /** Whether it asks something before it acts. */
  asks?: boolean;
  /** What it would act on, such as the edit to undo. */
  subject?(): string | undefined;
  checked?(): boolean;
  enabled(): boolean;
  run(): unknown;
}

export const useCommands = defineStore('commands', () => {
  const [project, files, jobs, solver, draft] = [
    useProject(),
    useFiles(),
    useJobs(),
    useSolver(),
    useDraft(),
  ];
  const [results, exporting, contents, recent] = [useResults(), useExporting(), useContents(), useRecent()];
  const [dialogs, messages, layout, theme] = [useDialogs(), useMessages(), useLayout(), useTheme()];
  const [steps, guide, start, picture, sketch] = [
    useSteps(),
    useGuide(),
    useStart(),
    usePicture(),
    useSketch(),
  ];

  const always = (): boolean => true;
  const working = (): boolean => project.state !== null && !project.browsing;
  const provided = (condition: () => unknown) => (): boolean => working() && Boolean(condition());
  /** Unless `more` says otherwise, it needs a project on show. */
  const command = (
    title: string,
    keys: string[],
    run: () => unknown,
    more: Partial<Command> = {},
  ): Command => ({ title, keys, run, enabled: working, ...more });
  const asking = (...given: Parameters<typeof command>): Command => ({ ...command(...given), asks: true });
  const onCase = (work: (entry: CaseEntry) => unknown) => (): unknown => project.entry && work(project.entry);

  const ofStep = (step: Step): Command =>
    command(step, [`Ctrl+${stepNames.indexOf(step) + 1}`], () => guide.goTo(step), {
      checked: () => steps.step === step,
    });
  const ofPane = (name: PaneName, title: string, keys: string, offered = always): Command =>
    command(title, [keys], () => layout.toggle(name), {
      enabled: provided(offered),
      checked: () => layout.shown(name),
    });
  const ofTheme = (name: Theme, title: string): Command =>
    command(title, [], () => (theme.choice = name), {
      enabled: always,
      checked: () => theme.choice === name,
    });

  const all = {
    // Browsers keep Ctrl+N for themselves.
    new: asking('New', ['Alt+N', 'Ctrl+N'], () => start.show(false), { enabled: always }),
    open: asking('Open', ['Ctrl+O'], files.open, { enabled: always }),
    forgetRecent: command('Clear the list', [], recent.forget, { enabled: always }),
    addCase: asking('Add a case', ['Ctrl+Shift+A'], () => start.show(true), {
      enabled: () => project.state !== null,
    }),
    import: asking('Import', ['Ctrl+I'], () => (start.adding ? files.addFile : files.importFile)(), {
      enabled: always,
    }),
    save: command('Save', ['Ctrl+S'], files.save),
    saveAs: asking('Save As', ['Ctrl+Shift+S'], files.saveAs),
    compact: asking('Compact the project', [], () => (dialogs.sheet = 'compact')),
    export: asking('Export', ['Ctrl+E'], exporting.exportShown, { enabled: provided(() => results.shown) }),
    report: asking('Export a report', ['Ctrl+Shift+E'], exporting.exportReport, {
      enabled: provided(() => results.shown),
    }),
    picture: asking('Export the view', [], picture.exportPicture, {
      enabled: provided(() => picture.ready && !sketch.active),
    }),

    undo: command('Undo', ['Ctrl+Z'], draft.undo, {
      enabled: provided(() => draft.undoLabel),
      subject: () => draft.undoLabel,
    }),
    redo: command('Redo', ['Ctrl+Shift+Z', 'Ctrl+Y'], draft.redo, {
      enabled: provided(() => draft.redoLabel),
      subject: () => draft.redoLabel,
    }),
    duplicateCase: command(
      'Duplicate the case',
      [],
      onCase(({ id }) => contents.duplicateCase(id)),
    ),
    deleteCase: asking(
      'Delete the case',
      [],
      onCase(({ id }) => contents.deleteCase(id)),
      { enabled: provided(() => project.cases.length > 1) },
    ),

    ...(Object.fromEntries(stepNames.map((step) => [step, ofStep(step)])) as Record<Step, Command>),
    setup: ofPane('setup', 'Tree and settings', 'Ctrl+B'),
    charts: ofPane('charts', 'Plots', 'Ctrl+J', () => !steps.settingUp),
    results: ofPane('results', 'Figures', 'Ctrl+Shift+B', () => !sketch.active),
    resetPanes: command('Reset the panes', [], layout.reset),
    system: ofTheme('system', 'Theme of the system'),
    light: ofTheme('light', 'Light theme'),
    dark: ofTheme('dark', 'Dark theme'),

    solve: command('Solve', ['Ctrl+Enter'], jobs.solve),
    optimize: command('Optimize', ['Ctrl+Shift+Enter'], jobs.optimize),
    sweep: asking('Sweep', [], jobs.sweep),
    train: command('Train', [], jobs.train),
    checkGradient: command('Check gradient', [], jobs.checkGradient, {
      enabled: provided(() => !solver.doing('check-gradient')),
    }),
    stop: command('Stop', ['Ctrl+.'], jobs.stop, { enabled: () => solver.busy || !!solver.task }),
    stopAll: command('Stop and empty the queue', [], jobs.stopAll, {
      enabled: () => project.queue.length > 0,
    }),
    resume: command('Resume', [], jobs.resume, { enabled: provided(() => results.run?.resumable) }),

    shortcuts: asking('Keyboard shortcuts', ['F1'], () => (dialogs.sheet = 'shortcuts'), { enabled: always }),
    about: asking('About Swage', [], () => (dialogs.sheet = 'about'), { enabled: always }),
  };

  const titleOf = ({ title, subject }: Command): string => [title, subject?.()].filter(Boolean).join(': ');

  function give({ enabled, run }: Command): void {
    if (enabled()) void messages.attempt(run);
  }

  /** The field that holds typing which it has not handed over yet. There, undo is the field's own. */
  let typedIn: EventTarget | null = null;
  useEventListener('input', ({ target }) => (typedIn = target), { capture: true });
  useEventListener(['change', 'focusout'], () => (typedIn = null), { capture: true });
  useEventListener('keyup', ({ key }) => ['Enter', 'Escape'].includes(key) && (typedIn = null), {
    capture: true,
  });

  function onKey(event: KeyboardEvent): void {
    const given = Object.values(all).find(({ keys }) => keys.includes(keysOf(event)));
    const travels = given === all.undo || given === all.redo;
    if (!given || (travels && (dialogs.open || event.target === typedIn))) return;
    event.preventDefault();
    if ((event.repeat && !travels) || dialogs.open) return;
    // A field hands over what was typed when it is left, which a shortcut does not do.
    if (event.target === typedIn) typedIn?.dispatchEvent(new Event('change'));
    give(given);
  }

  return { all, titleOf, give, onKey };
});

export type CommandName = keyof ReturnType<typeof useCommands>['all'];
