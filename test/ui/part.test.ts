import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { drop, eventually, openApplication, scratchFolder, useChromium } from './application.ts';
import { difference, legendOf, viewOf } from './pictures.ts';

useChromium();

/** A row of cubes of side 20 along x, with no names. */
function bar(cubes: number) {
  const square = ['0 0', '20 0', '20 20', '0 20'];
  const points = Array.from({ length: cubes + 1 }, (_, at) => square.map((yz) => `${20 * at} ${yz}`)).flat();
  const cells = Array.from({ length: cubes }, (_, at) =>
    [12, ...[0, 1, 2, 3, 4, 5, 6, 7].map((node) => 4 * at + node)].join(' '),
  );
  return ['NDIME= 3', `NELEM= ${cubes}`, ...cells, `NPOIN= ${points.length}`, ...points, 'NMARK= 0', ''].join(
    '\n',
  );
}

it('takes a dropped mesh to a cut, a deformed shape and a solid', async () => {
  const folder = scratchFolder();
  const { page, button, tool, set, setting, ending, chooseFile } = await openApplication(folder);
  await button(/^Mesh…/).waitFor();
  await drop(page, 'bar.step', 'ISO-10303-21;');
  const refusal = page.getByRole('alert').getByText(/gmsh .*bar\.step/);
  await refusal.selectText();
  expect(await page.evaluate(() => String(getSelection()))).toContain('gmsh ');

  await drop(page, 'bar.su2', bar(2));
  await page
    .getByRole('region', { name: 'Notices' })
    .getByText(/sharp edges/)
    .waitFor();
  await page.getByRole('list', { name: 'Names in view' }).getByText('zmax').waitFor();
  await setting('Boundaries xmin kind').selectOption('Fixed');
  await setting('Boundaries xmax kind').selectOption('Displacement');
  await set('Physics', 'Boundaries xmax Displacement x', '0.08');
  await set('Physics', "Poisson's ratio", '0');

  // A revision under the same name keeps the conditions. The bar then stretches by exactly x / 1000.
  const elements = page.getByRole('main').getByText(/^\d+ elements$/);
  const before = await elements.innerText();
  // The comments make it longer than one call to the host may be.
  await drop(page, 'bar.su2', bar(4).replace('NPOIN', `${`% ${'-'.repeat(1021)}\n`.repeat(17 * 1024)}NPOIN`));
  await button('Use in this case').click();
  await elements.filter({ hasNotText: before }).waitFor();
  await tool('Solve');
  expect(await ending(1)).toContain('Converged');
  await page.getByLabel('Field', { exact: true }).selectOption('Displacement x');
  await page.getByRole('figure', { name: 'Legend' }).getByText('0 to 0.08').waitFor();
  const legend = await legendOf(page);

  /** How far the colours at points of the view are from those of the displacement at `x`. */
  const miss = (length: number, points: number[][]) =>
    eventually(async () => {
      const view = await viewOf(page, length);
      return Math.max(
        ...points.map(([across, up, x]) => difference(view.colourAt(across, up), legend(x / 1000))),
      );
    }).toBeLessThanOrEqual(6);
  /** The width of the picture, by the scale bar. */
  async function width() {
    const scaleBar = page.getByRole('figure', { name: 'Scale' });
    const pixels = (await scaleBar.locator('div').boundingBox())!.width;
    return ((await viewOf(page, 1)).scale / pixels) * parseFloat(await scaleBar.innerText());
  }

  await page.getByLabel('Standard view').selectOption('From +z');
  expect(await page.getByLabel('Deformation scale').inputValue()).toBe('100');
  await eventually(width).toBeCloseTo(88, 0);
  await miss(88, [
    [11, 5, 10],
    [44, 15, 40],
    [77, 10, 70],
  ]);
  await button('True').click();
  await eventually(width).toBeCloseTo(80, 0);

  await page.getByLabel('Standard view').selectOption('From +x');
  await button('Cut').click();
  await button('Cut across x').click();
  await page.getByLabel('Place of the plane').fill('25');
  await page.keyboard.press('Enter');
  await miss(20, [
    [3, 4, 25],
    [15, 12, 25],
  ]);
  await button('Keep the other side').click();
  await miss(20, [[10, 10, 79.5]]);

  await tool('Export');
  await chooseFile('bar.stl');
  await page.getByText(/Volume 32000 mm³\. Fitting error/).waitFor();
  expect(readFileSync(join(folder, 'bar.stl')).length).toBeGreaterThan(84);
});
