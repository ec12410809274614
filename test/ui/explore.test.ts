import { expect, it } from 'vitest';
import { eventually, openApplication, openCase, useChromium } from './application.ts';

useChromium();

/** -u'' = load + x^power with u = 0 at both ends. No few modes hold every power. */
const rod = {
  parameters: { load: { value: 1, range: [0, 2] }, power: { value: 1, range: [1, 8] } },
  geometry: { kind: 'interval', from: 0, to: 1 },
  mesh: { elements: 20 },
  physics: {
    kind: 'equations',
    fields: { u: { flux: ['-u_x'], source: 'load + x^power' } },
    otherwise: { value: 0 },
  },
  outputs: { middle: { value: 'u', at: [0.5] } },
  reduction: { checks: 1, hyperreduction: 'none' },
};
const exact = (load, power) => load / 8 + (0.5 - 0.5 ** (power + 2)) / ((power + 1) * (power + 2));

it('trains a model, explores and enriches it, and slides again after reopening', async () => {
  const app = await openCase(rod);
  const { page } = app;
  const box = (name, from = page) => from.getByLabel(`Value of ${name}`);
  const type = (name, text) =>
    box(name)
      .fill(text)
      .then(() => box(name).press('Enter'));
  const middle = (from = app) => eventually(async () => (await from.figures('middle'))[0]);

  await app.set('Run', 'Samples', '2');
  await app.tool('Train');
  expect(await app.ending(1)).toMatch(/Train, 3 solves\s+Trained/);
  await middle().toBeCloseTo(exact(1, 1), 5);

  await page.getByLabel('Second input').selectOption('and power');
  const map = page.locator('.response:not(.stale) canvas').first();
  const { x, y, width, height } = await map.boundingBox();
  await page.mouse.click(x + 0.75 * width, y + height / 2);
  await eventually(async () => Number(await box('load').inputValue())).toBeCloseTo(1.5, 1);
  expect(Number(await box('power').inputValue())).toBeCloseTo(4.5, 0);

  await type('load', '-0.5');
  await type('power', '3');
  await page.getByText('load = -0.5 is outside the trained range').waitFor();
  await app.button('Check and enrich').click();
  await page.getByText('The model has been rebuilt with this point').waitFor();
  const cells = page.getByRole('table', { name: 'Check against the full model' }).getByRole('cell');
  const [predicted, full] = (await cells.allInnerTexts()).map(Number);
  expect(full).toBeCloseTo(exact(-0.5, 3), 5);
  expect(predicted).not.toBe(full);
  await middle().toBeCloseTo(exact(-0.5, 3), 6);
  await app.expectAccessible();
  await app.tool('Save');
  await app.chooseFile('rod.swage');
  await page.getByText('Saved in rod.swage').waitFor();
  await app.close();

  const again = await openApplication(app.folder, 'rod.swage');
  await middle(again).toBeCloseTo(exact(-0.5, 3), 6);
  await again.page.getByRole('slider', { name: 'load' }).press('End');
  await middle(again).toBeCloseTo(exact(2, 3), 4);
  expect(await box('power', again.page).inputValue()).toBe('3');
  expect(await again.ending(1)).toMatch(/Train, 4 solves/);
});
