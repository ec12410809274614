import { expect, it } from 'vitest';
import { eventually, openApplication, openCase, plate, useChromium } from './application.ts';

useChromium();

it('undoes edits, queues runs, and finds an unsaved project as it was after a restart', async () => {
  const first = await openCase(plate);
  const conductivity = (application) => application.setting('Conductivity').inputValue();
  for (const value of ['2', '4']) await first.set('Physics', 'Conductivity', value);
  await first.page.keyboard.press('Control+Z');
  await eventually(() => conductivity(first)).toBe('2');
  await first.menu('Edit', 'Undo: Change conductivity');
  await eventually(() => conductivity(first)).toBe('1');

  for (let count = 0; count < 2; count++) await first.tool('Solve');
  await first.ending(2);
  await first.run(1).click();
  await first.menu('Edit', 'Duplicate the case');
  await first.item('Plate (2)').waitFor();
  await first.set('Physics', 'Conductivity', '3');
  await first.item('Plate').click();
  await first.step('Mesh');
  await first.menu('View', 'Dark theme');
  await first.page.locator('html[data-theme="dark"]').waitFor();
  await first.close();

  const second = await openApplication(first.folder);
  await second.page
    .getByRole('region', { name: /to recover/ })
    .getByRole('button', { name: /^Plate/ })
    .click();
  expect(await second.item('Mesh').getAttribute('aria-selected')).toBe('true');
  expect(await second.run(1).getAttribute('aria-current')).toBe('true');
  expect(await second.page.locator('html').getAttribute('data-theme')).toBe('dark');
  await second.item('Plate (2)').click();
  await eventually(() => conductivity(second)).toBe('3');
  await second.close();
});
