import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { interpolateViridis } from 'd3-scale-chromatic';
import { expect, it, onTestFinished } from 'vitest';
import { pictures } from '../../main/report/pictures.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { layOut } from '../../renderer/chart/layout.ts';
import { residualGraph } from '../../renderer/chart/run-graphs.ts';
import { tableOf } from '../../renderer/chart/table.ts';
import { markup } from '../../main/report/markup.ts';
import { csvOf } from '../../solver/formats/csv.ts';
import { rectangle, solve } from '../jobs.ts';

const attack = '<img src=x onerror=alert(1)>';
/** Its temperature is x, and the heat that it holds the conductivity's inverse. */
const slab = (geometry = {}) => ({
  name: attack,
  geometry: rectangle(0, 0, 1, 0.5, geometry),
  mesh: { size: 0.25 },
  physics: {
    kind: 'heat',
    conductivity: 1,
    boundaries: {
      left: { temperature: 0 },
      right: { flux: 1 },
      ...Object.fromEntries(
        ['top', 'bottom', ...(geometry.extrude?.ends ?? [])].map((name) => [name, 'insulated']),
      ),
    },
  },
  outputs: { heat: { integral: '4 * T' } },
});

async function opened(settings) {
  const [workspace, folder] = [new Workspace({ threads: 1 }), mkdtempSync(join(tmpdir(), 'swage-report-'))];
  onTestFinished(async () => (await workspace.dispose(), rmSync(folder, { recursive: true })));
  await workspace.newProject({ case: settings });
  async function finished(start) {
    const end = new Promise((resolve) => workspace.onEvent(({ kind }) => kind === 'finished' && resolve()));
    const runId = await start();
    await end;
    return runId;
  }
  async function report(request) {
    await workspace.exportReport({ ...request, path: join(folder, 'r.html') });
    return readFileSync(join(folder, 'r.html'), 'utf8');
  }
  return { workspace, finished, report };
}

it('reports a sweep, and seeds and studies a point of it', async () => {
  const { workspace, finished, report } = await opened(slab());
  const over = { parameter: 'conductivity', from: 1, to: 4, count: 4 };
  const runId = await finished(() => workspace.startSweep({ caseId: 1, over }));
  const text = await report({ runId, meshCheck: true });
  expect(text).not.toContain(attack);
  expect(text).not.toMatch(/<script|<[^>]* on\w+=|(src|href)="(?!data:)|url\(/);
  expect(text).toContain('<th scope="row">heat</th><td>0.250000</td><td>0.250000</td><td>0%</td>');

  const place = { runId, iteration: 1 };
  expect(await workspace.finerSolve(place)).toBeNull();
  const { caseId } = await workspace.seedCase({ ...place, finer: true });
  const finer = await finished(() => workspace.startRun({ caseId, kind: 'solve' }));
  expect(await workspace.finerSolve(place)).toMatchObject({
    runId: finer,
    outputs: { heat: expect.closeTo(0.5, 9) },
  });
  expect(await workspace.finerSolve({ runId, iteration: 2 })).toBeNull();
  expect((await workspace.run({ runId: finer })).summary.residuals.length).toBeGreaterThan(0);
  // The heat is the length squared over the conductivity, and the end is half a unit high.
  const { fields } = await workspace.analyse({ ...place, question: { kind: 'sensitivity', output: 'heat' } });
  const { mesh } = await workspace.design(place);
  const middle = mesh.facets.find(
    (node) => mesh.nodes[2 * node] === 1 && Math.abs(mesh.nodes[2 * node + 1] - 0.25) < 0.1,
  );
  expect(fields[0].values[middle]).toBeCloseTo(2, 6);
});

it('reports a run that failed', async () => {
  const { workspace, finished, report } = await opened({
    ...slab(),
    outputs: { heat: { integral: 'nothing' } },
  });
  const runId = await finished(() => workspace.startRun({ caseId: 1, kind: 'solve' }));
  expect(await report({ runId })).toMatch(/Failed\..*nothing[^]*Set-up/);
  await expect(workspace.exportReport({ runId, path: 'r.pdf' })).rejects.toThrow('.html');
});

it.each([
  ['plane', {}],
  ['solid', { extrude: { length: 0.2, ends: ['front', 'back'] } }],
])('draws a %s field in the colours of its legend', (_, geometry) => {
  const { events, solution } = solve(slab(geometry));
  const { mesh } = events.find((event) => event.mesh);
  const { text } =
    markup`${pictures([{ caption: '', mesh, fields: solution.fields }], slab(geometry)).fields}`;
  const file = Buffer.from(/base64,([^"]*)/.exec(text)[1], 'base64');
  const chunk = (type) =>
    file.subarray(file.indexOf(type) + 4).subarray(0, file.readUInt32BE(file.indexOf(type) - 4));
  const [width, height] = [0, 4].map((at) => chunk('IHDR').readUInt32BE(at));
  const row = inflateSync(chunk('IDAT'))
    .subarray((height >> 1) * (width + 1) + 1)
    .subarray(0, width);
  const last = row.findLastIndex((entry) => entry !== row[0]);
  const green = (pixel) =>
    chunk('PLTE')[3 * row[pixel] + 1] / parseInt(interpolateViridis(0.98).slice(3, 5), 16);
  // The hot end is at the right, darkened at most by the shading of a body.
  expect(green(last - 10)).toBeGreaterThan(0.85);
  expect(green(width >> 1)).toBeLessThan(0.7);
  expect(text).toMatch(/, from \S+ to 1"/);
});

it('writes charts as tables in which a name stays text', () => {
  const curve = (title, points) => ({ title, colour: '', points });
  const graphs = [
    {
      xTitle: '=1+1',
      yTitle: '-cl',
      curves: [
        curve('a, b', [
          [0, -1],
          [1, NaN],
        ]),
        curve('', [
          [0, 2],
          [1, 3],
        ]),
        curve('', [[5, 6]]),
      ],
    },
  ];
  expect(csvOf(tableOf(graphs))).toBe(`'=1+1,"'-cl (a, b)",'-cl,'=1+1,'-cl\n0,-1,2,5,6\n1,,3,,\n`);
});

it('lays residuals out by decades and whole steps', () => {
  const { texts, curves } = layOut(residualGraph([0.5, 5e-3, 5e-5]), 400, 200);
  expect(texts.map(({ text }) => text)).toEqual(expect.arrayContaining(['1e-4', '0.01', '1', '2', '3']));
  expect(texts.map(({ text }) => text)).not.toContain('1.5');
  const [a, b, c] = curves[0].path
    .slice(1)
    .split('L')
    .map((point) => Number(point.split(',')[1]));
  expect(b - a).toBeCloseTo(c - b, 0);
});
