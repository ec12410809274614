/** A study by clicks and typing alone, from the start screen to an exported file. */
import { expect, it } from 'vitest';
import { eventually, openApplication, scratchFolder, useChromium } from './application.ts';
import { viewOf, isPink } from './pictures.ts';
import { reopened, nameBoundary } from './studies.ts';

useChromium();

it('sketches a channel with an obstacle, and lowers its drag at fixed area', async () => {
  const folder = scratchFolder();
  const app = await openApplication(folder);
  const { page, panel, button, setting, figures } = app;
  await app.start(/^Incompressible flow/);
  await app.set('Geometry', 'Name', '=1+1');
  await page.getByRole('application', { name: 'Sketch' }).click();
  await page.keyboard.type('R0,0\n4,2\nC\n1,1\n0.25\n');
  await page.keyboard.press('Escape');
  for (const [from, to, condition] of [
    ['left', 'inlet', 'Velocity'],
    ['right', 'outlet', 'Outflow'],
    ['top', 'wall', 'Wall'],
    ['bottom', 'wall'],
    ['circle', 'obstacle', 'Wall'],
  ]) {
    await button(new RegExp(`^Boundary ${from}`)).click();
    const popover = await nameBoundary(app, to, condition);
    if (to === 'obstacle') await popover.getByLabel('Let the design move it').check();
    await page.keyboard.press('Escape');
    await popover.waitFor({ state: 'detached' });
  }
  await button('Next: Mesh').click();
  await setting('Element size').fill('0.3');
  await button('Next: Physics').click();
  await button('Next: Design').click();
  expect(await setting('Minimize').inputValue()).toBe('drag');
  await button('Add to Constraints').click();
  await button('Next: Run').click();
  await panel.getByLabel('Iteration limit').fill('5');
  await panel.getByRole('button', { name: 'Optimize' }).click();
  expect(await app.ending(1)).toMatch(/Converged|At its limit/);
  await button('Next: Results').click();

  const disc = Math.PI * 0.25 ** 2;
  // The manual quotes these.
  await eventually(async () => (await figures('drag')).slice(0, 2)).toEqual([
    expect.closeTo(1.84, 1),
    expect.closeTo(1.47, 1),
  ]);
  await eventually(async () => (await figures('area'))[1] / disc).toBeCloseTo(1, 2);
  const [before] = await figures('drag');

  await button('Export the design').click();
  const rows = (await app.exported('obstacle.csv')).split('\n').map((line) => line.split(','));
  const outline = rows.filter(([name]) => name === 'obstacle').map((row) => row.slice(2, 4).map(Number));
  const twice = outline.reduce(
    (sum, [x, y], at) => sum + x * outline.at(at - 1)[1] - y * outline.at(at - 1)[0],
    0,
  );
  expect(Math.abs(twice) / 2 / disc).toBeCloseTo(1, 1);
  const [length, height] = [0, 1].map((axis) => {
    const places = outline.map((point) => point[axis]);
    return Math.max(...places) - Math.min(...places);
  });
  expect(length / height).toBeGreaterThan(1.2);

  const again = await reopened(app, folder);
  expect(await again.page.getByRole('heading', { level: 1 }).innerText()).toBe('=1+1');
  await eventually(async () => (await viewOf(again.page, 4)).count(isPink)).toBeGreaterThan(50);
  await again.button('Report').click();
  expect(await again.exported('report.html')).toMatch(/<h1>=1\+1<\/h1>/);
  await again.page.getByRole('slider', { name: 'Iteration' }).press('Home');
  await eventually(async () => (await again.figures('drag'))[1]).toBe(before);
  await eventually(async () => (await viewOf(again.page, 4)).count(isPink)).toBe(0);
});
