/** What in a checkout is out of date. It runs before every command, so it only looks at sizes and times. */
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const toolchain = ['package-lock.json', 'vite.config.ts', 'main/bootstrap/build.ts'];

/** A report has the window's graphs and words. */
const reportSources = ['renderer/chart', 'renderer/results', 'renderer/text'];

/** What each target is made from, and the files in dist/ by which it is known to be there. */
export const targets = {
  kernels: { sources: ['solver/linalg/kernels'], outputs: ['kernels.wasm'] },
  solver: { sources: ['solver'], outputs: ['solver.js', 'worker.js', 'export.js', 'replicad_single.wasm'] },
  cli: { sources: ['main', 'solver', 'renderer/bridge', ...reportSources], outputs: ['cli.js'] },
  electron: { sources: ['main', 'solver', ...reportSources], outputs: ['electron.js', 'preload.cjs'] },
  renderer: { sources: ['renderer', 'resources', 'solver'], outputs: ['renderer/index.html'] },
};

/** @typedef {keyof typeof targets} Target */

/** @type {(file: string) => string | undefined} */
const readIfPresent = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);

/** @type {(path: string) => string} */
function describe(path) {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status?.isDirectory()) return `${status?.size} ${status?.mtimeMs}`;
  return readdirSync(path)
    .map((name) => `${name} ${describe(join(path, name))}`)
    .join('\n');
}

/**
 * The targets among `wanted` that need building, each with the stamp to write once it is built. A stamp
 * describes the sources as they were before the build, so an edit made during it is not missed.
 * @param {string} root
 * @param {readonly Target[]} wanted
 * @returns {{ target: Target, stampFile: string, stamp: string }[]}
 */
export function staleTargets(root, wanted) {
  const sources = new Set([...toolchain, ...wanted.flatMap((target) => targets[target].sources)]);
  const described = new Map([...sources].map((source) => [source, describe(join(root, source))]));
  return wanted.flatMap((target) => {
    const stamp = [...toolchain, ...targets[target].sources]
      .map((source) => described.get(source))
      .join('\n');
    const stampFile = join(root, 'dist', `.${target}.stamp`);
    const present = targets[target].outputs.every((output) => existsSync(join(root, 'dist', output)));
    return present && readIfPresent(stampFile) === stamp ? [] : [{ target, stampFile, stamp }];
  });
}

/**
 * Compares the lock file with the record that npm writes at the end of an installation.
 * @param {string} root
 * @returns {'current' | 'outdated' | 'absent'}
 */
export function packageState(root) {
  const record = readIfPresent(join(root, 'node_modules/.package-lock.json'));
  if (!record) return 'absent';
  const installed = JSON.parse(record).packages;
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const locked = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8')).packages;
  const current = Object.entries(locked).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
  return current ? 'current' : 'outdated';
}
