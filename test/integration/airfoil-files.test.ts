import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readCaseFile } from '../../main/workspace/cases.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { datFile, refusal, rows, sides } from '../airfoil-samples.ts';
import { scratchFolder, swage, swageJson } from '../command-line.ts';

/** Conduction is the quickest physics to put round a section. */
const conduction = {
  name: 'Warm wing',
  geometry: { kind: 'airfoil', file: '../wing.dat', farField: 2 },
  mesh: { refine: 0.5 },
  physics: {
    kind: 'heat',
    conductivity: 1,
    boundaries: { airfoil: { flux: 1 }, farfield: { temperature: 0 } },
  },
  outputs: { depth: { thickness: 0.5 } },
  design: { shape: [{ kind: 'cst', on: 'airfoil', count: 2 }], minimize: '(depth - 0.13)^2' },
};
const wing = `${datFile({ open: true })}End\n`;

function folderWith(files) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'cases'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

function newWorkspace() {
  const workspace = new Workspace();
  onTestFinished(() => workspace.dispose());
  return workspace;
}

describe('the command line', () => {
  it('inspects an airfoil in UTF-16 with decimal commas', async () => {
    const text = `\uFEFF${datFile().replaceAll(' ', ';').replaceAll('.', ',').replaceAll('\n', '\r\n')}`;
    const folder = folderWith({ 'a.CSV': Buffer.from(text, 'utf16le'), 'half.dat': rows(sides()[0]) });
    expect((await swageJson(folder, 'inspect', 'a.CSV')).json).toEqual({
      kind: 'airfoil',
      name: 'Sample',
      repairs: ['Commas were read as decimal marks.'],
      points: 81,
      thickness: expect.closeTo(0.120014, 5),
      area: expect.closeTo(0.081706, 5),
      gap: 0,
    });
    expect(await swage(folder, 'inspect', 'half.dat')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('half.dat: Lines 1 to 41 hold only one surface'),
    });
  });

  it('resumes and exports any iterate without the original file', async () => {
    const folder = folderWith({ 'wing.dat': wing, 'cases/c.json': JSON.stringify(conduction) });
    const begun = await swage(
      folder,
      'optimize',
      'cases/c.json',
      '--project=p.swage',
      '--method=full',
      '--max-iterations=0',
    );
    expect(begun.stderr).toContain('../wing.dat: Line 83: text after the points was ignored.');
    rmSync(join(folder, 'wing.dat'));
    const { json } = await swageJson(folder, 'resume', 'p.swage');
    expect(json.outputs.depth).toBeCloseTo(0.13, 4);

    for (const [more, outputs] of [
      [[], json.outputs],
      [['--iteration=0'], json.initialOutputs],
    ]) {
      await swage(folder, 'export', 'p.swage', '--to=out.dat', ...more);
      expect(readFileSync(join(folder, 'out.dat'), 'utf8')).toMatch(/^Warm wing\n {2}1\.0+ {2}0\.00126/);
      expect((await swageJson(folder, 'inspect', 'out.dat')).json).toMatchObject({
        repairs: [],
        thickness: expect.closeTo(outputs.thickness, 4),
        area: expect.closeTo(outputs.area, 4),
      });
    }
  });

  it('looks for the file of a --set in the working folder', async () => {
    const folder = folderWith({
      'thin.dat': datFile({ thickness: 0.06 }),
      'cases/thin.dat': wing,
      'cases/c.json': JSON.stringify(conduction),
    });
    const { json } = await swageJson(folder, 'solve', 'cases/c.json', '--set', 'geometry.file=thin.dat');
    expect(json.outputs.thickness).toBeCloseTo(0.06, 4);
  });
});

describe('the files of a case', () => {
  it('places a missing one at its key', () => {
    const folder = folderWith({ 'cases/c.json': JSON.stringify(conduction, null, 1) });
    expect(refusal(() => readCaseFile(join(folder, 'cases/c.json'), [], 'c.json')).message).toBe(
      `c.json:5:3: geometry.file: ${join(folder, 'wing.dat')} does not exist. Check the path.`,
    );
  });

  it('are copied when they are named, kept while they are, and then dropped', async () => {
    const folder = folderWith({
      'wing.dat': wing,
      'cases/cp.txt': '1 0\n',
      'cases/c.json': JSON.stringify(conduction),
    });
    const workspace = newWorkspace();
    const [{ id: caseId }] = (await workspace.openProject({ path: join(folder, 'cases/c.json') })).cases;
    const filesAfter = async (changes) =>
      (await workspace.updateCase({ caseId, case: { ...conduction, ...changes } })).cases[0].case.files;
    writeFileSync(join(folder, 'wing.dat'), 'changed since');
    const matching = (table) => ({ outputs: { misfit: { match: 'pressure', of: { table } } } });
    expect(await filesAfter(matching('cp.txt'))).toEqual({ '../wing.dat': wing, 'cp.txt': '1 0\n' });
    await expect(filesAfter(matching('constructor'))).rejects.toMatchObject({
      path: ['outputs', 'misfit', 'of', 'table'],
    });
    expect(await filesAfter({ geometry: { kind: 'airfoil', naca: '0012' } })).toBeUndefined();
  });

  it('opens a coordinate file as a first case', async () => {
    const folder = folderWith({
      'wing.txt': wing,
      'case.txt': JSON.stringify({ ...conduction, geometry: { kind: 'airfoil', naca: 2412 } }),
    });
    const workspace = newWorkspace();
    const open = async (name) => (await workspace.openProject({ path: join(folder, name) })).cases[0].case;
    expect(await open('wing.txt')).toEqual({
      name: 'Sample',
      geometry: { kind: 'airfoil', file: 'wing.txt' },
      physics: { kind: 'compressible', mach: 0.3, alpha: 2 },
      files: { 'wing.txt': wing },
    });
    expect((await open('case.txt')).geometry.naca).toBe('2412');
  });
});
