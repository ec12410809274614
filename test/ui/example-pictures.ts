/**
 * Makes the start screen's pictures: solves each example, or those named, and takes the window's view of it.
 * After a build: node test/ui/example-pictures.ts [NAME...]
 */
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { listExamples } from '../../main/workspace/cases.ts';
import { commandLine, launchChromium, startHost } from './launch.ts';

const target = join(import.meta.dirname, '../../resources/pictures');

/** Runs in the page. The white ground becomes clear, so that one picture serves both themes. */
async function thumbnail(png: string) {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (c) => c.charCodeAt(0))]));
  const { width, height } = image;
  const source = new OffscreenCanvas(width, height).getContext('2d')!;
  source.drawImage(image, 0, 0);
  const pixels = source.getImageData(0, 0, width, height);
  let [left, right, top, bottom] = [width, 0, height, 0];
  for (let at = 0; at < width * height; at++) {
    const [x, y] = [at % width, Math.floor(at / width)];
    if (pixels.data.subarray(4 * at, 4 * at + 3).every((value) => value === 255)) pixels.data[4 * at + 3] = 0;
    else [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x + 1), Math.min(top, y), y + 1];
  }
  source.putImageData(pixels, 0, 0);

  const canvas = Object.assign(document.createElement('canvas'), { width: 480, height: 270 });
  const fits = [canvas.width / (right - left), canvas.height / (bottom - top)];
  // A flow that runs out of the view fills the picture, and a body gets a margin.
  const scale = right - left === width ? Math.max(...fits) : 0.88 * Math.min(...fits);
  const context = canvas.getContext('2d')!;
  context.imageSmoothingQuality = 'high';
  context.setTransform(scale, 0, 0, scale, canvas.width / 2, canvas.height / 2);
  context.drawImage(source.canvas, -(left + right) / 2, -(top + bottom) / 2);
  return canvas.toDataURL('image/webp', 0.85).split(',')[1];
}

async function pictureOfResult(page: Page) {
  await page.getByRole('figure', { name: 'Legend' }).waitFor();
  const view = page.getByRole('application');
  const take = () => view.screenshot({ style: 'canvas ~ * { visibility: hidden }' });
  let before: Buffer;
  let png: Buffer = Buffer.alloc(0);
  do {
    await page.locator('[aria-busy="false"] > canvas').waitFor();
    [before, png] = [png, await take()];
  } while (!png.equals(before));
  return Buffer.from(await page.evaluate(thumbnail, png.toString('base64')), 'base64');
}

const names = process.argv.length > 2 ? process.argv.slice(2) : listExamples().map(({ id }) => id);
const folder = mkdtempSync(join(tmpdir(), 'swage-pictures-'));
process.env.SWAGE_HOME = folder;
mkdirSync(target, { recursive: true });
const browser = await launchChromium();
try {
  for (const name of names) {
    const project = `${name}.swage`;
    execFileSync(process.execPath, [commandLine, 'solve', name, '--project', project], {
      cwd: folder,
      stdio: 'pipe',
    });
    const host = startHost(folder, [project]);
    try {
      const page = await browser.newPage({ viewport: { width: 1660, height: 1000 }, bypassCSP: true });
      page.setDefaultTimeout(240_000);
      await page.goto(await host.address);
      writeFileSync(join(target, `${name}.webp`), await pictureOfResult(page));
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
