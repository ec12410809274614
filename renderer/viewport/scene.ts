/** A view's line to its modeller. The page itself never loops over a mesh's elements or over a field. */
import { onScopeDispose, ref, shallowRef, watch, type Ref, type ShallowRef } from 'vue';
import { coalesce } from '../state/coalesce.ts';
import { useMessages } from '../state/messages.ts';
import type { Pose, Size } from './camera.ts';
import type { Anchor } from './labels.ts';
import { WishSender } from './model/mirror.ts';
import type { Aim, Hit } from './model/probe.ts';
import type { Facts, ModelThread, Update, Wish } from './model/protocol.ts';
import { connect } from './thread.ts';

/** A wish that has been met, with the facts of its picture. */
export type Drawn = Facts & { wish: Wish };

export interface Scene {
  shown: ShallowRef<Drawn | undefined>;
  /** Whether `shown` is behind the wish. */
  busy: Ref<boolean>;
  /** The listener is called just before `shown` changes. No more buffers are made until it has settled. */
  onBuffers(listener: (buffers: Update['buffers']) => Promise<void>): void;
  look(pose: Pose, size: Size): Promise<Anchor[]>;
  probe(aim: Aim): Promise<Hit | undefined>;
}

export const complain = (cause: string): void =>
  useMessages().complain(`The view could not be drawn. ${cause}`);

export function useScene(wish: Ref<Wish | undefined>): Scene {
  const worker = new Worker(new URL('./model/worker.ts', import.meta.url), { type: 'module' });
  const ask = connect<ModelThread>(worker, complain);
  onScopeDispose(() => worker.terminate());

  const [shown, busy, sender] = [shallowRef<Drawn>(), ref(false), new WishSender()];
  let load: Parameters<Scene['onBuffers']>[0] | undefined;
  let facts: Partial<Facts> = {};
  const follow = coalesce(async () => {
    const now = wish.value;
    if (!now) return void (shown.value = undefined);
    const order = await sender.prepare(now, (piece) => ask('store', piece));
    if (!order) return void (shown.value ??= facts.frame && { ...(facts as Facts), wish: now });
    const update = await ask('update', order);
    const loaded = update && load?.(update.buffers);
    facts = { ...facts, ...update?.facts };
    shown.value = update && { ...(facts as Facts), wish: now };
    await loaded;
  });
  async function catchUp(): Promise<void> {
    busy.value = true;
    await follow();
    busy.value = false;
  }
  watch(wish, catchUp, { immediate: true });

  return {
    shown,
    busy,
    onBuffers: (listener) => void (load = listener),
    look: async (pose, size) => (await ask('look', { pose, size })) ?? [],
    probe: async (aim) => shown.value && ask('probe', aim),
  };
}
