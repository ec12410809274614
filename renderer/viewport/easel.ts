/** A canvas's line to the worker that paints it. */
import { computed, onScopeDispose, ref, watch, type Ref } from 'vue';
import { coalesce } from '../state/coalesce.ts';
import type { Picture } from './inks.ts';
import type { Update } from './model/protocol.ts';
import type { PaintThread } from './painter-worker.ts';
import { complain, type Scene } from './scene.ts';
import { connect } from './thread.ts';

export interface Easel {
  /** False if there is no WebGL 2. */
  supported: Ref<boolean>;
  /** Whether the canvas is behind the picture. */
  busy: Ref<boolean>;
  capture(pixelRatio: number): Promise<ImageBitmap | undefined>;
}

export function useEasel(
  canvas: Ref<HTMLCanvasElement | null>,
  scene: Scene,
  picture: Ref<Picture | undefined>,
): Easel {
  const worker = new Worker(new URL('./painter-worker.ts', import.meta.url), { type: 'module' });
  const ask = connect<PaintThread>(worker, complain);
  onScopeDispose(() => worker.terminate());
  const [supported, pending] = [ref(true), ref(0)];

  /** The painter is given one thing at a time, since it may have to wait for its shaders. */
  let last: Promise<unknown> = new Promise((resolve) =>
    watch(canvas, async (element) => {
      if (element)
        resolve((supported.value = (await ask('start', element.transferControlToOffscreen())) ?? false));
    }),
  );
  function inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    pending.value++;
    return (last = last.then(work).finally(() => pending.value--)) as Promise<Value>;
  }

  // Buffers go together with the picture that they belong to.
  const buffers: Update['buffers'] = [];
  let taken: (() => void) | undefined;
  let painted: Picture | undefined;
  async function frame(): Promise<void> {
    taken?.();
    if (buffers.length === 0 && picture.value === painted) return;
    painted = picture.value;
    await ask('show', { buffers: buffers.splice(0), picture: painted });
  }
  const paint = coalesce(() => inTurn(frame));
  scene.onBuffers((added) => {
    buffers.push(...added);
    void paint();
    return new Promise((resolve) => (taken = resolve));
  });
  watch(picture, paint);

  return {
    supported,
    busy: computed(() => pending.value > 0),
    capture: (pixelRatio) =>
      inTurn(async () => picture.value && ask('capture', { picture: picture.value, pixelRatio })),
  };
}
