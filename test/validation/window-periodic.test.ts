/** A periodic case, from its set-up in the window to its stored result. */
import { expect, it } from 'vitest';
import { oscillator } from '../periodic-cases.ts';
import { openCase, useChromium } from '../ui/application.ts';

useChromium();

it('sets up a periodic solve, and shows its stability', async () => {
  const { page, setting, step, tool, ending, set, expectAccessible } = await openCase(
    oscillator({ steps: 40, scheme: 'dirk3', frames: 4, periodic: undefined }),
  );
  await step('Physics');
  await setting('Periodic').check();
  await set('Physics', 'Periodic Multipliers', '2');
  await tool('Solve');
  await ending(1);
  const figures = page.getByRole('table', { name: 'Periodic solution' });
  expect(await figures.innerText()).toMatch(/Period\s+3\.14159[^]*Stable[^]*modulus\s+0\.624/);
  await expectAccessible();
});
