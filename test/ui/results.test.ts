import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually, openCase, plate, useChromium } from './application.ts';
import { difference, legendOf, pictureOf, viewOf } from './pictures.ts';

useChromium();

// prettier-ignore
const points = [[0.3, 0.2], [1, 0.7], [1.7, 0.35]];
const temperature = ([x, y]: number[]) => x * x + 3 * y + 10;

async function opened(contents: object) {
  const application = await openCase(contents);
  const { page, setting } = application;
  const painted = () => page.locator('.pane[aria-busy="true"]').first().waitFor({ state: 'detached' });
  return {
    ...application,
    painted,
    type: (label: string, value: number) =>
      setting(label)
        .fill(String(value))
        .then(() => setting(label).press('Enter')),
    /** Waits until the colours at points of a picture of this length are the legend's for a formula. */
    shows: (
      length: number,
      formula: (point: number[]) => number,
      at = points,
      canvas = page.getByRole('application'),
    ) =>
      eventually(async () => {
        await painted();
        const [legend, view] = [await legendOf(page), await viewOf(page, length, canvas)];
        return Math.max(...at.map(([x, y]) => difference(view.colourAt(x, y), legend(formula([x, y])))));
      }).toBeLessThanOrEqual(6),
    /** The place in the page of a point of the plate, when that is fitted to the view. */
    async pixelOf([x, y]: number[]) {
      const box = (await page.getByRole('application').boundingBox())!;
      const scale = 0.8 * Math.min(box.width / 2, box.height);
      return [box.x + box.width / 2 + scale * (x - 1), box.y + box.height / 2 - scale * (y - 0.5)] as const;
    },
  };
}

it('draws, probes, plots, compares and exports a plane field', async () => {
  const {
    page,
    folder,
    button,
    setting,
    step,
    tool,
    set,
    ending,
    chooseFile,
    expectAccessible,
    painted,
    type,
    shows,
    pixelOf,
  } = await opened(plate);
  await step('Physics');
  await page.getByRole('list', { name: 'Names in view' }).getByText('edge').waitFor();
  const [x, y] = await pixelOf([0.6, 0]);
  const popover = page.getByRole('dialog', { name: 'Boundary' });
  await page.mouse.click(x, y + 4);
  await popover.waitFor();
  await page.mouse.click(...(await pixelOf([0.1, 0.8])));
  await popover.waitFor({ state: 'detached' });

  await tool('Solve');
  await ending(1);
  await step('Results');
  await shows(2, temperature);
  await setting('Colour map').selectOption('Inferno');
  await type('High end of the range', 20);
  await shows(2, temperature);

  await type('Low end of the range', 8);
  await setting('Contours').check();
  await type('Interval between contours', 4);
  await shows(2, temperature);
  const [contoured, legend] = [await viewOf(page, 2), await legendOf(page)];
  const across = [-2, -1, 0, 1, 2].map((pixels) =>
    contoured.colourAt(Math.SQRT1_2, 0.5 + pixels / contoured.scale),
  );
  expect(Math.max(...across.map((colour) => difference(colour, legend(12))))).toBeGreaterThan(60);
  await setting('Contours').uncheck();

  await setting('Click the ends of a line').click();
  for (const end of [points[0], points[2]]) await page.mouse.click(...(await pixelOf(end)));
  const probe = page
    .getByRole('group', { name: 'Probe' })
    .getByText(/Temperature/)
    .locator('..');
  await eventually(async () => Number((await probe.innerText()).split(' ').at(-1))).toBeCloseTo(
    temperature(points[2]),
    1,
  );
  expect(Number(await setting('From x').inputValue())).toBeCloseTo(0.3, 1);
  await type('From y', 0);
  await type('To y', 0);
  await setting('Profile against').selectOption('x');
  await painted();
  await button('Export the chart as CSV').click();
  await chooseFile('profile.csv');
  await page.getByText(/Exported .*profile\.csv/).waitFor();
  const rows = readFileSync(join(folder, 'profile.csv'), 'utf8').trim().split('\n').slice(1);
  const misses = rows
    .map((row) => row.split(',').slice(-2).map(Number))
    .map(([x, value]) => Math.abs(value - temperature([x, 0])));
  expect([rows.length, Math.max(...misses)]).toEqual([401, expect.closeTo(0, 6)]);
  await expectAccessible();
  await button('Close the chart').click();

  await button('Export PNG').click();
  await chooseFile('view.png');
  await page.getByText(/Exported the view/).waitFor();
  const picture = await pictureOf(page.locator('body'), readFileSync(join(folder, 'view.png')));
  const [stage, bar] = await Promise.all(
    [page.getByRole('application'), page.locator('.colours')].map(
      async (part) => (await part.boundingBox())!,
    ),
  );
  const inFile = ([x, y]: readonly number[]) => picture.at(2 * (x - stage.x), 2 * (y - stage.y));
  expect(picture.width).toBe(2 * stage.width);
  for (const point of points) {
    const key = inFile([bar.x + (bar.width * (temperature(point) - 8)) / 12, bar.y + 5]);
    expect(difference(key, legend(temperature(point)))).toBeLessThanOrEqual(6);
    expect(difference(inFile(await pixelOf(point)), key)).toBeLessThanOrEqual(6);
  }

  await setting('Mirror in x').check();
  await shows(4, ([x, y]) => temperature([x - 2, y]), [
    [0.5, 0.3],
    [3.2, 0.6],
  ]);
  await setting('Mirror in x').uncheck();
  await setting('Drawn as').selectOption('Revolved');
  await page.getByLabel('Standard view').selectOption('From +x');
  await shows(2, ([y, z]) => temperature([2, Math.hypot(y - 1, z - 1)]), [
    [0.5, 0.7],
    [1.4, 1.5],
  ]);
  await setting('Drawn as').selectOption('Flat');

  await setting('Keep this range for every iterate').click();
  await set('Physics', 'Boundaries edge Temperature', 'x^2 + 3*y + 13');
  await tool('Solve');
  await ending(2);
  await button('Side by side').click();
  await page.getByRole('figure', { name: 'Legend' }).getByText('10 to 20').waitFor();
  await shows(2, temperature, points, page.getByRole('application', { name: /the other design/ }));
  await shows(
    2,
    (point) => temperature(point) + 3,
    points,
    page.getByRole('application', { name: /the design/ }),
  );
});

