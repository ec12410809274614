import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cosines, halfThickness } from '../airfoil-samples.ts';
import { scratchFolder, swageJson } from '../command-line.ts';

const side = (sign) => cosines(30).map((x) => `${x} ${sign * halfThickness(x, 0.12)}`);
const coordinates = ['Profil à bord épais', ...side(1).reverse(), ...side(-1).slice(1)].join('\n');
const caseText = (file) => `// Größe in m
{
  "geometry": { "kind": "airfoil", "file": "${file}", "farField": 2 },
  "mesh": { "elements": 200 },
  "physics": { "kind": "heat", "conductivity": 1, "boundaries": { "airfoil": { "flux": 1 }, "farfield": { "temperature": 0 } } },
  "outputs": { "wärme": { "integral": "T" } }
}`;

const crlf = (text) => text.replaceAll('\n', '\r\n');
const marked = (text) => Buffer.from(`\uFEFF${crlf(text)}`);
const utf16 = (text) => Buffer.from(`\uFEFF${crlf(text)}`, 'utf16le');
const legacy = (text) => Buffer.from(crlf(text), 'latin1');

it('solves alike whatever the encodings and the scripts of the paths', async () => {
  const root = scratchFolder();
  async function outputsOf(name, written, onDisk, encodeCase, encodeTable) {
    const folder = join(root, name);
    mkdirSync(folder);
    writeFileSync(join(folder, `${name}.json`), encodeCase(caseText(written)));
    writeFileSync(join(folder, onDisk), encodeTable(coordinates));
    const { json } = await swageJson(
      folder,
      'solve',
      `${name}.json`,
      '--project',
      `${name}.swage`,
      '--threads',
      '1',
    );
    return json.outputs;
  }
  const [composed, decomposed] = ['NFC', 'NFD'].map((form) => 'aile été.dat'.normalize(form));
  const name = `翼 крыло ${'é'.normalize('NFD')} 100% #1`;
  const [clean, ...others] = await Promise.all([
    outputsOf('plain', 'a.dat', 'a.dat', String, String),
    outputsOf(name, decomposed, composed, utf16, legacy),
    outputsOf('جناح é', composed, decomposed, legacy, marked),
    outputsOf('πτέρυγα', '翼 型.dat', '翼 型.dat', marked, utf16),
  ]);
  expect(clean.wärme).toBeGreaterThan(0);
  expect(others).toEqual([clean, clean, clean]);
  const { status } = await swageJson(root, 'export', join(name, `${name}.swage`), '--to', `${name}.vtu`);
  expect([status, existsSync(join(root, `${name}.vtu`))]).toEqual([0, true]);
}, 120_000);
