import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';

function ui(...args: string[]) {
  const headless = { DISPLAY: '', WAYLAND_DISPLAY: '', SSH_CONNECTION: 'remote' };
  const child = spawn(process.execPath, ['dist/cli.js', 'ui', ...args], {
    env: { ...process.env, ...headless },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const firstLine = once(createInterface(child.stdout), 'line').then(([line]) => line as string);
  return { child, firstLine, errors: text(child.stderr), exit: once(child, 'exit') };
}

describe('swage ui', () => {
  it('says that there is no display, serves on loopback, and stops cleanly on Ctrl-C', async () => {
    const { child, firstLine, errors, exit } = ui();
    expect(await (await fetch(await firstLine)).text()).toContain('<script');
    child.kill('SIGINT');
    expect(await exit).toEqual([0, null]);
    expect(await errors).toContain('no display');
  });

  it('prints its address as JSON, and stops cleanly when terminated', async () => {
    const { child, firstLine, exit } = ui('--browser', '--json');
    expect(JSON.parse(await firstLine)).toEqual({
      url: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\//),
    });
    child.kill('SIGTERM');
    expect(await exit).toEqual([0, null]);
  });

  it('refuses a project that is not there', async () => {
    const { errors, exit } = ui('absent.swage', '--browser');
    expect(await exit).toEqual([2, null]);
    expect(await errors).toContain('absent.swage');
  });
});