it('draws slices and isosurfaces of a body', async () => {
  const held = { temperature: 'x^2 + 3*y + z + 10' };
  const { page, setting, step, tool, ending, expectAccessible, type, shows } = await opened({
    ...plate,
    geometry: { ...plate.geometry, extrude: { length: 1, layers: 2 } },
    physics: { ...plate.physics, boundaries: { edge: held, front: held, back: held } },
    outputs: {},
  });
  await tool('Solve');
  await ending(1);
  await step('Results');
  await page.getByLabel('Standard view').selectOption('From +z');
  await shows(2, (point) => temperature(point) + 1);

  await setting('Slices').check();
  await setting('Direction of the slices').selectOption('Across z');
  await type('Number of slices', 1);
  await shows(2, (point) => temperature(point) + 0.5);
  await setting('Slices').uncheck();

  // The heat flux is (-2x, -3, -1), so this isosurface is the plane x = 0.75.
  await setting('Isosurfaces').check();
  await setting('Isosurfaces of').selectOption('Heat flux x');
  await type('Value of isosurface 1', -1.5);
  await page.getByLabel('Standard view').selectOption('From +x');
  await shows(1, ([y, z]) => temperature([0.75, y]) + z, [
    [0.2, 0.3],
    [0.8, 0.6],
  ]);
  await expectAccessible();
});

it('plays, reads and charts a field on an interval in time', async () => {
  const { page, button, tool, ending, figures } = await openCase({
    geometry: { kind: 'interval', from: 0, to: 2 },
    mesh: { elements: 4 },
    // The solution is x² + 2t.
    physics: {
      kind: 'equations',
      fields: { u: { flux: ['-u_x'] } },
      boundaries: { left: { u: { value: '2*t' } }, right: { u: { value: '4 + 2*t' } } },
    },
    time: { end: 1, steps: 4, initial: { u: 'x^2' } },
    outputs: { middle: { value: 'u', at: [1] }, average: { mean: 'middle' } },
  });
  await page.getByRole('img', { name: 'Mesh' }).getByText('right').waitFor();
  await tool('Solve');
  await ending(1);
  await page.getByRole('img', { name: 'middle against Time' }).waitFor();
  await button('Previous frame').click();
  await eventually(() => figures('middle')).toEqual([2.5]);
  expect(await figures('average')).toEqual([2]);
  await page.getByRole('application').press('ArrowRight');
  await page.getByRole('application').press('ArrowRight');
  const reading = () => page.getByRole('group', { name: 'Probe' }).innerText();
  await eventually(reading).toMatch(/x\s+1.04\s+u\s+2.5816/);
  await button('Play the frames').click();
  await eventually(() => figures('middle')).toEqual([3]);
});
