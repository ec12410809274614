import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { dispatch } from '../../main/workspace/dispatch.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { Connection } from '../../main/project/connection.ts';
import { Project } from '../../main/project/project.ts';
import { scratchFolder, slab, swage, swageJson } from '../command-line.ts';
import { box, circle, drawingCase, dxf, entity, line } from '../drawing-samples.ts';
import { solve } from '../jobs.ts';

const inMillimetres = { header: { $INSUNITS: 4 } };
const plate = dxf(
  [box(0, 0, 100, 50), circle([50, 25], 10, { 8: 'bore' }), line([9, 9], [9, 9]), entity('TEXT', [])],
  inMillimetres,
);
const channel = dxf(
  [
    box(0, 0, 2, 8, { 8: 'wall' }),
    line([0, 8], [2, 8], { 8: 'Inlet' }),
    line([0, 0], [2, 0], { 8: 'outlet' }),
  ].toReversed(),
);
const contents = (name, text) => ({ name, bytes: Buffer.from(text) });
const triangle = `NDIME= 2\nNELEM= 1\n5 0 1 2\nNPOIN= 3\n0 0\n90 0\n0 90\nNMARK= 1\nMARKER_TAG= rim\nMARKER_ELEMS= 3\n3 0 1\n3 1 2\n3 2 0\n`;

function open() {
  const [workspace, notices] = [new Workspace({ threads: 1 }), []];
  onTestFinished(() => workspace.dispose());
  workspace.onEvent(({ kind, message }) => kind === 'notice' && notices.push(message));
  return { workspace, notices };
}

describe('a first case', () => {
  it('of a drawing is steel in its unit, and comes in parts with its repairs', async () => {
    const { workspace, notices } = open();
    await dispatch(workspace, 'sendPart', contents('Plate.DXF', plate.slice(0, 99)));
    const last = { ...contents('Plate.DXF', plate.slice(99)), offset: 99 };
    expect((await dispatch(workspace, 'openContents', last)).value.cases[0].case).toEqual({
      name: 'Plate',
      unit: 'mm',
      geometry: { kind: 'drawing', file: 'Plate.DXF' },
      physics: { kind: 'elastic', material: 'steel', boundaries: { 0: 'free', bore: 'free' } },
      files: { 'Plate.DXF': { sha256: expect.any(String) } },
    });
    expect(notices).toEqual([
      'Plate.DXF: Passed over: 1 TEXT.',
      expect.stringContaining('no length at (9, 9)'),
    ]);
    expect((await workspace.meshCase({ caseId: 1 })).boundaries).toEqual(['0', 'bore']);
    await expect(workspace.openContents(last)).rejects.toThrow('went missing');
  });

  it('is a flow if the names say so, a mesh has one too, and a solid model is refused', async () => {
    const { workspace } = open();
    const first = async (name, text) => (await workspace.openContents(contents(name, text))).cases[0].case;
    expect((await first('c.dxf', channel)).physics).toEqual({
      kind: 'incompressible',
      density: 1,
      viscosity: 0.1,
      boundaries: { Inlet: { velocity: [0, -1] }, outlet: 'outflow', wall: 'wall' },
    });
    expect(await first('t.su2', triangle)).toMatchObject({
      unit: 'mm',
      physics: { boundaries: { rim: 'free' } },
    });
    expect((await first('t.su2', triangle.replace('rim', 'farfield'))).physics.kind).toBe('compressible');
    await expect(first('part.step', 'ISO-10303-21;\n')).rejects.toThrow('gmsh');
    await expect(first('part.dwg', 'AC1032')).rejects.toThrow('Save it as DXF');
  });

  it('opens on a drawing that needs a choice of layers', async () => {
    const { workspace, notices } = open();
    await workspace.openContents(contents('a.dxf', dxf([box(0, 0, 9, 9), circle([9, 5], 1, { 8: 'note' })])));
    expect(notices.at(-1)).toContain('choose other "layers"');
  });
});

