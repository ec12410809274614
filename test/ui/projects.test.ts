import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { datFile } from '../airfoil-samples.ts';
import {
  drop,
  eventually,
  openApplication,
  openCase,
  plate,
  scratchFolder,
  useChromium,
} from './application.ts';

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

/** A row of cubes of side 20 along x, with no names. */
function bar(cubes: number) {
  const square = ['0 0', '20 0', '20 20', '0 20'];
  const points = Array.from({ length: cubes + 1 }, (_, at) => square.map((yz) => `${20 * at} ${yz}`)).flat();
  const cells = Array.from({ length: cubes }, (_, at) =>
    [12, ...[0, 1, 2, 3, 4, 5, 6, 7].map((node) => 4 * at + node)].join(' '),
  );
  return ['NDIME= 3', `NELEM= ${cubes}`, ...cells, `NPOIN= ${points.length}`, ...points, 'NMARK= 0', ''].join(
    '\n',
  );
}

it('takes dropped files: a revised mesh into its case, and an airfoil as a new project', async () => {
  const folder = scratchFolder();
  const { page, button, tool, set, setting, ending, figures, chooseFile } = await openApplication(folder);
  await button(/^Mesh…/).waitFor();
  await drop(page, 'bar.step', 'ISO-10303-21;');
  const refusal = page.getByRole('alert').getByText(/gmsh .*bar\.step/);
  await refusal.selectText();
  expect(await page.evaluate(() => String(getSelection()))).toContain('gmsh ');

  await drop(page, 'bar.su2', bar(2));
  await page
    .getByRole('region', { name: 'Notices' })
    .getByText(/sharp edges/)
    .waitFor();
  await page.getByRole('list', { name: 'Names in view' }).getByText('zmax').waitFor();
  await setting('Boundaries xmin kind').selectOption('Fixed');
  await setting('Boundaries xmax kind').selectOption('Displacement');
  await set('Physics', 'Boundaries xmax Displacement x', '0.08');

  // A revision under the same name keeps the conditions.
  const elements = page.getByRole('main').getByText(/^\d+ elements$/);
  const before = await elements.innerText();
  // The comments make it longer than one call to the host may be.
  await drop(page, 'bar.su2', bar(4).replace('NPOIN', `${`% ${'-'.repeat(1021)}\n`.repeat(17 * 1024)}NPOIN`));
  await button('Use in this case').click();
  await elements.filter({ hasNotText: before }).waitFor();
  await tool('Solve');
  expect(await ending(1)).toContain('Converged');
  expect(await figures('volume')).toEqual([32000]);

  await drop(page, 'dropped.dat', datFile());
  await button('New project').click();
  await button('Discard').click();
  await page.getByRole('figure', { name: 'Scale' }).getByText('0.2 chord').waitFor();
  await set('Geometry', 'NACA section', '0012');
  await eventually(() => setting('Coordinate file').inputValue()).toBe('');
  writeFileSync(join(folder, 'foil.dat'), datFile());
  await button('Browse for Coordinate file').click();
  await chooseFile('foil.dat');
  await eventually(() => setting('NACA section').inputValue()).toBe('');
  expect(await setting('Coordinate file').inputValue()).toBe(join(folder, 'foil.dat'));
});
