/** Permissions do not bind root, so there the command runs as nobody, who must be able to read this checkout. */
import { chmodSync, copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { cli, scratchFolder, start } from '../command-line.ts';

const unprivileged =
  'data:text/javascript,if (process.getuid() === 0) process.setgid(65534), process.setuid(65534)';
const swage = (folder, ...args) =>
  start(folder, args, [process.execPath, '--import', unprivileged, cli]).ended;

it.each([
  ['folder', 'format-1', 0o555, 0o666],
  ['folder', 'format-2', 0o555, 0o666],
  ['file', 'format-1', 0o777, 0o444],
  ['file', 'format-2', 0o777, 0o444],
])(
  'a read-only %s lets a project in %s be read and exported, but not written',
  async (what, format, ...modes) => {
    const [folder, elsewhere, fixture] = [scratchFolder(), scratchFolder(), `test/fixtures/${format}.swage`];
    const path = join(folder, 'p.swage');
    copyFileSync(fixture, path);
    [folder, path, elsewhere].forEach((place, i) => chmodSync(place, modes[i] ?? 0o777));
    onTestFinished(() => chmodSync(folder, 0o700));

    expect(await swage(folder, 'inspect', 'p.swage')).toMatchObject({ status: 0 });
    expect(await swage(folder, 'export', 'p.swage', '--to', join(elsewhere, 'a.svg'))).toMatchObject({
      status: 0,
    });
    const writes = [
      ['resume', 'p.swage'],
      ['solve', 'heated-section', '--project', 'p.swage'],
    ];
    if (what === 'folder')
      writes.push(
        ['solve', 'heated-section', '--project', 'q.swage'],
        ['export', 'p.swage', '--to', 'a.svg'],
      );
    for (const args of writes) {
      const { status, stderr } = await swage(folder, ...args);
      expect([status, stderr]).toEqual([
        2,
        expect.stringContaining(`${args.at(-1)} or its folder is read-only`),
      ]);
    }
    expect(readdirSync(folder)).toEqual(['p.swage']);
    expect(readFileSync(path).equals(readFileSync(fixture))).toBe(true);
  },
);
