/** A view's line to its worker. The page itself never loops over a body's mesh or over a field. */
import { onScopeDispose, shallowRef, watch, type Ref, type ShallowRef } from 'vue';
import { coalesce } from '../state/coalesce.ts';
import { useMessages } from '../state/messages.ts';
import type { Pose, Size } from './camera.ts';
import type { Anchor } from './labels.ts';
import {
  changesOf,
  type Answer,
  type Facts,
  type Request,
  type Update,
  type Wish,
} from './model/protocol.ts';

export interface Scene {
  /** The wish that has been met, with the facts of its picture. */
  shown: ShallowRef<(Facts & { wish: Wish }) | undefined>;
  /** The listener is called just before `shown` changes. */
  onBuffers(listener: (buffers: Update['buffers']) => void): void;
  look(pose: Pose, size: Size): Promise<Anchor[]>;
}

export function useScene(wish: Ref<Wish | undefined>): Scene {
  const messages = useMessages();
  const worker = new Worker(new URL('./model/worker.ts', import.meta.url), { type: 'module' });
  const waiting: ((answer: Answer) => void)[] = [];
  const complain = (cause: string): void => messages.complain(`The view could not be drawn. ${cause}`);
  worker.onmessage = ({ data }: MessageEvent<Answer>) => waiting.shift()?.(data);
  worker.onerror = ({ message }) => complain(message ?? 'Reload the window.');
  onScopeDispose(() => worker.terminate());

  async function ask<Value>(request: Request): Promise<Value | undefined> {
    worker.postMessage(request);
    const answer = await new Promise<Answer>((resolve) => waiting.push(resolve));
    if ('value' in answer) return answer.value as Value;
    return void complain(answer.error);
  }

  const shown: Scene['shown'] = shallowRef();
  let load: Parameters<Scene['onBuffers']>[0] | undefined;
  let [sent, facts]: [Wish, Partial<Facts>] = [{}, {}];
  const follow = coalesce(async () => {
    const now = wish.value;
    if (!now) return void (shown.value = undefined);
    const input = changesOf(sent, now);
    sent = now;
    const update = await ask<Update>({ name: 'update', input });
    if (update) load?.(update.buffers);
    facts = { ...facts, ...update?.facts };
    shown.value = update && { ...(facts as Facts), wish: now };
  });
  watch(wish, follow, { immediate: true });

  return {
    shown,
    onBuffers: (listener) => void (load = listener),
    look: async (pose, size) => (await ask<Anchor[]>({ name: 'look', input: { pose, size } })) ?? [],
  };
}
