/** The line or boundary that the field is plotted along. */
import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { Point } from '../viewport/bounds.ts';
import type { Path } from '../viewport/model/plots.ts';
import { useCharts } from './charts.ts';
import { perCase, rememberedPerCase } from './project.ts';

export const plotTitle = 'Profile';

export const usePlotting = defineStore('plotting', () => {
  const charts = useCharts();
  const path = rememberedPerCase<Path | null>('path', null);
  /** The coordinate on the horizontal axis; null for the distance along the path. */
  const against = rememberedPerCase<number | null>('against', null);
  /** Whether clicks in the view give the ends of a line, and the first of them. */
  const clicks = perCase(ref(false), false);
  const first = perCase(shallowRef<Point>(), undefined);

  function stopClicks(): void {
    [clicks.value, first.value] = [false, undefined];
  }

  function plot(chosen: Path | null): void {
    stopClicks();
    path.value = chosen;
    if (chosen) charts.show(plotTitle);
  }

  function click(point: Point): void {
    if (first.value) plot({ from: first.value, to: point });
    else if (clicks.value) first.value = point;
  }

  return { path, against, clicks, first, plot, click, stopClicks };
});
