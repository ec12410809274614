/** The built `swage ui --browser` in Chromium, worked as a user would work it. */
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium, startHost } from './launch.ts';

/** A limit that only a hang should reach, even on a busy machine. */
const timeout = 120_000;

export const eventually = <Value>(read: () => Value) => expect.poll(read, { timeout, interval: 100 });

let browser: Browser;

/** For the top of a test file. */
export function useChromium() {
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());
}

export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'swage-window-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the application in `folder`. The test fails on any console error, script dialog or request elsewhere. */
export async function openApplication(folder: string, ...args: string[]) {
  const host = startHost(folder, args);
  onTestFinished(async () => void (await host.stop()));
  const address = await host.address;
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
  const page = await context.newPage();
  page.setDefaultTimeout(timeout);

  const faults: string[] = [];
  const noteRequest = (url: string) => {
    if (new URL(url).host !== new URL(address).host) faults.push(`Request for ${url}`);
  };
  page.on('request', (request) => noteRequest(request.url()));
  page.on('websocket', (socket) => noteRequest(socket.url()));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(String(error.stack)));
  page.on('dialog', (dialog) => (faults.push(`Dialog: ${dialog.message()}`), dialog.dismiss()));
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail' && !page.isClosed())
      console.log(await page.locator('body').ariaSnapshot());
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(address);

  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  /** The panel of the chosen step. */
  const panel = page.locator('#step-panel');
  const setting = (label: string) => panel.getByLabel(label, { exact: true });
  /** By its title, which the words on how it stands follow. */
  const item = (name: string | RegExp) =>
    page
      .getByRole('treeitem')
      .filter({ has: page.locator('.name').and(page.getByText(name, { exact: true })) });
  const run = (id: number) => item(new RegExp(`^Run ${id}\\b`));
  /** All that the tree says of a run, its tooltip too. */
  const story = async (id: number) =>
    `${await run(id).innerText()}\n${await run(id).locator('[title*="Started"]').getAttribute('title')}`;
  const step = (name: string) => item(name).click();
  async function chooseFile(name: string) {
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('File name').fill(name);
    await dialog.getByRole('button', { name: /^(Open|Save)$/ }).click();
  }

  return {
    page,
    button,
    panel,
    setting,
    item,
    run,
    step,
    /** Presses a button of the toolbar, which a panel may repeat. */
    tool: (name: string) => page.getByRole('banner').getByRole('button', { name, exact: true }).click(),
    /** Chooses from the menu bar, as in `menu('File', 'Save As')`. */
    async menu(title: string, entry: string) {
      await page.getByRole('menubar').getByRole('menuitem', { name: title, exact: true }).click();
      await page
        .getByRole('menu')
        .getByText(new RegExp(`^${entry}…?$`))
        .click();
    },
    /** Opens an example or a template from the start screen. */
    async start(name: string | RegExp) {
      await page.getByRole('main', { name: 'Start' }).getByRole('button', { name }).click();
      await item('Geometry').waitFor();
    },
    /** The theme is the system's, unless the test has chosen one from the menu. */
    async look(width: number, height: number, colorScheme: 'light' | 'dark' = 'light') {
      await page.setViewportSize({ width, height });
      await page.emulateMedia({ colorScheme });
    },
    /** Fails on any serious or critical finding of axe. */
    async expectAccessible() {
      const { violations } = await new AxeBuilder({ page })
        .options({ resultTypes: ['violations'] })
        .analyze();
      const findings = violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`));
      expect(findings).toEqual([]);
    },
    stopHost: host.stop,
    /** The faults so far, for a test that causes some. */
    takeFaults: () => faults.splice(0),
    async set(stepName: string, label: string, value: string) {
      await step(stepName);
      await setting(label).fill(value);
      await setting(label).press('Enter');
    },
    /** The text that assistive software reads as the error of a setting. */
    async errorOf(label: string) {
      const id = await setting(label).getAttribute('aria-describedby');
      return id === null ? undefined : page.locator(`#${id}`).innerText();
    },
    chooseFile,
    /** Answers the file chooser of an export, and gives what was written. */
    async exported(name: string) {
      await chooseFile(name);
      await page.getByText(`to ${join(folder, name)}`).waitFor();
      return readFileSync(join(folder, name), 'utf8');
    },
    /** The text of the run's entry, once it has taken a step or has ended without one. */
    async firstStep(id: number) {
      await run(id)
        .filter({ hasText: /iteration|^(?!.*(Running|Queued))/s })
        .waitFor();
      return story(id);
    },
    /** The whole text of the run's entry, once it has ended. */
    async ending(id: number) {
      await run(id)
        .filter({ hasNotText: /Running|Queued/ })
        .waitFor();
      return story(id);
    },
    /** The numbers in a row of a table of results. */
    async figures(name: string) {
      const header = page.getByRole('rowheader', { name, exact: true });
      const row = page.getByRole('row').filter({ has: header }).first();
      await row.waitFor();
      return (await row.getByRole('cell').allInnerTexts()).map(parseFloat);
    },
    async close() {
      await page.close();
      expect(await host.stop()).toEqual([0, null]);
    },
  };
}

export const drop = (page: Page, name: string, text: string) =>
  page.evaluate(
    ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    [name, text],
  );

export type Application = Awaited<ReturnType<typeof openApplication>>;

/** A 2 by 1 plate whose temperature is exactly x² + 3y + offset, which quadratic elements reproduce. */
// prettier-ignore
export const plate = {
  name: 'Plate',
  parameters: { offset: 10 },
  geometry: {
    kind: 'outline',
    curves: [{ name: 'edge', line: [[0, 0], [2, 0], [2, 1], [0, 1]], closed: true }],
    regions: [{ name: 'metal', at: [1, 0.5] }],
  },
  mesh: { size: 0.5 },
  physics: { kind: 'heat', conductivity: 1, source: -2, boundaries: { edge: { temperature: 'x^2 + 3*y + offset' } } },
  outputs: { centre: { value: 'T', at: [1, 0.5] } },
};

export async function openCase(contents: object) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'case.json'), JSON.stringify(contents));
  return { folder, ...(await openApplication(folder, 'case.json')) };
}
