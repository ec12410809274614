import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readExample } from '../../main/workspace/cases.ts';
import { examplesFolder } from '../../main/workspace/locations.ts';
import { gapsOf } from '../../renderer/forms/gaps.ts';
import { runJob } from '../../solver/process/jobs.ts';
import { eventually, openApplication, scratchFolder, useChromium } from '../ui/application.ts';

useChromium();

it('sets up equations in time by the forms alone, and explores their model', async () => {
  const app = await openApplication(scratchFolder());
  const { page, panel, setting } = app;
  const enter = (label, text) =>
    setting(label)
      .fill(text)
      .then(() => setting(label).press('Enter'));
  const add = (table) => panel.getByRole('button', { name: `Add to ${table}`, exact: true }).click();

  await app.start(/^Equations/);
  await setting('Geometry').selectOption('Interval');
  await app.set('Mesh', 'Element count', '20');
  await app.step('Physics');
  await add('Parameters');
  await enter('Parameters 1 name', 'nu');
  await setting('Parameters nu kind').selectOption('With range');
  await enter('Parameters nu Range min', '0.5');
  await enter('Parameters nu Range max', '2');
  await enter('Fields u Flux x', '-nu * u_x');
  await enter('Fields u Source', '0');
  await setting('Boundaries left kind').selectOption('By field');
  await setting('Boundaries right kind').selectOption('Closed');
  await enter('Fields 1 name', 'T');
  expect(await setting('Fields T Flux x').inputValue()).toBe('-nu * T_x');
  expect(await setting('Boundaries left T Value').inputValue()).toBe('0');
  await setting('Time').check();
  await enter('Time End', '0.2');
  await enter('Time Steps', '40');
  await setting('Time Initial state').selectOption('Values');
  await enter('Time Initial state T', 'sin(pi * x / 2)');
  await panel.getByRole('button', { name: 'Add total' }).click();
  await add('Outputs');
  await setting('Outputs output1 kind').selectOption('Mean in time');
  await eventually(() => app.item('Physics').innerText()).toMatch(/Equations, in time/);
  await app.expectAccessible();

  await app.set('Run', 'Samples', '4');
  await app.tool('Train');
  expect(await app.ending(1)).toMatch(/Trained/);
  const total = async () => (await app.figures('total'))[0];
  const exact = (nu, time) => (2 / Math.PI) * Math.exp((-nu * time * Math.PI ** 2) / 4);
  await page.getByRole('slider', { name: 'nu' }).press('End');
  await eventually(total).toBeCloseTo(exact(2, 0.2), 3);
  await page.getByRole('tab', { name: 'History' }).click();
  await page.getByLabel('Value of Time').fill('0.1');
  await page.getByLabel('Value of Time').press('Enter');
  await eventually(total).toBeCloseTo(exact(2, 0.1), 3);
  await app.look(1280, 720, 'dark');
  await app.expectAccessible();

  await app.button('Use this design in the case').click();
  await app.step('Physics');
  expect(await setting('Parameters nu Value').inputValue()).toBe('2');
});

it('stops and resumes a training over a shape, and optimizes from its basis', async () => {
  const app = await openApplication(scratchFolder());
  const { page } = app;
  await app.start(/^Heated plate/);
  await app.set('Design', 'Shapes 1 Coefficients', '4');
  await app.set('Run', 'Samples', '60');
  await app.set('Run', 'Iteration limit', '2');
  await app.tool('Train');
  await page
    .getByRole('complementary', { name: 'Explore' })
    .getByText(/^[1-9]\d* full solves$/)
    .waitFor();
  await app.button('Stop the training').click();
  expect(await app.ending(1)).toMatch(/Stopped/);
  await app.button('Resume the training').click();
  await page.getByRole('slider', { name: 'hole 2' }).press('End');
  await page.locator('[aria-label=Prediction][aria-busy=false]').waitFor();
  const [predicted] = await app.figures('mean');

  await app.button('Use this design in the case').click();
  await app.button('Optimize from this basis').click();
  expect(await app.ending(2)).toMatch(/Optimize/);
  const [start, best] = await app.figures('Objective');
  expect(start / predicted).toBeCloseTo(1, 2);
  expect(best).not.toBe(start);
});

it('gives a boundary its conditions by field in the popover, and adds an uncertain design field', async () => {
  const app = await openApplication(scratchFolder());
  const { page, panel, setting } = app;
  const add = (table) => panel.getByRole('button', { name: `Add to ${table}`, exact: true }).click();
  await app.start(/a reacting stream/);
  await app.set('Mesh', 'Element size', '0.25');
  await app.step('Physics');
  await add('Fields');
  await panel
    .getByRole('button', { name: /^More: Distribution/ })
    .first()
    .click();
  await setting('Parameters speed Distribution').selectOption('Uniform');
  await app.button('Boundaries').click();
  await page.getByRole('menuitem', { name: /^wall/ }).click();
  const popover = page.getByRole('dialog', { name: 'Boundary' });
  await popover.getByLabel('Condition kind').selectOption('By field');
  await popover.getByLabel('Condition c kind').selectOption('Flux');
  await popover.getByLabel('Condition u kind').selectOption('No condition');
  await eventually(() => app.item('Physics').innerText()).toMatch(/wall needs a condition for u/);
  await popover.getByLabel('Condition u kind').selectOption('Closed');
  await app.expectAccessible();
  await page.keyboard.press('Escape');

  await app.step('Design');
  await setting('Objective output').selectOption('mean(miss) + deviation(miss)');
  await setting('Fields feed Count').fill('3, 2');
  await setting('Fields feed Count').press('Enter');
  await panel.getByRole('button', { name: /^More: Regularization/ }).click();
  await setting('Trust region').selectOption('Residual');
  await app.set('Run', 'Iteration limit', '1');
  await setting('Method').selectOption('rom');
  await app.tool('Optimize');
  expect(await app.ending(1)).toMatch(/At its limit|Converged/);
});

it.each(readdirSync(examplesFolder))('finds nothing wrong or missing in %s', (file) => {
  const value = readExample(file.replace('.json', '')).case;
  let mesh;
  const { report } = runJob({ kind: 'mesh', case: value, also: 'check' }, (event) => (mesh ??= event.mesh));
  expect([...report.problems, ...gapsOf({ value, mesh, landmarks: report }), ...gapsOf({ value })]).toEqual(
    [],
  );
});
