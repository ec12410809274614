/** The window's POD modes over a window of time, and its report of Parareal. */
import { expect, it } from 'vitest';
import { rectangle } from '../jobs.ts';
import { travellingWave } from '../parareal-cases.ts';
import { eventually, openCase, useChromium } from '../ui/application.ts';

useChromium();

it('finds the two modes of a travelling wave, and tells how Parareal went', async () => {
  const wave = travellingWave(rectangle(0, 0, 1, 0.5), { size: 0.08 });
  const { page, button, setting, set, step, tool, ending, figures, expectAccessible } = await openCase(wave);
  await step('Physics');
  await setting('Parareal').check();
  await set('Physics', 'Parareal Slices', '4');
  await tool('Solve');
  await ending(1);
  await step('Results');
  expect(await figures('Parareal iterations')).toEqual([2]);
  await page.getByRole('tab', { name: 'Parareal' }).click();
  await page.getByText('Speed-up, from counted work', { exact: true }).waitFor();

  await page.getByRole('tab', { name: 'Modes' }).click();
  async function find(from: string) {
    await page.getByLabel('Window from').fill(from);
    await button('Find modes').click();
  }
  await find('5');
  await page.getByText('fewer than two frames').waitFor();
  await find('1');
  for (const mode of [1, 2]) await page.getByText(`Mode ${mode}: 50%`).waitFor();
  const shown = () => page.getByLabel('Field', { exact: true }).inputValue();
  await eventually(shown).toBe('POD mode 1 of u');
  await page.getByLabel('Mode to show').selectOption('Mode 2');
  await page.getByLabel('Frame', { exact: true }).fill('30');
  await eventually(shown).toBe('POD mode 2 of u');
  await expectAccessible();
});
