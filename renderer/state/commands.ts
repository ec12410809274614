/** Everything the user can order, for buttons and shortcuts alike. */
import { defineStore } from 'pinia';
import { useDialogs } from './dialogs.ts';
import { useExporting } from './exporting.ts';
import { useFiles } from './files.ts';
import { useJobs } from './jobs.ts';
import { useMessages } from './messages.ts';
import { usePreview } from './preview.ts';
import { useProject } from './project.ts';
import { useResults } from './results.ts';
import { useSolver } from './solver.ts';

interface Command {
  title: string;
  /** Ctrl stands for the Command key too. The first is the one shown. */
  keys: string[];
  enabled(): boolean;
  run(): unknown;
}

export type CommandName =
  | 'new'
  | 'open'
  | 'save'
  | 'saveAs'
  | 'import'
  | 'export'
  | 'solve'
  | 'sweep'
  | 'optimize'
  | 'stop'
  | 'resume'
  | 'checkGradient';

function keysOf({ ctrlKey, metaKey, altKey, shiftKey, key, code }: KeyboardEvent): string {
  // With Alt, macOS gives an accent in place of the letter.
  const name = altKey ? code.replace('Key', '') : key.length === 1 ? key.toUpperCase() : key;
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', name]
    .filter(Boolean)
    .join('+');
}

export const useCommands = defineStore('commands', () => {
  const [project, files, jobs, solver] = [useProject(), useFiles(), useJobs(), useSolver()];
  const [results, preview, dialogs, messages] = [useResults(), usePreview(), useDialogs(), useMessages()];

  const always = (): boolean => true;
  const working = (): boolean => project.state !== null && !project.browsing;
  const free = (): boolean => working() && !solver.busy;

  const all: Record<CommandName, Command> = {
    // Browsers keep Ctrl+N for themselves.
    new: { title: 'New', keys: ['Alt+N', 'Ctrl+N'], enabled: always, run: () => (project.browsing = true) },
    open: { title: 'Open', keys: ['Ctrl+O'], enabled: always, run: files.open },
    save: { title: 'Save', keys: ['Ctrl+S'], enabled: working, run: files.save },
    saveAs: { title: 'Save As', keys: ['Ctrl+Shift+S'], enabled: working, run: files.saveAs },
    import: { title: 'Import', keys: ['Ctrl+I'], enabled: always, run: files.importFile },
    export: {
      title: 'Export',
      keys: ['Ctrl+E'],
      enabled: () => working() && !preview.active && results.shown !== undefined,
      run: useExporting().exportShown,
    },
    solve: { title: 'Solve', keys: ['Ctrl+Enter'], enabled: free, run: jobs.solve },
    sweep: { title: 'Sweep', keys: [], enabled: free, run: jobs.sweep },
    optimize: { title: 'Optimize', keys: ['Ctrl+Shift+Enter'], enabled: free, run: jobs.optimize },
    stop: { title: 'Stop', keys: ['Ctrl+.'], enabled: () => solver.busy || !!solver.task, run: jobs.stop },
    resume: {
      title: 'Resume',
      keys: [],
      enabled: () => free() && !!results.run?.resumable,
      run: jobs.resume,
    },
    checkGradient: { title: 'Check gradient', keys: [], enabled: free, run: jobs.checkGradient },
  };

  function give(command: Command): void {
    if (command.enabled()) void messages.attempt(command.run);
  }

  function onKey(event: KeyboardEvent): void {
    const command = Object.values(all).find(({ keys }) => keys.includes(keysOf(event)));
    if (!command) return;
    event.preventDefault();
    if (event.repeat || dialogs.open) return;
    // A field hands over what was typed when it is left, which a shortcut does not do.
    if (event.target instanceof HTMLInputElement) event.target.dispatchEvent(new Event('change'));
    give(command);
  }

  return { all, give, onKey };
});