describe('the geometry of a case', () => {
  it('is replaced with its conditions kept where the names remain', async () => {
    const { workspace, notices } = open();
    await workspace.newProject({ case: { ...slab(), unit: 'm' } });
    const path = join(scratchFolder(), 'plate.dxf');
    writeFileSync(path, plate.replace('bore', 'cold'));
    const { cases } = await workspace.importGeometry({ caseId: 1, path });
    expect(cases[0].case.physics.boundaries).toEqual({ 0: 'insulated', cold: { temperature: 0 } });
    expect(notices.join()).toMatch(/"sides".*removed.*multiplied by 0.001/);
    await expect(workspace.importGeometry({ caseId: 1, ...contents('b.dxf', 'x') })).rejects.toThrow(
      'Line 1',
    );
    expect((await workspace.project({})).cases).toEqual(cases);
  });

  it("is not read from the disk because someone's project names it", async () => {
    const folder = scratchFolder();
    const [path, named] = [
      join(folder, 'p.swage'),
      { ...slab(), geometry: { kind: 'drawing', file: 'mine.dxf' } },
    ];
    writeFileSync(join(folder, 'mine.dxf'), plate);
    const project = new Project(Connection.open(path, { create: true }));
    project.addCase(named);
    project.close();
    const { workspace } = open();
    await workspace.openProject({ path });
    const { cases } = await workspace.updateCase({ caseId: 1, case: { ...named, name: 'Edited' } });
    expect(cases[0].case.files).toBeUndefined();
  });
});

describe('a drawing', () => {
  const physics = {
    kind: 'heat',
    conductivity: 1,
    source: 1,
    boundaries: { 0: { temperature: 0 }, bore: 'insulated' },
  };

  it('is inspected, and resumed and exported from a project without its file', async () => {
    const folder = scratchFolder();
    const design = { shape: [{ kind: 'bspline', on: 'bore', count: 4, bounds: [-1, 1] }], minimize: 'area' };
    const settings = {
      ...drawingCase(plate),
      files: undefined,
      mesh: { size: 15 },
      physics,
      outputs: { area: { integral: 1 } },
      design,
    };
    writeFileSync(join(folder, 'a.dxf'), plate);
    writeFileSync(join(folder, 'c.json'), JSON.stringify(settings));
    const area = 5000 - 100 * Math.PI;
    expect((await swageJson(folder, 'inspect', 'a.dxf')).json).toMatchObject({
      kind: 'drawing',
      unit: 'mm',
      entities: { LWPOLYLINE: 1, CIRCLE: 1, LINE: 1 },
      passedOver: { TEXT: 1 },
      length: expect.closeTo(300 + 20 * Math.PI, 9),
      extents: { min: [0, 0], max: [100, 50] },
      loops: 2,
      area: expect.closeTo(area, 3),
    });
    const begun = await swage(
      folder,
      'optimize',
      'c.json',
      '--project=p.swage',
      '--method=full',
      '--max-iterations=0',
    );
    expect(begun.stderr).toContain('takes that of a.dxf: mm');
    rmSync(join(folder, 'a.dxf'));
    const { json } = await swageJson(folder, 'resume', 'p.swage');
    expect(json.outputs.area / (5000 - 121 * Math.PI)).toBeCloseTo(1, 3);
    await swage(folder, 'export', 'p.swage', '--to=b.dxf');
    expect((await swageJson(folder, 'inspect', 'b.dxf')).json).toMatchObject({
      repairs: [],
      unit: 'mm',
      area: expect.closeTo(5000 - 121 * Math.PI, 0),
    });
  });

  it('has a fault that the solver finds put in terms of its entities', () => {
    const below = drawingCase([box(0, -1, 1, 1)], { axisymmetric: true }, { physics });
    expect(() => solve(below)).toThrow('a.dxf: The LWPOLYLINE at line 6 passes below the axis');
  });
});
