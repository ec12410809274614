import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  eventually,
  openApplication,
  openCase,
  plate,
  scratchFolder,
  useChromium,
} from '../ui/application.ts';
import { difference, legendOf, viewOf } from '../ui/pictures.ts';

useChromium();

describe('the view', () => {
  it.each([
    ['positive', 10, '10 to 17'],
    ['signed', -3, '-3 to 4'],
  ])('colours a %s field as its legend says', async (_, offset, range) => {
    const { page, tool } = await openCase({ ...plate, parameters: { offset } });
    await tool('Solve');
    await page.getByRole('figure', { name: 'Legend' }).getByText(range).waitFor();
    const legend = await legendOf(page);
    const points = [0.15, 0.7, 1.3, 1.85].flatMap((x) => [0.1, 0.55, 0.9].map((y) => [x, y]));
    await eventually(async () => {
      const view = await viewOf(page, 2);
      return Math.max(
        ...points.map(([x, y]) => difference(view.colourAt(x, y), legend(x * x + 3 * y + offset))),
      );
    }).toBeLessThanOrEqual(6);

    const scaleBar = page.getByRole('figure', { name: 'Scale' });
    const { width } = (await scaleBar.locator('div').boundingBox())!;
    expect(width / parseFloat(await scaleBar.innerText()) / (await viewOf(page, 2)).scale).toBeCloseTo(1, 1);
  });
});

describe('the settings', () => {
  it('show each fault beside its field, and solve once it is mended', async () => {
    const { page, button, tool, step, run, set, setting, errorOf, ending, figures } = await openCase(plate);
    await set('Mesh', 'Element size', '-1');
    await eventually(() => errorOf('Element size')).toBe('Give a number greater than 0.');
    await step('Geometry');
    await tool('Solve');
    await setting('Element size').and(page.locator(':focus')).waitFor();
    expect(await run(1).count()).toBe(0);
    await button('Discard these edits').click();
    await eventually(() => setting('Element size').inputValue()).toBe('0.5');

    await set('Geometry', 'Regions 1 Point x', '7');
    await page.getByRole('group', { name: 'Regions' }).getByText('(7, 0.5)').waitFor();
    await set('Geometry', 'Regions 1 Point x', '1');

    await set('Physics', 'Conductivity', 'ofset');
    await tool('Solve');
    await eventually(() => errorOf('Conductivity')).toContain('Did you mean "offset"?');
    await set('Physics', 'Conductivity', '1');
    await eventually(() => errorOf('Conductivity')).toBeUndefined();

    // What is typed counts even if the field has not been left.
    await step('Physics');
    await setting('Parameters offset').fill('20');
    await page.keyboard.press('Control+Enter');
    expect(await ending(2)).toContain('Converged');
    expect(await figures('centre')).toEqual([22.5]);
  });

  it('keep markup as text', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const { page, step, tool, set, ending } = await openCase({ ...plate, name: markup, unit: '<img src=y>' });
    await set('Geometry', 'Curves 1 Boundary', markup);
    await step('Mesh');
    await page.getByRole('list', { name: 'Names in view' }).getByText(markup).waitFor();
    await tool('Solve');
    expect(await ending(1)).toContain('Converged');
    await set('Physics', 'Conductivity', markup);
    await tool('Solve');
    expect(await ending(2)).toContain(markup);

    expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe(markup);
    expect(await page.title()).toContain(markup);
    expect(await page.locator('img').count()).toBe(0);
  });
});

describe('a project', () => {
  it('is not left or overwritten without a question, and keeps edits made after saving', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'taken.swage'), 'precious');
    const { page, button, tool, set, chooseFile, close } = await openApplication(folder);
    await button(/Heated plate/).click();
    await set('Geometry', 'Name', 'Mine');
    await tool('New');
    await button(/bypass/).click();
    await button('Save…').click();
    await chooseFile('taken.swage');
    await page.getByRole('dialog', { name: 'Replace taken.swage?' }).getByText('Cancel').click();
    await button('Cancel').click();
    await button('Back to the project').click();

    await tool('Open');
    await chooseFile('taken.swage');
    await button('Discard').click();
    await page.getByRole('alert').filter({ hasText: 'taken.swage is not a Swage project' }).waitFor();
    expect(readFileSync(join(folder, 'taken.swage'), 'utf8')).toBe('precious');

    await tool('Save');
    await chooseFile('mine');
    await page.getByText('Saved in mine.swage').waitFor();
    await set('Physics', 'Parameters power', '250');
    await set('Geometry', 'Name', 'Mine, hotter');
    await page.getByRole('heading', { name: 'Mine, hotter' }).waitFor();
    await close();

    const again = await openApplication(folder, 'mine.swage');
    expect(await again.setting('Name').inputValue()).toBe('Mine, hotter');
    await again.step('Physics');
    expect(await again.setting('Parameters power').inputValue()).toBe('250');
  });

  it('says so when the host has gone', async () => {
    const { page, stopHost, takeFaults } = await openCase(plate);
    await page
      .getByRole('tree')
      .getByText(/^\d+ elements$/)
      .waitFor();
    await stopHost();
    await page.getByRole('alert').filter({ hasText: 'There is no connection to Swage' }).waitFor();
    await page.close();
    expect(takeFaults().filter((fault) => !fault.includes('WebSocket connection'))).toEqual([]);
  });
});
