/** What the tests of the manual's studies share. */
import { expect } from 'vitest';
import { eventually, openApplication, type Application } from './application.ts';

const steps = ['Geometry', 'Mesh', 'Physics', 'Design', 'Results'];

/** The settings of the chosen step, and on Results all that is said of the study. */
export async function account({ page, panel }: Application, step: string) {
  const legend = page.getByRole('figure', { name: 'Legend' });
  const parts =
    step === 'Results'
      ? [legend, page.getByRole('complementary', { name: 'Results' }), page.getByRole('tree')]
      : [];
  const said: string[] = [];
  for (const part of parts) said.push(await part.innerText());
  const settings = await panel
    .locator('input:not([type="range"]), select, textarea')
    .evaluateAll((all) => all.map(({ ariaLabel, value, checked }) => `${ariaLabel}: ${value} ${checked}`));
  return [...said, ...settings];
}

/** Saves the project, ends the application, and opens the project in a new one. */
export async function reopened(first: Application, folder: string) {
  await first.tool('Save');
  await first.chooseFile('study');
  await first.page.getByText('Saved in study.swage').waitFor();
  await first.expectAccessible();
  const before = new Map<string, string[]>();
  for (const step of steps) {
    await first.step(step);
    before.set(step, await account(first, step));
  }
  await first.close();

  const second = await openApplication(folder);
  await second.start(/^study\.swage/);
  expect(await second.item('Results').getAttribute('aria-selected')).toBe('true');
  for (const step of steps) {
    await second.step(step);
    await eventually(() => account(second, step)).toEqual(before.get(step));
  }
  return second;
}

export async function nameBoundary({ page }: Application, name: string, condition?: string) {
  const popover = page.getByRole('dialog', { name: 'Boundary' });
  await popover.getByLabel('Name', { exact: true }).fill(name);
  await page.keyboard.press('Enter');
  if (condition)
    await popover.getByRole('combobox', { name: /Condition/ }).selectOption({ label: condition });
  return popover;
}
