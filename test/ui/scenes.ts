/** For the scripts that take pictures: the window, opened on a project that a command has made. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page, ViewportSize } from 'playwright-core';
import { commandLine, launchChromium, startHost } from './launch.ts';

export interface Scene {
  /** The arguments of `swage`. Without any, the window is on its start screen. */
  job?: string[];
}

/** The first that is the same as the one before. */
export async function settledPicture(page: Page, take: () => Promise<Buffer>) {
  let before: Buffer;
  let png: Buffer = Buffer.alloc(0);
  do {
    await page.locator('[aria-busy="true"]').first().waitFor({ state: 'detached' });
    [before, png] = [png, await take()];
  } while (!png.equals(before));
  return png;
}

/** Those that the command line names, or else all. */
export async function takeScenes(
  scenes: Record<string, Scene>,
  viewport: ViewportSize,
  take: (page: Page, name: string) => Promise<void>,
) {
  const folder = mkdtempSync(join(tmpdir(), 'swage-pictures-'));
  process.env.SWAGE_HOME = folder;
  const browser = await launchChromium();
  try {
    for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(scenes)) {
      const [{ job }, project] = [scenes[name], `${name}.swage`];
      if (job)
        execFileSync(process.execPath, [commandLine, ...job, '--project', project], {
          cwd: folder,
          stdio: 'pipe',
        });
      const host = startHost(folder, job ? [project] : []);
      try {
        const page = await browser.newPage({ viewport, bypassCSP: true });
        page.setDefaultTimeout(240_000);
        await page.goto(await host.address);
        await take(page, name);
        await page.close();
        console.log(name);
      } finally {
        await host.stop();
      }
    }
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
