import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { withLock } from '../../main/bootstrap/lock.js';
import { packageState, staleTargets } from '../../main/bootstrap/stale.js';

let root: string;
beforeEach(() => void (root = realpathSync(mkdtempSync(join(tmpdir(), 'swage launcher ')))));
afterEach(() => rmSync(root, { recursive: true }));

function write(path: string, text: string) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}

describe('an installed swage', () => {
  const asNode20 = [
    '--import',
    "data:text/javascript,Object.defineProperty(process.versions,'node',{value:'20.0.0'})",
  ];

  /** Installs the launcher in front of a stand-in for the command line. */
  function install(program: string, { pinned = true } = {}) {
    cpSync('main/bootstrap', join(root, 'main/bootstrap'), {
      recursive: true,
      filter: (path) => !path.endsWith('.ts'),
    });
    write('package.json', '{ "type": "module" }');
    write('dist/cli.js', program);
    if (pinned) {
      mkdirSync(join(root, 'node_modules/node/bin'), { recursive: true });
      symlinkSync(process.execPath, join(root, 'node_modules/node/bin/node'));
    }
    return join(root, 'main/bootstrap/swage.js');
  }

  const node = (args: string[], env = {}) =>
    spawnSync(process.execPath, args, { encoding: 'utf8', env: { ...process.env, NODE_PATH: '', ...env } });

  it('stays in one process on Node 24', () => {
    const { stdout, stderr, pid } = node([install('console.log(String(process.pid))')]);
    expect([stdout, stderr]).toEqual([`${pid}\n`, '']);
  });

  it('moves from an older Node to the pinned one, with its arguments and exit status', () => {
    const bin = install(
      'console.log(JSON.stringify([process.versions.node, ...process.argv.slice(2)])); process.exitCode = 2',
    );
    const { stdout, status } = node([...asNode20, bin, 'a b', '--set', 'x=$y']);
    expect(JSON.parse(stdout)).toEqual([process.versions.node, 'a b', '--set', 'x=$y']);
    expect(status).toBe(2);
  });

  it('says what it needs when there is no pinned Node', () => {
    const { stderr, status } = node([...asNode20, install('', { pinned: false })]);
    expect(stderr).toContain('needs Node 24 and this is Node 20.0.0');
    expect(status).toBe(1);
  });

  it.each([
    ["process.on('SIGINT', () => setTimeout(() => process.exit(7), 50));", [7, null]],
    ['', [null, 'SIGINT']],
  ])('lets the command decide how Ctrl-C ends it: %s', async (handler, ending) => {
    const bin = install(`${handler} console.log('ready'); setTimeout(() => {}, 60_000);`);
    const child = spawn(process.execPath, [...asNode20, bin]);
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual(ending);
  });

  it("works in the caller's folder under our npm scripts, and not under those of others", () => {
    const bin = install('console.log(process.cwd())');
    const folder = (script: string) =>
      node([bin], { INIT_CWD: root, npm_lifecycle_script: script }).stdout.trim();
    expect(folder(JSON.parse(readFileSync('package.json', 'utf8')).scripts.start)).toBe(root);
    expect(folder('swage solve case.json')).toBe(process.cwd());
  });
});

describe('what is out of date', () => {
  const stale = () => staleTargets(root, ['kernels', 'cli']);

  it.each([
    ['an edit', () => write('main/cli/main.ts', 'longer'), ['cli']],
    ['an older copy', () => utimesSync(join(root, 'main/cli/main.ts'), 1, 1), ['cli']],
    ['a deletion', () => rmSync(join(root, 'main/cli/main.ts')), ['cli']],
    ['a lost output', () => rmSync(join(root, 'dist/kernels.wasm')), ['kernels']],
    ['new packages', () => write('package-lock.json', '{}'), ['kernels', 'cli']],
    ['an unrelated file', () => write('renderer/App.vue', ''), []],
  ])('follows from %s', (_, change, expected) => {
    for (const file of ['main/cli/main.ts', 'dist/cli.js', 'dist/kernels.wasm']) write(file, '');
    for (const { stampFile, stamp } of stale()) writeFileSync(stampFile, stamp);
    change();
    expect(stale().map(({ target }) => target)).toEqual(expected);
  });

  it('includes packages that differ from the lock file', () => {
    const installed = { 'node_modules/a': { version: '1' } };
    const lock = (packages: object) => write('package-lock.json', JSON.stringify({ packages }));
    lock({ '': {}, ...installed, 'node_modules/for-another-system': { version: '1', optional: true } });
    expect(packageState(root)).toBe('absent');
    write('node_modules/.package-lock.json', JSON.stringify({ packages: installed }));
    expect(packageState(root)).toBe('current');
    lock({ 'node_modules/a': { version: '2' } });
    expect(packageState(root)).toBe('outdated');
  });
});

describe('the lock', () => {
  it('admits one holder at a time, also after one fails', async () => {
    const log: string[] = [];
    const hold = () =>
      withLock(join(root, 'lock'), async () => {
        log.push('in');
        await sleep(20);
        log.push('out');
        throw new Error('The build failed');
      });
    await Promise.allSettled([hold(), hold(), hold()]);
    expect(log.join(' ')).toBe('in out in out in out');
  });

  it('is taken over from a process that died, or that has long been silent', async () => {
    write('lock', String(spawnSync(process.execPath, ['--version']).pid));
    expect(await withLock(join(root, 'lock'), async () => 'held')).toBe('held');
    write('lock', String(process.pid));
    utimesSync(join(root, 'lock'), 1, 1);
    expect(await withLock(join(root, 'lock'), async () => 'held')).toBe('held');
  });
});
