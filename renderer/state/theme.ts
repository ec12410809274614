/** Light or dark, by choice or as the system has it. */
import { usePreferredDark } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, watch } from 'vue';
import type { Theme } from '../../main/workspace/api.ts';
import { remembered } from './remembered.ts';
import { bridge } from './workspace.ts';

export const useTheme = defineStore('theme', () => {
  const choice = remembered<Theme>('theme', 'system');
  const systemDark = usePreferredDark();
  const dark = computed(() => choice.value === 'dark' || (choice.value !== 'light' && systemDark.value));

  // At once, since the palette is read back from the page's style.
  watch(dark, (now) => (document.documentElement.dataset.theme = now ? 'dark' : 'light'), {
    immediate: true,
    flush: 'sync',
  });
  // A failure to connect is reported by the first call.
  watch(choice, async (now) => (await bridge().catch(() => undefined))?.setTheme?.(now), { immediate: true });

  return { choice, dark };
});
