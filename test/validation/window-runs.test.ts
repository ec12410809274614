import { join } from 'node:path';
import { expect, it } from 'vitest';
import { example } from '../jobs.ts';
import { eventually, openApplication, openCase, scratchFolder, useChromium } from '../ui/application.ts';
import { isOrange, viewOf } from '../ui/pictures.ts';

useChromium();

it('optimizes, plots, studies, checks, reports and seeds a design', async () => {
  const name = '<img src=x onerror=alert(1)>';
  const app = await openCase(example('stokes-body', { name, mesh: { elements: 300, remesh: false } }));
  const { page, panel, button, folder, exported } = app;
  const tab = (title) => page.getByRole('tab', { name: title, exact: true }).click();
  const chart = (title) => page.getByRole('img', { name: title }).waitFor();
  const results = page.getByRole('complementary', { name: 'Results' });

  await app.step('Run');
  await panel.getByLabel('Iteration limit').fill('3');
  await panel.getByRole('button', { name: 'Optimize' }).click();
  await results.getByText('The limit of 3 iterations').waitFor();
  await results
    .getByRole('region', { name: 'Constraints' })
    .getByText(/must be ≥ 4.18/)
    .waitFor();
  for (const [title, plot] of [
    ['Model', 'Trust radius'],
    ['Residuals', 'Residual'],
    ['Time', 'Seconds'],
    ['Constraints', 'volume >='],
  ]) {
    await tab(title);
    await chart(plot);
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
  await button('Basis modes').click();
  await chart('Singular value');
  await button('Check on a finer mesh').click();
  await page.getByRole('table', { name: 'On a finer mesh' }).waitFor();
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
});

it('saves during a run, stops it, and resumes it where it was', async () => {
  const { page, button, tool, run, step, set, chooseFile, firstStep, ending, figures } =
    await openApplication(scratchFolder());
  await button(/bypass/).click();
  // The slowest method on a finer mesh, so that the run is far from its end when it is stopped.
  await set('Mesh', 'Refinement', '1.3');
  await step('Run');
  await page.getByLabel('Method').selectOption('full');
  await tool('Optimize');
  await tool('Save');
  await chooseFile('graft');
  expect(await firstStep(1)).toContain('Running');
  await tool('Stop');
  await page.getByText('Saved in graft.swage').waitFor();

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

it('marks the elements that a step sampled', async () => {
  const { page, button, tool, step, ending, figures } = await openCase(example('bypass'));
  await step('Run');
  await page.getByLabel('Iteration limit').fill('1');
  await tool('Optimize');
  await ending(1);
  expect((await figures('Elements sampled'))[0]).toBeLessThan(100);
  const sampledPixels = async () => (await viewOf(page, 1)).count(isOrange);
  expect(await sampledPixels()).toBe(0);
  await button('Sampled').click();
  await eventually(sampledPixels).toBeGreaterThan(100);
});
