/** The manual's studies of an airfoil and of a 3D part, by clicks and typing alone. */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { datFile } from '../airfoil-samples.ts';
import { gmsh, grid } from '../mesh-samples.ts';
import { eventually, openApplication, scratchFolder, useChromium } from '../ui/application.ts';
import { curvesOf, difference, legendOf, viewOf } from '../ui/pictures.ts';
import { reopened, nameBoundary } from '../ui/studies.ts';

useChromium();

/** Over a chord that runs from the curve's first point to its last. */
const integral = (curve: { x: number; value: number }[]) =>
  curve
    .slice(1)
    .reduce((sum, { x, value }, at) => sum + ((x - curve[at].x) * (value + curve[at].value)) / 2, 0) /
  (curve.at(-1)!.x - curve[0].x);

it('imports an airfoil, sweeps it, and lowers its moment at fixed lift', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'foil.dat'), `${datFile()}Drawn in 1931\n`);
  const app = await openApplication(folder);
  const { page, button, tool, set, ending, figures } = app;
  await button(/^Airfoil…/).click();
  await app.chooseFile('foil.dat');
  await page.getByRole('region', { name: 'Notices' }).getByText('text after the points').waitFor();
  rmSync(join(folder, 'foil.dat'));
  await set('Mesh', 'Refinement', '0.4');

  await app.step('Run');
  await button('Sweep').click();
  for (const [label, text] of Object.entries({ From: '0', To: '4', Count: '3' }))
    await page.getByRole('dialog').getByLabel(label).fill(text);
  await page.keyboard.press('Enter');
  expect(await ending(1)).toContain('3 of 3 values converged');
  const outputs = page.getByRole('region', { name: 'Outputs' });
  await outputs.getByText('alpha = 4').waitFor();
  const [polar] = (await curvesOf(page, 'cl against alpha')).curves;
  // Thin airfoil theory has 2 pi a radian; thickness and Mach 0.3 add about 15%.
  expect((polar[2].value - polar[0].value) / ((4 * Math.PI) / 180) / (2 * Math.PI)).toBeCloseTo(1.15, 1);
  await page.getByRole('img', { name: 'cl against cd' }).locator('circle').nth(1).click();
  await outputs.getByText('alpha = 2').waitFor();
  const [lift] = await figures('cl');
  await page.getByRole('tab', { name: 'Pressure' }).click();
  await eventually(async () => {
    const { upwards, curves } = await curvesOf(page, 'cp against x/c');
    return [upwards, integral(curves[1]) - integral(curves[0])];
  }).toEqual([false, expect.closeTo(lift, 1)]);

  await tool('Optimize');
  await button('Add').click();
  await set('Design', 'Shapes 1 Coefficients', '4');
  await set('Design', 'Minimize', 'cm^2');
  await button('Next: Run').click();
  await page.getByLabel('Iteration limit').fill('2');
  await tool('Optimize');
  expect(await ending(2)).toContain('2 iterations');
  await page.getByRole('slider', { name: 'Iteration' }).press('End');
  await outputs.getByText('iteration 2').waitFor();
  const [[before, after], lifts, [, thickness]] = [
    await figures('cm'),
    await figures('cl'),
    await figures('thickness'),
  ];
  expect(Math.abs(after)).toBeLessThan(0.9 * Math.abs(before));
  expect(lifts.slice(0, 2)).toEqual([expect.closeTo(lift, 4), expect.closeTo(lift, 2)]);
  await page.getByRole('tab', { name: 'Section' }).click();
  await eventually(async () => (await curvesOf(page, 'y/c against x/c')).curves.length).toBe(4);
  await button('Next: Results').click();
  await button('Export the design').click();
  await app.exported('better.dat');

  // The exported section, as a case of its own, is the design.
  const again = await reopened(app, folder);
  await again.tool('Add a case');
  await again.button(/^Airfoil…/).click();
  await again.chooseFile('better.dat');
  await again.page.getByText('Not run yet').waitFor();
  await again.set('Mesh', 'Refinement', '0.4');
  await again.tool('Solve');
  expect(await again.ending(3)).toContain('Converged');
  expect((await again.figures('cm'))[0]).toBeCloseTo(after, 2);
  expect((await again.figures('thickness'))[0]).toBeCloseTo(thickness, 3);
});

