/** Gets from whatever Node started a command to a built Swage on Node 24. It must itself run on Node 20. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageState, staleTargets } from './stale.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));
/** An installed package comes built, and without the build script. */
const buildScript = join(root, 'main/bootstrap/build.ts');
const isRecentNode = parseInt(process.versions.node) >= 24;

/** @type {() => string | undefined} */
function pinnedNode() {
  const binary = process.platform === 'win32' ? 'node/bin/node.exe' : 'node/bin/node';
  const folders = createRequire(import.meta.url).resolve.paths('node') ?? [];
  return folders.map((folder) => join(folder, binary)).find((file) => existsSync(file));
}

/** @type {(message: string) => never} */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * Holds the checkout's lock, and runs the commands that are still needed by then, reporting on standard error.
 * @param {() => string[][]} commands
 * @param {string} failure
 * @returns {Promise<void>}
 */
async function step(commands, failure) {
  const [{ endLike, run }, { withLock }] = await Promise.all([import('./child.js'), import('./lock.js')]);
  const ending = await withLock(join(root, 'dist/.lock'), async () => {
    for (const [program, ...args] of commands()) {
      const shell = program === 'npm' && process.platform === 'win32';
      const status = await run(program, args, { cwd: root, stdio: ['ignore', 2, 2], shell });
      if (status !== 0) return status;
    }
    return 0;
  }).catch((/** @type {Error} */ error) => fail(`${error.message}\n${failure}`));
  if (typeof ending === 'string') endLike(ending);
  if (ending !== 0) fail(failure);
}

/** @type {() => boolean} */
const hasPackages = () => packageState(root) === 'current' && (isRecentNode || pinnedNode() !== undefined);

/** @type {() => string[][]} */
function installCommands() {
  if (hasPackages()) return [];
  console.error('Installing packages...');
  // `npm ci` would delete the Node that may be running this, so an update is made in place.
  const install = packageState(root) === 'absent' ? ['ci'] : ['install', '--no-save'];
  // Only Node's own script is needed. Left to itself, npm would look for a compiler for SQLite.
  return [
    [...install, '--include=dev', '--include=optional', '--ignore-scripts'],
    ['rebuild', 'node'],
  ].map((args) => ['npm', ...args, '--loglevel=error', '--no-audit', '--no-fund']);
}

/**
 * Returns only on Node 24 or later: an older Node starts the command again on the pinned one, and ends with it.
 * @returns {Promise<void>}
 */
export async function ensureRuntime() {
  if (existsSync(buildScript) && !hasPackages()) {
    await step(
      installCommands,
      'The packages could not be installed. Put right the cause above and try again.',
    );
  }
  if (isRecentNode) return;
  const node = pinnedNode();
  if (!node || node === process.execPath) {
    fail(
      `Swage needs Node 24 and this is Node ${process.versions.node}. Install Node 24, or install Swage ` +
        'again and let npm run the install script of the package "node".',
    );
  }
  const { endLike, run } = await import('./child.js');
  endLike(await run(node, process.argv.slice(1)));
}

/**
 * @param {readonly import('./stale.js').Target[]} wanted
 * @returns {Promise<void>}
 */
export async function ensureBuilt(wanted) {
  if (!existsSync(buildScript) || staleTargets(root, wanted).length === 0) return;
  await step(
    () => (staleTargets(root, wanted).length > 0 ? [[process.execPath, buildScript, ...wanted]] : []),
    'Swage could not be built. Put right the cause above and try again.',
  );
}
