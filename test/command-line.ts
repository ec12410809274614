/** Runs the built `swage` command, and gives tests a folder and small cases. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'swage test ')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The command has a process group of its own, so that a signal reaches all of it, as from a terminal. */
export function start(folder, args, launcher = [process.execPath, cli]) {
  const child = spawn(launcher[0], [...launcher.slice(1), ...args], { cwd: folder, detached: true });
  onTestFinished(() => void child.kill('SIGKILL'));
  const text = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (chunk) => (text[name] += chunk));
  }
  const ended = once(child, 'close').then(([status]) => ({ status, ...text }));
  const said = (pattern) =>
    new Promise((resolve, reject) => {
      child.stderr.on('data', () => pattern.test(text.stderr) && resolve(pattern.exec(text.stderr)));
      void ended.then(() => reject(new Error(`The command never said ${pattern}:\n${text.stderr}`)));
    });
  return { child, ended, said, signalAll: (signal) => process.kill(-child.pid, signal) };
}

export const swage = (folder, ...args) => start(folder, args).ended;

export async function swageJson(folder, ...args) {
  const ended = await swage(folder, ...args, '--json');
  return { ...ended, json: JSON.parse(ended.stdout) };
}

/** The bypass example, coarse and slow-flowing. */
export function smallBypass(count = 3) {
  const read = JSON.parse(
    readFileSync(new URL('../resources/examples/bypass.json', import.meta.url), 'utf8'),
  );
  read.mesh = { size: 0.06, remesh: false };
  read.physics.viscosity = 0.04;
  read.design.shape[0].count = count;
  return read;
}

/** T = source (1 - x²) / 2, which quadratic elements hold exactly. Its integral is source / 3. */
export const slab = () => ({
  name: 'Slab',
  parameters: { power: { value: 3, range: [1, 9] } },
  geometry: {
    kind: 'outline',
    curves: [
      {
        name: 'cold',
        line: [
          [1, 0],
          [1, 1],
        ],
      },
      {
        name: 'sides',
        line: [
          [1, 1],
          [0, 1],
          [0, 0],
          [1, 0],
        ],
      },
    ],
    regions: [{ name: 'slab', at: [0.5, 0.5] }],
  },
  mesh: { size: 0.5 },
  physics: {
    kind: 'heat',
    conductivity: 1,
    source: 'power',
    boundaries: { cold: { temperature: 0 }, sides: 'insulated' },
  },
  outputs: { heat: { integral: 'T' } },
  design: { vary: ['power'], maximize: 'power', subjectTo: ['heat <= 2'] },
});
