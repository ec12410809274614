/** The sizes of the panes, and which of them are put away. */
import { useWindowSize } from '@vueuse/core';
import { defineStore } from 'pinia';
import { useProject } from './project.ts';
import { remembered } from './remembered.ts';

export type PaneName = 'setup' | 'tree' | 'charts' | 'results';

interface PaneChoice {
  /** In pixels. Absent until the pane is resized, so that it grows with the window. */
  size?: number;
  hidden?: boolean;
}

export interface Extent {
  least: number;
  most: number;
  size: number;
}

const clamp = (least: number, value: number, most: number): number =>
  Math.round(Math.max(least, Math.min(value, most)));

export const useLayout = defineStore('layout', () => {
  const project = useProject();
  const choices = remembered<Partial<Record<PaneName, PaneChoice>>>('panes', {});
  const { width, height } = useWindowSize();

  /** The least, the usual and the largest size. The largest ones together still leave room for the view. */
  function limits(name: PaneName): [number, number, number] {
    const [across, down] = [width.value, height.value];
    const graphs = project.entry?.case.geometry.kind === 'airfoil';
    switch (name) {
      case 'setup':
        return [300, clamp(372, 0.23 * across, 460), 0.42 * across];
      case 'results':
        return [220, clamp(280, 0.18 * across, 360), 0.3 * across];
      case 'tree':
        return [72, clamp(208, 0.27 * down, 340), 0.6 * down];
      case 'charts':
        return [140, clamp(200, (graphs ? 0.39 : 0.29) * down, 440), 0.6 * down];
    }
  }

  function extent(name: PaneName): Extent {
    const [least, usual, most] = limits(name);
    return { least, most: Math.round(most), size: clamp(least, choices.value[name]?.size ?? usual, most) };
  }

  const shown = (name: PaneName): boolean => !choices.value[name]?.hidden;

  function change(name: PaneName, choice: PaneChoice): void {
    choices.value = { ...choices.value, [name]: { ...choices.value[name], ...choice } };
  }

  /** A pane that is dragged to well under its least size is put away. */
  function resize(name: PaneName, size: number): void {
    const { least, most } = extent(name);
    change(name, size < least / 2 ? { hidden: true } : { hidden: false, size: clamp(least, size, most) });
  }

  const toggle = (name: PaneName): void => change(name, { hidden: shown(name) });
  const reset = (): void => void (choices.value = {});

  return { extent, shown, change, resize, toggle, reset };
});
