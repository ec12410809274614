/** The window's results for a run whose mesh flips its edges. */
import { expect, it } from 'vitest';
import { eventually, openCase, useChromium } from '../ui/application.ts';
import { difference, legendOf, viewOf } from '../ui/pictures.ts';
import { spinning } from '../voyages.ts';

useChromium();

it('draws each frame on its own mesh', async () => {
  const { motion, geometry } = spinning(1, 0.4, '180*t');
  const { page, step, tool, ending } = await openCase({
    geometry,
    mesh: { size: 0.3 },
    physics: { kind: 'heat', conductivity: 1, capacity: 1, boundaries: { box: { temperature: 'x' } } },
    motion,
    time: { end: 1, steps: 12, frames: 4, initial: { T: 'x' } },
  });
  await tool('Solve');
  await ending(1);
  await step('Results');
  for (const frame of [1, 4, 0]) {
    await page.getByLabel('Frame', { exact: true }).fill(String(frame));
    await eventually(async () => {
      const [legend, view] = [await legendOf(page), await viewOf(page, 2)];
      return Math.max(
        ...[-0.7, -0.5, 0.15, 0.55].map((x) => difference(view.colourAt(x + 1, 1.2), legend(x))),
      );
    }).toBeLessThanOrEqual(8);
  }
  expect(await page.getByRole('alert').count()).toBe(0);
});
