/** What is on the screen, pixel by pixel. */
import type { Locator, Page } from 'playwright-core';

export type Colour = number[];

export const difference = (a: Colour, b: Colour) =>
  Math.max(...a.map((value, at) => Math.abs(value - b[at])));
export const isBlank = (colour: Colour) => difference(colour, [255, 255, 255]) < 40;
export const isPink = ([red, green, blue]: Colour) => red > 200 && green < 70 && blue > 110 && blue < 170;
export const isOrange = ([red, green, blue]: Colour) => red > 210 && green > 95 && green < 145 && blue < 60;

/** Of what is on the screen, or else of a PNG file. */
export async function pictureOf(locator: Locator, file?: Buffer) {
  const png = (file ?? (await locator.screenshot())).toString('base64');
  // Node has no PNG decoder, and the browser has.
  const { width, height, encoded } = await locator.page().evaluate(async (png) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (c) => c.charCodeAt(0))]));
    const { width, height } = image;
    const context = new OffscreenCanvas(width, height).getContext('2d')!;
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    const reader = new FileReader();
    reader.readAsDataURL(new Blob([data]));
    await new Promise((resolve) => (reader.onload = resolve));
    return { width, height, encoded: String(reader.result).split(',')[1] };
  }, png);
  const bytes = Buffer.from(encoded, 'base64');

  function at(x: number, y: number): Colour {
    const first = 4 * (Math.floor(y) * width + Math.floor(x));
    return [bytes[first], bytes[first + 1], bytes[first + 2]];
  }

  /** The count and the box of the pixels that pass, leaving out a rim that may hold a border or focus ring. */
  function where(test: (colour: Colour) => boolean) {
    const found = { count: 0, left: width, right: 0, top: height, bottom: 0 };
    for (let y = 3; y < height - 3; y++) {
      for (let x = 3; x < width - 3; x++) {
        if (!test(at(x, y))) continue;
        found.count++;
        found.left = Math.min(found.left, x);
        found.right = Math.max(found.right, x + 1);
        found.top = Math.min(found.top, y);
        found.bottom = Math.max(found.bottom, y + 1);
      }
    }
    return found;
  }

  return { width, height, at, where };
}

/** The view, with the colour at a point of a domain that spans x from 0 to `length` and y from 0 up. */
export async function viewOf(page: Page, length: number, canvas = page.getByRole('application')) {
  // These would count as a part of the picture.
  const overlays = page.locator('[aria-label="Axes"], [aria-label="Probe"], .pane > .caption');
  await overlays.evaluateAll((all) => all.forEach(({ style }) => (style.opacity = '0')));
  const picture = await pictureOf(canvas);
  const { left, right, bottom } = picture.where((colour) => !isBlank(colour));
  // Half of the outline's pixel lies outside the domain.
  const scale = (right - left - 1) / length;
  return {
    scale,
    count: (test: (colour: Colour) => boolean) => picture.where(test).count,
    colourAt: (x: number, y: number) =>
      right > left ? picture.at(left + 0.5 + scale * x, bottom - 0.5 - scale * y) : [255, 255, 255],
  };
}

/** Reads the legend as a person does: by where its first and last numbers stand under the bar. */
export async function legendOf(page: Page) {
  const legend = page.getByRole('figure', { name: 'Legend' });
  const bar = legend.locator('.colours');
  const [picture, box] = [await pictureOf(bar), (await bar.boundingBox())!];
  const ticks = legend.getByRole('listitem');
  const [first, last] = await Promise.all(
    [ticks.first(), ticks.last()].map(async (tick) => {
      const { x, width } = (await tick.boundingBox())!;
      return { value: Number(await tick.innerText()), x: x + width / 2 - Math.floor(box.x) };
    }),
  );
  return (value: number) =>
    picture.at(
      first.x + ((last.x - first.x) * (value - first.value)) / (last.value - first.value),
      picture.height / 2,
    );
}

/** The points of a graph's curves, read as a person does: by the labels of its vertical axis. */
export function curvesOf(page: Page, name: string) {
  return page.getByRole('img', { name, exact: true }).evaluate((graph) => {
    // A label's baseline lies half a digit under its rule.
    const ticks = [...graph.querySelectorAll('text[text-anchor="end"]:not(.title)')].map((tick) => ({
      value: Number(tick.textContent),
      y: Number(tick.getAttribute('y')) - 3.5,
    }));
    const [first, last] = [ticks[0], ticks.at(-1)!];
    const valueAt = (y: number) =>
      first.value + ((y - first.y) * (last.value - first.value)) / (last.y - first.y);
    return {
      upwards: last.y < first.y,
      curves: [...graph.querySelectorAll('.curve')].map((curve) =>
        curve
          .getAttribute('d')!
          .split(/[ML]/)
          .slice(1)
          .map((point) => {
            const [x, y] = point.split(',').map(Number);
            return { x, value: valueAt(y) };
          }),
      ),
    };
  });
}
