import { expect, it } from 'vitest';
import { rectangle } from '../jobs.ts';
import { eventually, openCase, useChromium } from './application.ts';

useChromium();

const box = rectangle(0, 0, 3, 1);
const bare = {
  geometry: { ...box, curves: [...box.curves, { name: 'pin', circle: { center: [1.5, 0.5], radius: 0.2 } }] },
  mesh: { size: 0.5 },
  physics: { kind: 'heat', conductivity: 1, boundaries: {} },
};

it('sets a study up from the keyboard, with units, errors and a preview', async () => {
  const app = await openCase(bare);
  const { page, panel, setting } = app;
  const { keyboard } = page;
  /** By Tab or Shift+Tab alone. */
  async function reach(label) {
    const way = () =>
      (typeof label === 'string' ? setting(label) : panel.getByRole('button', { name: label })).evaluate(
        (wanted) => {
          const order = document.activeElement.compareDocumentPosition(wanted);
          return order && (order & Node.DOCUMENT_POSITION_FOLLOWING ? 'Tab' : 'Shift+Tab');
        },
      );
    for (let key, presses = 0; (key = await way()); presses++) {
      expect(presses, `Tab does not reach ${label}`).toBeLessThan(80);
      await keyboard.press(key);
    }
  }
  const press = (label, key = 'Enter') => reach(label).then(() => keyboard.press(key));
  const choose = (label, start) => reach(label).then(() => keyboard.type(start));
  async function enter(label, text) {
    await press(label, 'ControlOrMeta+a');
    await keyboard.insertText(text);
    await keyboard.press('Enter');
  }
  const chosen = (label) => setting(label).locator('option:checked').innerText();
  const beside = (label) => setting(label).locator('..').innerText();

  await app.step('Geometry');
  await enter('Length unit', 'mm');
  await press('Curves 5 details');
  expect(await beside('Curves 5 Radius')).toBe('mm');

  await app.step('Mesh');
  await press('Add to Size on a boundary or region');
  await enter('Size on a boundary or region pin', '0.1');
  await press(/^More: Remesh/);
  expect(await chosen('Remesh')).toBe('Yes (default)');
  const bars = panel.getByRole('list', { name: 'Elements by quality' }).getByRole('listitem');
  await eventually(() => bars.count()).toBe(10);
  const counts = await bars.evaluateAll((all) => all.map((bar) => parseInt(bar.ariaLabel.split(':')[1])));
  expect(await panel.getByRole('definition').first().innerText()).toBe(
    String(counts.reduce((a, b) => a + b)),
  );

  await app.step('Physics');
  expect(await chosen('Boundaries pin kind')).toBe('Needs a condition');
  await choose('Physics', 'I');
  expect(await chosen('Boundaries right kind')).toBe('Outflow');
  expect(await beside('Density')).toBe('t/mm³');
  await enter('Dynamic viscosity', 'parameter1 / 10');
  await enter('Boundaries left Velocity x', '4 * y * (1 - y');
  await eventually(() => app.errorOf('Boundaries left Velocity x')).toMatch(/Expected "\)"/);
  expect(await app.errorOf('Dynamic viscosity')).toMatch(/no name "parameter1"/);
  await app.expectAccessible();
  await enter('Boundaries left Velocity x', '4 * y * (1 - y)');
  await press('Add pressure drop');
  await press('Add to Parameters');
  await eventually(() => panel.getByRole('alert').count()).toBe(0);

  await app.step('Design');
  await press('Add to Shapes');
  await enter('Shapes 1 Coefficients', '4');
  await enter('Shapes 1 Bounds min', '-1');
  expect(await setting('Minimize').inputValue()).toBe('drag');
  await press('Add to Constraints');
  await press('Constraints 1 relation', 'End');
  expect(await setting('Constraints 1').inputValue()).toBe('area >= initial(area)');

  await setting('pin 1').waitFor();
  const picture = () => page.locator('canvas').first().screenshot();
  const before = await picture();
  await press('pin 1', 'Home');
  await panel.getByRole('alert').filter({ hasText: 'would collapse' }).waitFor();
  await eventually(async () => before.equals(await picture())).toBe(false);
  await press('Reset the preview');
  expect(await panel.getByRole('alert').count()).toBe(0);

  await press(/^Check gradient/);
  await panel.getByText('The gradient agrees').waitFor();
  await app.expectAccessible();
});
