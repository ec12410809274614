import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { version } from '../../package.json';
import { eventually, openApplication, openCase, plate, useChromium } from './application.ts';
import { pictureOf } from './pictures.ts';

useChromium();

const markup = '<img src=x onerror=alert(1)>';

it('leads through a study, and keeps its cases, runs, panes and theme', async () => {
  const app = await openCase(plate);
  const { page, button, item, run, folder } = app;
  const { keyboard } = page;
  const marked = (step, mark) => item(step).getByRole('img', { name: mark }).waitFor();
  const focused = () => page.locator(':focus .name').innerText();
  const press = async (...keys) => {
    for (const key of keys) await keyboard.press(key);
  };

  for (const step of ['Mesh', 'Physics', 'Design', 'Run']) await button(`Next: ${step}`).click();
  await app.panel.getByRole('button', { name: 'Solve' }).click();
  await marked('Run', 'Done');
  await button('Next: Results').click();
  await button('Export the design').click();
  await app.chooseFile('plate.csv');
  await page.getByText(/^Exported/).waitFor();
  expect(readFileSync(join(folder, 'plate.csv'), 'utf8')).toContain('edge');

  await app.set('Physics', 'Conductivity', '2');
  expect(await page.getByRole('figure', { name: 'Legend' }).count()).toBe(0);
  await marked('Results', 'Out of date');
  await app.tool('Undo');
  await marked('Results', 'Done');

  await item('Physics').focus();
  await press('ArrowLeft', 'F2');
  await keyboard.insertText(markup);
  await press('Enter');
  await eventually(focused).toBe(markup);
  await press('End', 'Enter', 'Shift+F10');
  await page.getByRole('menuitem', { name: 'Note' }).waitFor();
  await app.expectAccessible();
  await page.getByRole('menuitem', { name: 'Note' }).click();
  await page.getByRole('textbox', { name: 'Note' }).fill(markup);
  await button('Keep').click();
  await run(1).getByRole('img', { name: markup }).waitFor();
  await eventually(focused).toBe('Run 1');
  await press('Home', 'Control+D');
  await item(`${markup} (2)`).press('Delete');
  await page.getByRole('dialog', { name: markup }).getByRole('button', { name: 'Delete' }).click();
  await page.getByRole('figure', { name: 'Legend' }).waitFor();
  await eventually(focused).toBe('Results');
  await item(markup).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Compact' }).click();
  await button('Compact').click();
  await page.getByText(/^Compacted from/).waitFor();

  await app.menu('View', 'Dark theme');
  await eventually(async () =>
    Math.max(...(await pictureOf(page.getByRole('application'))).at(6, 6)),
  ).toBeLessThan(40);
  const splitter = (of, name) => of.page.getByRole('separator', { name: `Size of the ${name}`, exact: true });
  await splitter(app, 'tree and settings').press('ArrowRight');
  await splitter(app, 'figures').press('Enter');

  await app.tool('Add a case');
  await app.start(/^Heat conduction/);
  await item('Geometry').getByText('Draw an outline').waitFor();
  await item(markup).click();
  await app.menu('Help', 'About Swage');
  await page.getByText(`Version ${version}`).waitFor();
  for (const licence of [/replicad.*LGPL/, /@babylonjs.*Apache/])
    await page.getByRole('list', { name: 'Licences' }).getByText(licence).waitFor();
  await press('Escape', 'Control+S');
  await app.chooseFile('study');
  await page.getByText('Saved in study.swage').waitFor();
  expect(await page.locator('img[src="x"]').count()).toBe(0);
  await app.close();

  const again = await openApplication(folder);
  const pictures = again.page.getByRole('region', { name: 'Examples' }).getByRole('button');
  await again.button(/^study\.swage/).waitFor();
  await eventually(() =>
    pictures.evaluateAll((cards) => cards.every((card) => card.querySelector('img')?.naturalWidth)),
  ).toBe(true);
  await again.expectAccessible();
  await again.start(/^study\.swage/);
  await again.item('Conductor').waitFor();
  expect((await splitter(again, 'tree and settings').boundingBox()).x).toBe(372 + 16);
  expect(await splitter(again, 'figures').getAttribute('aria-valuenow')).toBe('0');
});
