/** The user's desktop, as seen from the command line. */
import { spawn } from 'node:child_process';

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  return ['darwin', 'win32'].includes(process.platform)
    ? !SSH_CONNECTION
    : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

export function openInBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open the address yourself.'))
    .unref();
}
