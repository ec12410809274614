import { expect, it } from 'vitest';
import { cylinder } from '../motion-cases.ts';
import { eventually, openCase, useChromium } from '../ui/application.ts';

useChromium();

it('sets a body in motion by the forms alone, and reports its power', async () => {
  const still = { ...cylinder({}, {}, { end: 1, steps: 8 }), motion: undefined, outputs: undefined };
  const app = await openCase(still);
  const { panel, setting } = app;
  const enter = (label, text) => app.set('Physics', label, text);

  await app.step('Physics');
  await setting('Motion').check();
  await eventually(() => setting('Motion Bodies 1 Heave').inputValue()).toMatch(/cos\(2\*pi\*t\/1\)/);
  await enter('Motion Bodies 1 Pitch', '20*tt');
  await eventually(() => app.errorOf('Motion Bodies 1 Pitch')).toMatch(/tt/);
  await enter('Motion Bodies 1 Pitch', '20*t');
  await setting('Motion Spreading').selectOption('Elliptic');
  await panel.getByRole('button', { name: 'Add mean power' }).click();
  await app.expectAccessible();

  await app.tool('Solve');
  await app.ending(1);
  expect((await app.figures('meanPower'))[0]).toBeGreaterThan(0);
  await app.close();
});
