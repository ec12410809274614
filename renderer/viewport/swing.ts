import { useRafFn } from '@vueuse/core';
import { computed, ref, watchEffect, type ComputedRef, type Ref } from 'vue';
import { useView } from '../state/view.ts';
import type { Size } from './camera.ts';

const periodMilliseconds = 1600;

/** The fraction of the deformation to draw. A mode swings to both sides, and a displacement comes and goes. */
export function useSwing(size: Ref<Size>): ComputedRef<number> {
  const [view, wave] = [useView(), ref(1)];
  const swinging = computed(() => view.animated && view.deformed && size.value.width > 0);
  const clock = useRafFn(
    ({ timestamp }) => (wave.value = Math.cos((2 * Math.PI * timestamp) / periodMilliseconds)),
  );
  watchEffect(() => (swinging.value ? clock.resume() : clock.pause()));
  return computed(() =>
    !swinging.value ? 1 : view.deformation?.deforms === 'mode' ? wave.value : (1 + wave.value) / 2,
  );
}
