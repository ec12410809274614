/** Swage as a user gets it. It needs git and the npm registry, and installs what has been committed. */
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { scratchFolder, start } from '../command-line.ts';

const checkout = fileURLToPath(new URL('../..', import.meta.url));
const systemPath = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
/** Without the pinned Node, and without what npm has told this run about the checkout. */
const asUser = [
  'env',
  ...Object.keys(process.env)
    .filter((name) => /^(npm_|INIT_CWD$|NODE(_ENV|_PATH)?$)/.test(name))
    .flatMap((name) => ['-u', name]),
  `PATH=${systemPath.join(delimiter)}`,
];

async function succeed(folder, ...command) {
  const { status, stdout, stderr } = await start(folder, command, asUser).ended;
  expect(status, stderr).toBe(0);
  return stdout;
}

async function tarball() {
  const clone = scratchFolder();
  execFileSync('git', ['clone', '--quiet', checkout, clone]);
  await succeed(clone, 'npm', 'pack');
  return join(
    clone,
    readdirSync(clone).find((name) => name.endsWith('.tgz')),
  );
}

it.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(checkout)}`],
])('installs from %s, optimizes and serves its window', async (_, source) => {
  const folder = scratchFolder();
  console.info(`The system's Node is ${await succeed(folder, 'node', '--version')}`);
  // Otherwise npm would install into any folder above that has packages.
  writeFileSync(join(folder, 'package.json'), '{}');
  await succeed(folder, 'npm', 'install', '--no-audit', await source());
  const npx = ['npx', '--no', 'swage'];
  const { status, objective } = JSON.parse(await succeed(folder, ...npx, 'optimize', 'bypass', '--json'));
  expect(status).toBe('converged');
  expect(objective.final).toBeLessThan(objective.initial);
  // npx puts the pinned Node on PATH. A global installation starts on the system's.
  expect(await succeed(folder, 'node_modules/.bin/swage', 'examples')).toContain('bypass');

  const host = start(folder, [...npx, 'ui', '--browser'], asUser);
  onTestFinished(async () => {
    host.signalAll('SIGINT');
    await host.ended;
  });
  const url = String(await once(host.child.stdout, 'data')).trim();
  const [, script] = /<script[^>]* src="(.*?)"/.exec(await (await fetch(url)).text());
  expect((await fetch(new URL(script, url))).status).toBe(200);
});
