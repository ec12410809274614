/** Starts the desktop application from the command line. This file runs on plain Node, outside Electron. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { endLike, run } from '../bootstrap/child.js';
import { stopSignals } from '../workspace/solver-process.ts';

/** A download that gains no byte for this long is given up. */
const patienceMilliseconds = 15_000;
/** A failure this early means the runtime cannot run here: a missing library, or no sandbox to be had. */
const startMilliseconds = 10_000;

function packageFolder(application: string): string | undefined {
  try {
    return dirname(createRequire(join(application, 'package.json')).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Importing the package gives this path too, but may first download for ever, printing to standard output. */
function executable(folder: string): string | undefined {
  const record = join(folder, 'path.txt');
  const name = existsSync(record) ? readFileSync(record, 'utf8') : 'electron';
  const file = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(folder, 'dist'), name);
  return existsSync(file) ? file : undefined;
}

function bytesIn(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  } catch {
    // The installer has not made the folder yet, or has just moved a file out of it.
    return 0;
  }
}

/** Runs Electron's own installer for as long as its files grow. */
async function download(folder: string): Promise<void> {
  console.error('Downloading the Electron runtime. This is done once; --browser does without it.');
  const scratch = mkdtempSync(join(tmpdir(), 'swage-electron-'));
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    stdio: 'ignore',
    env: { ...process.env, TMPDIR: scratch, TEMP: scratch },
  });
  let before = 0;
  const watchdog = setInterval(() => {
    const bytes = bytesIn(scratch) + bytesIn(join(folder, 'dist'));
    if (bytes === before) installer.kill('SIGKILL');
    before = bytes;
  }, patienceMilliseconds);
  try {
    await once(installer, 'exit');
  } finally {
    clearInterval(watchdog);
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Returns once the window has been closed, or with the reason why none could be opened. */
export async function runDesktop(application: string, args: string[]): Promise<string | undefined> {
  const folder = packageFolder(application);
  if (!folder) return 'Electron is not installed';
  if (!executable(folder)) await download(folder);
  const file = executable(folder);
  if (!file) return 'The Electron runtime could not be downloaded ("npx install-electron" shows why)';

  const started = performance.now();
  // Terminals inside other Electron programs may set this, which would turn ours into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const ending = await run(file, [application, ...args], { stdio: ['ignore', 2, 2], env }).catch(
    (error: NodeJS.ErrnoException) => error,
  );
  if (ending === 0) return undefined;
  if (ending instanceof Error) return `The Electron runtime could not start (${ending.code})`;
  const stopped = stopSignals.some((signal) => signal === ending);
  if (stopped || performance.now() - started > startMilliseconds) endLike(ending);
  return `The Electron runtime could not start (it ended with ${ending})`;
}
