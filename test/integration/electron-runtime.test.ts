/** Finding, fetching and starting Electron, against a stand-in for its package. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { runDesktop } from '../../main/electron/runtime.ts';

let application: string;
beforeEach(() => {
  application = mkdtempSync(join(tmpdir(), 'swage-runtime-'));
  vi.spyOn(console, 'error').mockImplementation(() => {});
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', undefined);
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  rmSync(application, { recursive: true });
});

function installPackage(installer: string) {
  const folder = join(application, 'node_modules/electron');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{}');
  writeFileSync(join(folder, 'install.js'), installer);
}

/** An installer whose runtime is this shell script. */
const installerOf = (script: string) => `
  const fs = require('fs');
  fs.mkdirSync(__dirname + '/dist');
  fs.writeFileSync(__dirname + '/dist/runtime', ${JSON.stringify(`#!/bin/sh\n${script}`)}, { mode: 0o755 });
  fs.writeFileSync(__dirname + '/path.txt', 'runtime');`;

describe.skipIf(process.platform === 'win32')('the desktop runtime', () => {
  it('is fetched once, and started on the application as Electron', async () => {
    installPackage(installerOf('echo "$2,$ELECTRON_RUN_AS_NODE" >> "$1/starts"'));
    vi.stubEnv('ELECTRON_RUN_AS_NODE', '1');
    expect(await runDesktop(application, ['a b.swage'])).toBeUndefined();
    installPackage(`require('fs').writeFileSync(__dirname + '/again', '')`);
    expect(await runDesktop(application, ['c.swage'])).toBeUndefined();
    expect(readFileSync(join(application, 'starts'), 'utf8')).toBe('a b.swage,\nc.swage,\n');
    expect(existsSync(join(application, 'node_modules/electron/again'))).toBe(false);
  });

  it('is reported missing when the download fails', async () => {
    installPackage('process.exit(1)');
    expect(await runDesktop(application, [])).toContain('could not be downloaded');
  });

  it('is reported missing when the download stalls', async () => {
    installPackage('setTimeout(() => {}, 1e6)');
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const obstacle = runDesktop(application, []);
    vi.advanceTimersToNextTimer();
    expect(await obstacle).toContain('could not be downloaded');
  });

  it('is reported when it cannot run on this system', async () => {
    installPackage(installerOf('exit 127'));
    expect(await runDesktop(application, [])).toContain('could not start');
  });
});
