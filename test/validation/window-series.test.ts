/** The window's results for runs in time, design fields and uncertainty. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually, openCase, plate, useChromium } from '../ui/application.ts';
import { difference, legendOf, viewOf } from '../ui/pictures.ts';

useChromium();

const lastOf = (text: string) => Number(text.trim().split(/\s+/).at(-1));
const line = { geometry: { kind: 'interval', from: 0, to: 1 }, mesh: { elements: 10 } };

it('keeps one colour range over the frames, which the probe, the profile and the exports follow', async () => {
  const temperature = ([x, y]: number[], t: number) => x * x + 3 * y + 2 * t;
  const { page, folder, button, setting, step, tool, ending, exported, expectAccessible } = await openCase({
    ...plate,
    physics: {
      kind: 'equations',
      fields: { T: { flux: ['-T_x', '-T_y'] } },
      boundaries: { edge: { T: { value: 'x^2 + 3*y + 2*t' } } },
    },
    time: { end: 5, steps: 20, frames: 10, initial: { T: 'x^2 + 3*y' } },
  });
  await tool('Solve');
  await ending(1);
  await step('Results');
  const range = () =>
    Promise.all(
      ['Low', 'High'].map(async (end) => Number(await setting(`${end} end of the range`).inputValue())),
    );
  const box = (await page.getByRole('application').boundingBox())!;
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  const probe = page.getByRole('group', { name: 'Probe' }).locator('.value');
  for (const frame of [2, 8]) {
    await page.getByLabel('Frame', { exact: true }).fill(String(frame));
    await eventually(async () => lastOf(await probe.innerText())).toBeCloseTo(
      temperature([1, 0.5], frame / 2),
      1,
    );
    await eventually(range).toEqual([expect.closeTo(0, 6), 17]);
    await eventually(async () => {
      const [legend, view] = [await legendOf(page), await viewOf(page, 2)];
      return difference(view.colourAt(0.4, 0.3), legend(temperature([0.4, 0.3], frame / 2)));
    }).toBeLessThanOrEqual(6);
  }
  await expectAccessible();

  await button('History CSV').click();
  const rows = (await exported('history.csv')).trim().split('\n');
  expect([rows.length, Number(rows.at(-1)!.split(',').at(-1))]).toEqual([22, expect.closeTo(12.5, 8)]);
  await button('Frames PVD').click();
  expect((await exported('all.pvd')).match(/<DataSet/g)).toHaveLength(11);
  expect(readdirSync(join(folder, 'all-frames'))).toHaveLength(11);

  await setting('Plot along').selectOption('A line');
  await button('Previous frame').click();
  await page.getByRole('figure', { name: 'Legend' }).getByText('7 to 14').waitFor();
  await button('Export the chart as CSV').click();
  const profile = (await exported('profile.csv')).trim().split('\n');
  expect(Number(profile[201].split(',').at(-1))).toBeCloseTo(temperature([1, 0.5], 3.5), 6);

  await setting('One range for all frames').uncheck();
  await eventually(range).toEqual([7, 14]);
});

it('follows a solve as it runs, and finds the frequency of its output', async () => {
  const { page, button, tool, ending, figures, look, expectAccessible } = await openCase({
    ...line,
    physics: {
      kind: 'equations',
      fields: { p: { source: '2*pi*q' }, q: { source: '-2*pi*p' } },
    },
    time: { end: 20, steps: 10_000, scheme: 'theta', frames: 80, initial: { p: '1 + x' } },
    outputs: { place: { value: 'p', at: [0.5] }, speed: { value: 'q', at: [0.5] } },
  });
  await tool('Solve');
  await page
    .getByRole('group', { name: 'Timeline' })
    .getByRole('button', { name: 'Live', pressed: true })
    .waitFor();
  await eventually(() => figures('Steps in time')).not.toEqual([0]);
  await ending(1);
  const slider = page.getByLabel('Frame', { exact: true });
  await eventually(() => slider.getAttribute('aria-valuetext')).toBe('t = 20');
  expect(await slider.inputValue()).toBe('80');

  await page.getByRole('img', { name: 'place against Time' }).click({ position: { x: 25, y: 60 } });
  await eventually(() => figures('place')).toEqual([1.5]);
  await page.getByRole('tab', { name: 'Spectrum' }).click();
  await page.getByText('Peak of 1.5 at 1', { exact: true }).waitFor();
  await page.getByRole('tab', { name: 'Phase' }).click();
  await page.getByRole('img', { name: 'speed against place' }).waitFor();
  await look(1280, 720, 'dark');
  await expectAccessible();

  await button('Loop').click();
  await slider.fill('78');
  await button('Play the frames').click();
  await eventually(async () => Number(await slider.inputValue())).toBeLessThan(70);
  await button('Pause').click();
});

const control = {
  ...line,
  parameters: { k: { value: 2, range: [1, 3], distribution: 'uniform' } },
  physics: { kind: 'equations', fields: { u: { flux: ['-k*u_x'], source: 'z' } }, otherwise: { value: 0 } },
  outputs: { miss: { integral: '(u - x*(1 - x))^2' }, stiff: 'k' },
  design: { fields: { z: { basis: 'spline', count: 6, weight: 1e-6 } }, minimize: 'mean(miss)' },
};

it('shows a design field under uncertainty', async () => {
  const { page, tool, ending, expectAccessible } = await openCase(control);
  await tool('Optimize');
  await ending(1);
  const cells = page
    .getByRole('table', { name: 'Outputs under uncertainty' })
    .getByRole('row', { name: /^stiff/ });
  expect((await cells.getByRole('cell').allInnerTexts()).map(Number)).toEqual([2, 2, 0.577]);
  await page.getByRole('table', { name: 'Design fields' }).getByRole('button', { name: 'z' }).waitFor();
  expect(await page.getByRole('table', { name: 'Design variables' }).count()).toBe(0);
  await eventually(() => page.getByRole('img', { name: 'z against x' }).locator('.curve').count()).toBe(2);
  await page.getByRole('tab', { name: 'Grid' }).click();
  await page.getByRole('img', { name: 'Nodes of the sparse grid against Iteration' }).waitFor();
  await expectAccessible();
});

it('plays the last design of an optimization in time', async () => {
  const { page, button, tool, ending, figures } = await openCase({
    ...control,
    parameters: { k: 2 },
    time: { end: 1, steps: 4 },
    outputs: { miss: control.outputs.miss, clock: 't', total: { timeIntegral: 'miss' } },
    design: { ...control.design, minimize: 'total' },
  });
  await tool('Optimize');
  await ending(1);
  const last = await figures('Objective');
  await page.getByLabel('Iteration', { exact: true }).fill('0');
  await button('Previous frame').click();
  const row = page.getByRole('table', { name: 'Outputs of this frame' }).getByRole('row', { name: /^clock/ });
  expect(lastOf(await row.innerText())).toBe(0.75);
  expect(await figures('Objective')).toEqual(last);
  await button('Best').click();
  await row.waitFor({ state: 'detached' });
});
