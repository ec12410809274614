/** Where each command stands in the menus. */
import { computed, type ComputedRef } from 'vue';
import type { Action, ActionMenu, MenuEntry } from '../controls/menu.ts';
import { useCommands, type CommandName } from '../state/commands.ts';
import { useFiles } from '../state/files.ts';
import { useMessages } from '../state/messages.ts';
import { useRecent } from '../state/recent.ts';
import { stepNames } from '../state/steps.ts';
import { fileName } from '../text/paths.ts';

/** Each menu's groups of commands. */
export const menuGroups: Record<string, (CommandName | 'recent')[][]> = {
  File: [
    ['new', 'open', 'recent'],
    ['addCase', 'import'],
    ['save', 'saveAs', 'compact'],
    ['export', 'picture', 'report'],
  ],
  Edit: [
    ['undo', 'redo'],
    ['duplicateCase', 'deleteCase'],
  ],
  View: [[...stepNames], ['setup', 'charts', 'results', 'resetPanes'], ['system', 'light', 'dark']],
  Run: [
    ['solve', 'optimize', 'sweep', 'train', 'checkGradient'],
    ['stop', 'stopAll', 'resume'],
  ],
  Help: [['shortcuts', 'about']],
};

export function useMenus(): ComputedRef<ActionMenu[]> {
  const [commands, recent, files, messages] = [useCommands(), useRecent(), useFiles(), useMessages()];

  function entryOf(id: CommandName | 'recent'): MenuEntry {
    if (id === 'recent') return { title: 'Open recent', items: recentEntries() };
    const command = commands.all[id];
    return {
      id,
      title: commands.titleOf(command) + (command.asks ? '…' : ''),
      enabled: command.enabled(),
      keys: command.keys.at(0),
      checked: command.checked?.(),
      run: () => commands.give(command),
    };
  }

  function recentEntries(): MenuEntry[] {
    const projects = recent.projects.map(({ path, missing }): Action => ({
      id: `recent ${path}`,
      title: fileName(path),
      enabled: !missing,
      run: () => messages.attempt(() => files.openPath(path)),
    }));
    return projects.length > 0 ? [...projects, 'separator', entryOf('forgetRecent')] : [];
  }

  return computed(() =>
    Object.entries(menuGroups).map(([title, groups]) => ({
      title,
      items: groups.flatMap((group): MenuEntry[] => ['separator', ...group.map(entryOf)]).slice(1),
    })),
  );
}
