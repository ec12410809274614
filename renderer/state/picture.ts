/** Writing the view to a PNG file. */
import { defineStore } from 'pinia';
import { computed, onScopeDispose, shallowRef, type Ref } from 'vue';
import { fileName, fileStem } from '../text/paths.ts';
import type { Easel } from '../viewport/easel.ts';
import { print } from '../viewport/print.ts';
import { useDialogs } from './dialogs.ts';
import { useFiles } from './files.ts';
import { useMessages } from './messages.ts';
import { remembered } from './remembered.ts';
import { useView } from './view.ts';
import { ask } from './workspace.ts';

/** Half of what one call may hold. */
const partBytes = 8 * 2 ** 20;

export const usePicture = defineStore('picture', () => {
  const [view, files, dialogs, messages] = [useView(), useFiles(), useDialogs(), useMessages()];
  /** The part of the page that is written. */
  const sheet = shallowRef<HTMLElement | null>(null);
  /** Times its size on the screen. */
  const magnification = remembered('magnification', 2);
  const easels = new Map<Ref<Element | null>, Easel['capture']>();
  const ready = computed(() => sheet.value !== null && (view.interval || view.drawn.own !== undefined));

  /** For as long as the component that calls this lives. */
  function enlist(canvas: Ref<Element | null>, capture: Easel['capture']): void {
    easels.set(canvas, capture);
    onScopeDispose(() => easels.delete(canvas));
  }

  async function draw(element: HTMLElement): Promise<OffscreenCanvas> {
    const ratio = magnification.value * devicePixelRatio;
    const images = new Map<Element, ImageBitmap>();
    for (const [{ value: canvas }, capture] of easels) {
      if (!canvas?.checkVisibility()) continue;
      const image = await capture(ratio);
      if (!image) throw new Error('The graphics card cannot draw a picture so large. Choose a smaller size.');
      images.set(canvas, image);
    }
    const { left, top, width, height } = element.getBoundingClientRect();
    const canvas = new OffscreenCanvas(Math.round(ratio * width), Math.round(ratio * height));
    const context = canvas.getContext('2d', { alpha: false }) as OffscreenCanvasRenderingContext2D;
    context.setTransform(ratio, 0, 0, ratio, -ratio * left, -ratio * top);
    print(context, element, images);
    images.forEach((image) => image.close());
    return canvas;
  }

  async function exportPicture(): Promise<void> {
    const path = await dialogs.chooseFile({
      mode: 'save',
      title: 'Export the view',
      suggestedName: `${files.stem}-${fileStem(view.colouring?.title ?? (view.scalar ? 'fields' : 'mesh'))}.png`,
      filters: [{ name: 'Picture', extensions: ['png'] }],
    });
    if (path === null || !sheet.value) return;
    const [element, name] = [sheet.value, fileName(path)];
    await messages.during(`Writing ${name}…`, async () => {
      const canvas = await draw(element);
      const file = await canvas.convertToBlob();
      for (let offset = 0; offset < file.size; offset += partBytes) {
        const part = {
          name,
          offset,
          bytes: new Uint8Array(await file.slice(offset, offset + partBytes).arrayBuffer()),
        };
        await (offset + partBytes < file.size
          ? ask('sendPart', part)
          : ask('savePicture', { ...part, path }));
      }
      messages.note(`Exported the view to ${path}, ${canvas.width} by ${canvas.height} pixels`);
    });
  }

  return { sheet, magnification, ready, enlist, exportPicture };
});
