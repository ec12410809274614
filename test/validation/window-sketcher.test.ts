import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { gmsh, grid } from '../mesh-samples.ts';
import {
  eventually,
  openApplication,
  openCase,
  plate,
  scratchFolder,
  useChromium,
} from '../ui/application.ts';

useChromium();

function controls(page) {
  const popover = page.getByRole('dialog', { name: 'Boundary' });
  const name = popover.getByLabel('Name', { exact: true });
  return {
    popover,
    name,
    condition: popover.getByRole('combobox', { name: /Condition/ }),
    async rename(to) {
      await name.fill(to);
      await name.press('Enter');
    },
    async close() {
      await page.keyboard.press('Escape');
      await popover.waitFor({ state: 'detached' });
    },
    async listed() {
      await page.getByRole('button', { name: 'Boundaries', exact: true }).press('Enter');
      const entries = page.getByRole('menu').getByRole('menuitem');
      await eventually(() => entries.first().getAttribute('data-highlighted')).toBe('');
      return (await entries.allInnerTexts()).map((text) => text.replace(/\s+/g, ' '));
    },
  };
}

it('draws a channel with an obstacle, and names its boundaries', async () => {
  const physics = { kind: 'incompressible', density: 1, viscosity: 1, boundaries: { edge: 'wall' } };
  const { page, button, expectAccessible } = await openCase({ ...plate, physics, outputs: undefined });
  const { popover, name, condition, rename, close, listed } = controls(page);
  const sketch = page.getByRole('application', { name: 'Sketch' });
  const verdict = () => page.getByRole('status', { name: 'Outline' }).innerText();
  const selected = (label) => page.getByLabel(`${label} of the selection`).inputValue();
  const type = (lines) => page.keyboard.type(`${lines.join('\n')}\n`);

  await sketch.press('Control+A');
  await sketch.press('Delete');
  await page.getByText('Choose a tool').waitFor();
  await type(['L0,0', '@4,0', '2 < 90', '']);
  await eventually(verdict).toBe('2 open ends');
  await page.keyboard.press('Escape');
  await page.keyboard.press('Control+Z');
  await type(['R0,0', '4,2']);
  await page.keyboard.press('Escape');
  await sketch.press('F');

  const { x, y, width, height } = await sketch.boundingBox();
  const scale = Math.min((width - 106) / 4, (height - 106) / 2);
  const at = (u, v) => [x + 9 + width / 2 + (u - 2) * scale, y + 9 + height / 2 - (v - 1) * scale] as const;
  await button('Circle').click();
  await page.mouse.click(...at(1.01, 0.99));
  await page.mouse.move(...at(1.4, 1.01));
  await type(['0.25']);
  await page.keyboard.press('Escape');
  await eventually(verdict).toBe('1 filled area, 1 hole');

  await page.mouse.move(...at(4, 2));
  await page.mouse.down();
  await page.mouse.move(...at(3.01, 1.99), { steps: 3 });
  await page.mouse.up();
  expect([await selected('x'), await selected('y'), await verdict()]).toEqual([
    '3',
    '2',
    '1 filled area, 1 hole',
  ]);
  await page.keyboard.press('Control+Z');
  await eventually(() => selected('x')).toBe('4');

  await page.mouse.click(...at(0.82, 0.82));
  expect([await selected('x'), await selected('y'), await selected('Radius')]).toEqual(['1', '1', '0.25']);
  await condition.selectOption({ label: 'Wall' });
  await popover.getByLabel('Let the design move it').check();
  await popover.getByLabel('Mesh size').fill('0.2');
  await rename('obstacle');
  expect(await popover.getByLabel('Mesh size').inputValue()).toBe('0.2');
  expect(await popover.getByLabel('Let the design move it').isChecked()).toBe(true);
  await expectAccessible();
  await close();
  for (const [from, to, label] of [
    ['left', 'inlet', 'Velocity'],
    ['right', 'outlet', 'Outflow'],
    ['top', 'wall', 'Wall'],
    ['bottom', 'wall'],
  ]) {
    await button(`Boundary ${from}`).click();
    await rename(to);
    if (label) await condition.selectOption({ label });
    await close();
  }
  await button('Region metal').click();
  await type(['water']);
  await button('Region water').waitFor();
  expect(await listed()).toEqual(['wall wall', 'outlet outflow', 'inlet velocity (1, 0)', 'obstacle wall']);
  await page.keyboard.press('Enter');
  await eventually(() => name.inputValue()).toBe('wall');
});

it('names the faces of a mesh, and joins two of them', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'block.msh'), gmsh(grid('hexahedron', [2, 2, 2])));
  const { page } = await openApplication(folder, 'block.msh');
  const { popover, name, condition, rename, close, listed } = controls(page);
  await page.getByRole('button', { name: 'Boundaries', exact: true, disabled: false }).waitFor();

  const canvas = page.getByRole('main').locator('canvas').first();
  const { width, height } = await canvas.boundingBox();
  await eventually(async () => {
    if (!(await popover.isVisible()))
      await canvas.click({ position: { x: 0.5 * width + 8, y: 0.35 * height } });
    return popover.waitFor({ timeout: 1500 }).then(
      () => true,
      () => false,
    );
  }).toBe(true);
  const picked = await name.inputValue();
  expect(picked).toMatch(/^[xyz]m(in|ax)$/);
  await rename('clamp');
  await condition.selectOption({ label: 'Fixed' });
  await eventually(() => name.isEditable()).toBe(true);
  await close();

  const [other] = (await listed())[0].split(' ');
  await page.keyboard.press('Enter');
  await eventually(() => name.inputValue()).toBe(other);
  await rename('clamp');
  await popover.getByText(/of 2/).waitFor();
  await popover.getByRole('button', { name: /^Next part/ }).click();
  await close();
  const names = await listed();
  expect(names).toHaveLength(5);
  expect(names).toContain('clamp fixed');
});
