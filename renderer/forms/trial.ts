/** A design that is only tried out in the view. The case stays as it is. */
import { onScopeDispose, shallowRef, watch, type ShallowRef } from 'vue';
import type { MotionFault } from '../../solver/mesh/moving.ts';
import { usePreview } from '../state/preview.ts';
import type { MotionNews, MotionOrder } from './motion-worker.ts';

interface Trial {
  variables: ShallowRef<number[]>;
  fault: ShallowRef<MotionFault | undefined>;
  move(variables: number[]): void;
}

export function useTrial(): Trial {
  const preview = usePreview();
  const [variables, fault] = [shallowRef<number[]>([]), shallowRef<MotionFault>()];
  let worker: Worker | undefined;

  function stop(): void {
    worker?.terminate();
    worker = preview.moved = fault.value = undefined;
    variables.value = preview.motion?.modes?.start ?? [];
  }

  function move(next: number[]): void {
    const { mesh, modes } = preview.motion ?? {};
    if (!mesh || !modes) return;
    const changes = next.map((value, j) => value - modes.start[j]);
    if (changes.every((change) => change === 0)) return stop();
    if (!worker) {
      worker = new Worker(new URL('./motion-worker.ts', import.meta.url), { type: 'module' });
      worker.addEventListener('message', ({ data }: MessageEvent<MotionNews>) => {
        if ('nodes' in data) preview.moved = { ...mesh, nodes: data.nodes };
        else fault.value = data.fault;
      });
      worker.postMessage({ mesh, modes } satisfies MotionOrder);
    }
    variables.value = next;
    preview.preferred = true;
    worker.postMessage({ changes } satisfies MotionOrder);
  }

  watch(() => preview.motion, stop, { immediate: true });
  onScopeDispose(stop);
  return { variables, fault, move };
}
