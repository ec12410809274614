import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually, openApplication, scratchFolder, useChromium, type Application } from './application.ts';
import { isBlank, isOrange, isPink, viewOf } from './pictures.ts';

useChromium();

const arteryLength = 2.6;
/** Above the starting graft, where the optimum has its bulge; and inside it, where the optimum narrows. */
const [bulge, waist] = [
  [0.42, 0.645],
  [0.755, 0.295],
] as const;

/** The graft of the example is a cubic Bézier curve, along which x rises. */
function startingHeight(x: number) {
  const cubic = ([a, b, c, d]: number[], t: number) =>
    a * (1 - t) ** 3 + 3 * b * t * (1 - t) ** 2 + 3 * c * t * t * (1 - t) + d * t ** 3;
  let [low, high] = [0, 1];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (cubic([0, 0.35, 0.65, 0.85], middle) < x) low = middle;
    else high = middle;
  }
  return cubic([0.7, 0.7, 0.5, 0.2], low);
}

/** How far each node of the graft in an exported table is above the starting graft. */
function graftRises(csv: string) {
  const rows = csv.split('\n').map((line) => line.split(','));
  return rows.filter(([name]) => name === 'graft').map(([, , x, y]) => Number(y) - startingHeight(Number(x)));
}

async function graftOnShow({ page }: Application) {
  const view = await viewOf(page, arteryLength);
  return {
    bulges: !isBlank(view.colourAt(...bulge)),
    narrows: isBlank(view.colourAt(...waist)),
    overlaid: view.count(isPink) > 50,
  };
}
const starting = { bulges: false, narrows: false, overlaid: false };
const reshaped = { bulges: true, narrows: true, overlaid: true };

it('optimizes the bypass, and exports its shape after the application has been closed', async () => {
  const folder = scratchFolder();
  const first = await openApplication(folder);
  await first.start(/bypass/);
  await first.tool('Optimize');
  expect(await first.firstStep(1)).toMatch(/\d iteration.*Running/s);
  await first.tool('Save');
  await first.chooseFile('graft');
  await first.page.getByText('Saved in graft.swage').waitFor();

  expect(await first.ending(1)).toMatch(/eqp.*Converged/s);
  const iterations = Number(/(\d+) iterations/.exec(await first.ending(1))?.[1]);
  await first.page.getByText(`${iterations} of ${iterations}`, { exact: true }).waitFor();
  await first.page.getByRole('img', { name: `Objective, ${iterations + 1} points` }).waitFor();
  await eventually(() => graftOnShow(first)).toEqual(reshaped);
  const [start, end] = await first.figures('Objective');
  // The references are from FreeFEM.
  expect(Math.abs(start / 2975 - 1)).toBeLessThan(0.02);
  expect(Math.abs(end / 2332 - 1)).toBeLessThan(0.02);
  await first.close();

  const second = await openApplication(folder);
  const { page, button, tool, chooseFile, figures } = second;
  await button(/^Open a project/).click();
  await button('graft.swage').dblclick();
  expect((await figures('Objective')).slice(0, 2)).toEqual([start, end]);
  await eventually(() => graftOnShow(second)).toEqual(reshaped);

  async function exported(name: string) {
    await tool('Export');
    await chooseFile(name);
    await page.getByText(`to ${join(folder, name)}`).waitFor();
    return readFileSync(join(folder, name), 'utf8');
  }
  const rises = graftRises(await exported('best.csv'));
  expect(Math.max(...rises)).toBeGreaterThan(0.04);
  expect(Math.min(...rises)).toBeLessThan(-0.02);
  expect(await exported('best.dxf')).toMatch(/ENTITIES.*\bgraft\b.*EOF/s);
  expect(await exported('best.svg')).toMatch(/<svg.*<path/s);
  expect(await exported('best.vtu')).toMatch(/<VTKFile.*Name="velocity"/s);

  await page.getByRole('slider', { name: 'Iteration' }).fill('0');
  await eventually(() => graftOnShow(second)).toEqual(starting);
  expect((await figures('Objective'))[1]).toBe(start);
  const unmoved = graftRises(await exported('start.csv'));
  expect(unmoved.length).toBeGreaterThan(50);
  expect(Math.max(...unmoved.map(Math.abs))).toBeLessThan(1e-9);

  await page.getByRole('slider', { name: 'Iteration' }).fill('1');
  const sampledPixels = async () => (await viewOf(page, arteryLength)).count(isOrange);
  expect(await sampledPixels()).toBe(0);
  await button('Sampled').click();
  await eventually(sampledPixels).toBeGreaterThan(100);
  expect((await figures('Elements sampled'))[0]).toBeLessThan(100);
});

it('stops a run, and resumes it where it was', async () => {
  const { page, button, tool, run, step, set, firstStep, ending, figures } =
    await openApplication(scratchFolder());
  await button(/bypass/).click();
  // The slowest method on a finer mesh, so that the run is far from its end when it is stopped.
  await set('Mesh', 'Refinement', '1.3');
  await step('Run');
  await page.getByLabel('Method').selectOption('full');
  await tool('Optimize');
  expect(await firstStep(1)).toContain('Running');
  await tool('Stop');

  const outputs = page.getByRole('region', { name: 'Outputs' });
  const stopped = await ending(1);
  expect(stopped).toMatch(/full.*Stopped/s);
  const iterations = Number(/(\d+) iteration/.exec(stopped)?.[1]);
  await outputs.getByText(`iteration ${iterations}`).waitFor();
  const [start, before] = await figures('Objective');
  expect(before).toBeLessThan(start);

  await page.getByLabel('Iteration limit').fill('2');
  await button('Resume').click();
  await run(1).filter({ hasText: 'At its limit' }).waitFor();
  await outputs.getByText(`iteration ${iterations + 2}`).waitFor();
  const [sameStart, after] = await figures('Objective');
  expect(sameStart).toBe(start);
  expect(after).toBeLessThan(before);
  expect(await run(2).count()).toBe(0);
});
