/** The thread that owns a view's canvas. */
import type { Picture } from './inks.ts';
import type { Update } from './model/protocol.ts';
import { Painter } from './painter.ts';
import { serve } from './thread.ts';

export interface PaintThread {
  /** False if there is no WebGL 2. */
  start(canvas: OffscreenCanvas): boolean;
  /** Settles when the screen can take another. */
  show(frame: { buffers: Update['buffers']; picture?: Picture }): Promise<void>;
  /** The picture at another pixel ratio, and then as it is again. Undefined if the graphics card cannot hold it. */
  capture(order: { picture: Picture; pixelRatio: number }): Promise<ImageBitmap | undefined>;
}

let [painter, context]: [Painter?, (WebGL2RenderingContext | null)?] = [];

serve<PaintThread>({
  start(canvas) {
    context = canvas.getContext('webgl2', { antialias: true, alpha: false, depth: true, stencil: false });
    painter = context ? new Painter(context) : undefined;
    return painter !== undefined;
  },
  async show({ buffers, picture }) {
    painter?.load(buffers);
    if (picture) await painter?.draw(picture);
    await new Promise(requestAnimationFrame);
  },
  async capture({ picture, pixelRatio }) {
    if (!painter || !context) return undefined;
    await painter.draw({ ...picture, pixelRatio });
    const canvas = context.canvas as OffscreenCanvas;
    const whole =
      context.drawingBufferWidth === canvas.width && context.drawingBufferHeight === canvas.height;
    const bitmap = whole ? canvas.transferToImageBitmap() : undefined;
    await painter.draw(picture);
    return bitmap;
  },
});