it('imports a 3D mesh, picks its faces and solves it', async () => {
  const folder = scratchFolder();
  const bar = grid('hexahedron', [4, 1, 1], (u, v, w) => [80 * u, 20 * v, 20 * w]);
  writeFileSync(join(folder, 'bar.msh'), gmsh(bar));
  const app = await openApplication(folder);
  const { page, button, set, figures } = app;
  await button(/^Mesh…/).click();
  await app.chooseFile('bar.msh');
  await app
    .item('Mesh')
    .getByText(/\d elements/)
    .waitFor();
  rmSync(join(folder, 'bar.msh'));
  await set('Physics', "Young's modulus", '200000');
  await set('Physics', "Poisson's ratio", '0');

  for (const [side, face, name, condition] of [
    ['From -x', 'xmin', 'held', 'Fixed'],
    ['From +x', 'xmax', 'pulled', 'Force'],
  ]) {
    await page.getByLabel('Standard view').selectOption({ label: side });
    const picked = page.getByRole('dialog').getByLabel('Name', { exact: true });
    // Until the body has been drawn, there is nothing to pick.
    await eventually(async () => {
      if (!(await picked.isVisible())) await page.getByRole('application').click();
      return picked.inputValue({ timeout: 3000 });
    }).toBe(face);
    const popover = await nameBoundary(app, name, condition);
    if (condition === 'Force') {
      await popover.getByLabel('Force x').fill('80000');
      await popover.getByLabel('Force y').fill('0');
      await page.keyboard.press('Enter');
    }
    await page.keyboard.press('Escape');
    await popover.waitFor({ state: 'detached' });
  }
  await app.tool('Solve');
  expect(await app.ending(1)).toContain('Converged');
  // 80 kN on 400 mm² is 200 MPa, so the bar stretches by x / 1000.
  expect(await figures('peakStress')).toEqual([expect.closeTo(200, 1)]);
  expect(await figures('volume')).toEqual([32000]);
  await button('Next: Results').click();
  await page.getByLabel('Field', { exact: true }).selectOption('Displacement x');
  await page.getByRole('figure', { name: 'Legend' }).getByText('0 to 0.08').waitFor();
  await button('Export the design').click();
  await app.exported('bar.stl');
  await page.getByText(/Volume 32000 mm³\. Fitting error/).waitFor();

  const again = await reopened(app, folder);
  const legend = await legendOf(again.page);
  /** The colours at points of a view of this length are those of the displacement at `x`. */
  const shows = (length: number, ...points: number[][]) =>
    eventually(async () => {
      const view = await viewOf(again.page, length);
      return Math.max(
        ...points.map(([across, up, x]) => difference(view.colourAt(across, up), legend(x / 1000))),
      );
    }).toBeLessThanOrEqual(6);
  /** Of the picture, by the scale bar. */
  async function width() {
    const scaleBar = again.page.getByRole('figure', { name: 'Scale' });
    const pixels = (await scaleBar.locator('div').boundingBox())!.width;
    return ((await viewOf(again.page, 1)).scale / pixels) * parseFloat(await scaleBar.innerText());
  }
  await again.page.getByLabel('Standard view').selectOption('From +z');
  expect(await again.page.getByLabel('Deformation scale').inputValue()).toBe('100');
  await eventually(width).toBeCloseTo(88, 0);
  await shows(88, [11, 5, 10], [44, 15, 40], [77, 10, 70]);
  await again.button('True').click();
  await eventually(width).toBeCloseTo(80, 0);

  await again.page.getByLabel('Standard view').selectOption('From +x');
  await again.button('Cut').click();
  await again.button('Cut across x').click();
  await again.page.getByLabel('Place of the plane').fill('25');
  await again.page.keyboard.press('Enter');
  await shows(20, [3, 4, 25], [15, 12, 25]);
  await again.button('Keep the other side').click();
  await shows(20, [10, 10, 79.5]);
});
