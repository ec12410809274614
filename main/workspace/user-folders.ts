/** Where the window keeps what belongs to the user and to no project. */
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export interface UserFolders {
  /** Preferences and recent projects. */
  config: string;
  /** Projects that were never saved. */
  data: string;
}

export function userFolders(): UserFolders {
  const { SWAGE_HOME, APPDATA, LOCALAPPDATA, XDG_CONFIG_HOME, XDG_DATA_HOME } = process.env;
  if (SWAGE_HOME) return { config: resolve(SWAGE_HOME, 'config'), data: resolve(SWAGE_HOME, 'data') };
  const within = (named: string | undefined, usual: string, name = 'Swage'): string =>
    join(named || join(homedir(), usual), name);
  switch (process.platform) {
    case 'win32':
      return { config: within(APPDATA, 'AppData/Roaming'), data: within(LOCALAPPDATA, 'AppData/Local') };
    case 'darwin': {
      const support = within(undefined, 'Library/Application Support');
      return { config: support, data: support };
    }
    default:
      return {
        config: within(XDG_CONFIG_HOME, '.config', 'swage'),
        data: within(XDG_DATA_HOME, '.local/share', 'swage'),
      };
  }
}
