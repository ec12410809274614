/** What electron-builder packs, run under Node. A placeholder stands in for the Electron runtime. */
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { scratchFolder, start } from '../command-line.ts';

const checkout = fileURLToPath(new URL('../..', import.meta.url));
/** The fuses follow this marker, their version and their count. */
const fuseHeader = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09';

async function succeed(folder, script, ...args) {
  const { status, stdout, stderr } = await start(folder, args, [process.execPath, script]).ended;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

it('does the main job from the packed files', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'runtime'));
  writeFileSync(join(folder, 'runtime/electron'), `${fuseHeader}111110011`);
  const places = [`-c.electronDist=${folder}/runtime`, `-c.directories.output=${folder}`];
  await succeed(checkout, 'node_modules/electron-builder/cli.js', '--linux', 'dir', '--x64', ...places);
  expect(readFileSync(join(folder, 'linux-unpacked/swage'), 'utf8')).toBe(`${fuseHeader}110011001`);

  // Node reads no archive. A folder in its place makes Swage look beside it for what other processes load.
  const archive = join(folder, 'linux-unpacked/resources/app.asar');
  renameSync(archive, join(folder, 'app.asar'));
  renameSync(`${archive}.unpacked`, join(folder, 'app.asar.unpacked'));
  await succeed(
    checkout,
    'node_modules/@electron/asar/bin/asar.js',
    'extract',
    `${folder}/app.asar`,
    archive,
  );
  renameSync(join(folder, 'app.asar.unpacked'), `${archive}.unpacked`);
  const { main } = JSON.parse(readFileSync(join(archive, 'package.json'), 'utf8'));
  for (const file of [main, 'dist/preload.cjs', 'resources/icons/icon.png'])
    expect(existsSync(join(archive, file)), file).toBe(true);
  expect(readdirSync(`${archive}.unpacked/node_modules/better-sqlite3/prebuilds`)).toContain(
    'linux-x64.node',
  );

  const cli = join(archive, 'dist/cli.js');
  const swage = async (...args) => JSON.parse(await succeed(folder, cli, ...args, '--json'));
  const optimized = await swage('optimize', 'bypass', '--threads', '2', '--project', 'b.swage');
  expect(optimized.status).toBe('converged');
  await swage('export', 'b.swage', '--to', 'b.step');
  expect(readFileSync(join(folder, 'b.step'), 'utf8')).toContain('MANIFOLD_SOLID_BREP');
  const sliced = await swage('solve', 'pulsating-flow', '--threads', '2', '--set', 'time.steps=40');
  expect(sliced.parareal.converged).toBe(true);

  const { examples } = await swage('examples');
  expect(examples).toHaveLength(readdirSync(join(checkout, 'resources/examples')).length);
  const assets = readdirSync(join(archive, 'dist/renderer/assets'));
  const contents = Buffer.concat(
    assets.map((name) => readFileSync(join(archive, 'dist/renderer/assets', name))),
  );
  for (const { id } of examples) {
    // A small picture is written into the script.
    const picture = readFileSync(join(checkout, `resources/pictures/${id}.webp`));
    expect(contents.includes(picture) || contents.includes(picture.toString('base64')), id).toBe(true);
  }
  const host = start(folder, ['ui', '--browser'], [process.execPath, cli]);
  const url = String(await once(host.child.stdout, 'data')).trim();
  for (const path of ['', ...assets.map((name) => `assets/${name}`)])
    expect((await fetch(new URL(path, url))).status, path).toBe(200);
});
