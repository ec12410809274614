import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { example } from '../jobs.ts';
import { eventually, openCase, useChromium } from './application.ts';

useChromium();

it('optimizes, plots, studies, checks, reports and seeds a design', async () => {
  const name = '<img src=x onerror=alert(1)>';
  const app = await openCase(example('stokes-body', { name, mesh: { elements: 300, remesh: false } }));
  const { page, panel, button, folder } = app;
  const tab = (title) => page.getByRole('tab', { name: title, exact: true }).click();
  const chart = (title) => page.getByRole('img', { name: title }).waitFor();
  const results = page.getByRole('complementary', { name: 'Results' });
  async function exported(file) {
    await app.chooseFile(file);
    await page.getByText(new RegExp(`Exported .*${file}`)).waitFor();
    return readFileSync(join(folder, file), 'utf8');
  }

  await app.step('Run');
  await panel.getByLabel('Iteration limit').fill('3');
  await panel.getByRole('button', { name: 'Optimize' }).click();
  await results.getByText('The limit of 3 iterations').waitFor();
  await results
    .getByRole('region', { name: 'Constraints' })
    .getByText(/must be ≥ 4.18/)
    .waitFor();
  //S 1
  for (const [title, plot] of [
    ['Model', 'Trust radius'],
    ['Residuals', 'Residual'],
    ['Time', 'Seconds'],
    ['Constraints', 'volume >='],
  ]) {
    await tab(title);
    await chart(plot);
    //S title
  }
  await button('Export the chart as CSV').click();
  const [titles, ...rows] = (await exported('volume.csv'))
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  expect([titles.length, rows.map(([iteration]) => iteration)]).toEqual([3, ['0', '1', '2', '3']]);
  expect(Number(rows[0][1])).toBeCloseTo((4 * Math.PI) / 3, 2);

  const slider = page.getByRole('slider', { name: 'Iteration' });
  await button('Play the iterations').click();
  await results.getByText('iteration 1', { exact: true }).waitFor();
  await button('Play the iterations').waitFor();
  expect(await slider.inputValue()).toBe('3');

  await button('Sensitivity').click();
  await page
    .getByText('Sensitivity of the objective', { exact: true })
    .filter({ visible: true })
    .first()
    .waitFor();
  //S 2
  await button('Basis modes').click();
  await chart('Singular value');
  await button('Check on a finer mesh').click();
  await page.getByRole('table', { name: 'On a finer mesh' }).waitFor();
  //S 3
  await app.expectAccessible();

  await button('Report').click();
  expect(await exported('report.html')).toMatch(/finer mesh of [\d,]+ elements \(run 2\)/);
  const report = await page.context().newPage();
  await report.goto(`file://${join(folder, 'report.html')}`);
  expect(await report.getByRole('heading', { level: 1 }).innerText()).toBe(name);
  expect(
    await report.evaluate(() => [...document.images].map(({ naturalWidth }) => naturalWidth > 0)),
  ).toEqual([true, true, true, true]);
  await report.close();

  const [, drag] = await app.figures('Objective');
  await button('Seed a case').click();
  await app.item(/^From run 1, iteration 3/).waitFor();
  await app.tool('Solve');
  await eventually(async () => Math.abs((await app.figures('drag'))[0] / drag - 1)).toBeLessThan(2e-3);
  //S 4
});
