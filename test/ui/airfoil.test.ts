import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { datFile } from '../airfoil-samples.ts';
import { drop, eventually, openApplication, scratchFolder, useChromium } from './application.ts';

useChromium();

/** The points of a graph's curves, read as a person does: by the labels of its vertical axis. */
function curvesOf(page: Page, name: string) {
  return page.getByRole('img', { name, exact: true }).evaluate((graph) => {
    // A label's baseline lies half a digit under its rule.
    const ticks = [...graph.querySelectorAll('text[text-anchor="end"]:not(.title)')].map((tick) => ({
      value: Number(tick.textContent),
      y: Number(tick.getAttribute('y')) - 3.5,
    }));
    const [first, last] = [ticks[0], ticks.at(-1)!];
    const valueAt = (y: number) =>
      first.value + ((y - first.y) * (last.value - first.value)) / (last.y - first.y);
    return {
      upwards: last.y < first.y,
      curves: [...graph.querySelectorAll('.curve')].map((curve) =>
        curve
          .getAttribute('d')!
          .split(/[ML]/)
          .slice(1)
          .map((point) => {
            const [x, y] = point.split(',').map(Number);
            return { x, value: valueAt(y) };
          }),
      ),
    };
  });
}

/** Over a chord that runs from the curve's first point to its last. */
const integral = (curve: { x: number; value: number }[]) =>
  curve
    .slice(1)
    .reduce((sum, { x, value }, at) => sum + ((x - curve[at].x) * (value + curve[at].value)) / 2, 0) /
  (curve.at(-1)!.x - curve[0].x);

it('takes a coordinate file through a solve, a sweep and an optimization, and back to a file', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'foil.dat'), `${datFile()}Drawn in 1931\n`);
  const { page, button, tool, step, set, setting, chooseFile, ending, figures } =
    await openApplication(folder);
  await button(/^Airfoil…/).click();
  await chooseFile('foil.dat');
  await page.getByRole('region', { name: 'Notices' }).getByText('text after the points').waitFor();
  expect(await page.getByRole('figure', { name: 'Scale' }).innerText()).toBe('0.2 chord');
  rmSync(join(folder, 'foil.dat'));
  await set('Mesh', 'Refinement', '0.4');

  await tool('Solve');
  expect(await ending(1)).toContain('Converged');
  const [lift] = await figures('cl');
  const pressure = await curvesOf(page, 'cp against x/c');
  expect(pressure.upwards).toBe(false);
  expect(integral(pressure.curves[1]) - integral(pressure.curves[0])).toBeCloseTo(lift, 1);
  expect(await page.getByText('out of date').count()).toBe(0);

  const outputs = page.getByRole('region', { name: 'Outputs' });
  await button('Sweep').click();
  const dialog = page.getByRole('dialog');
  for (const [label, text] of Object.entries({ From: '0', To: '4', Count: '3' }))
    await dialog.getByLabel(label).fill(text);
  await page.keyboard.press('Enter');
  expect(await ending(2)).toContain('3 of 3 values converged');
  await outputs.getByText('alpha = 4').waitFor();
  const [polar] = (await curvesOf(page, 'cl against alpha')).curves;
  // Thin airfoil theory has 2 pi a radian; thickness and Mach 0.3 add about 15%.
  expect((polar[2].value - polar[0].value) / ((4 * Math.PI) / 180) / (2 * Math.PI)).toBeCloseTo(1.15, 1);
  await page.getByRole('img', { name: 'cl against cd' }).locator('circle').nth(1).click();
  await outputs.getByText('alpha = 2').waitFor();
  expect((await figures('cl'))[0]).toBeCloseTo(lift, 5);

  await tool('Optimize');
  await button('Add').click();
  await set('Design', 'Shapes 1 Coefficients', '4');
  await set('Design', 'Minimize', 'cm^2');
  await step('Run');
  await page.getByLabel('Iteration limit').fill('2');
  await tool('Optimize');
  expect(await ending(3)).toContain('2 iterations');
  await page.getByRole('slider').fill('2');
  await outputs.getByText('iteration 2').waitFor();
  const [before, after] = await figures('cm');
  expect(Math.abs(after)).toBeLessThan(0.9 * Math.abs(before));
  const [, thickness] = await figures('thickness');
  await page.getByRole('tab', { name: 'Section' }).click();
  await eventually(async () => (await curvesOf(page, 'y/c against x/c')).curves.length).toBe(4);

  await tool('Export');
  await chooseFile('better');
  await page.getByText(`to ${join(folder, 'better.dat')}`).waitFor();
  await drop(page, 'dropped.dat', readFileSync(join(folder, 'better.dat'), 'utf8'));
  await button('New project').click();
  await button('Discard').click();
  await page.getByText('Not run yet').waitFor();
  await set('Mesh', 'Refinement', '0.4');
  await tool('Solve');
  expect(await ending(1)).toContain('Converged');
  expect((await figures('cm'))[0]).toBeCloseTo(after, 2);
  expect((await figures('thickness'))[0]).toBeCloseTo(thickness, 3);

  await set('Geometry', 'NACA section', '0012');
  await eventually(() => setting('Coordinate file').inputValue()).toBe('');
  await button('Browse for Coordinate file').click();
  await chooseFile('better.dat');
  await eventually(() => setting('NACA section').inputValue()).toBe('');
  expect(await setting('Coordinate file').inputValue()).toBe(join(folder, 'better.dat'));
});
