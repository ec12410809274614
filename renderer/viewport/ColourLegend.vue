<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber } from '../text/numbers.ts';
import { colourAt, ticksOf, type ColourScale } from './colour-scale.ts';

const { title, scale } = defineProps<{ title: string; scale: ColourScale }>();
const stopCount = 33;

const gradient = computed(() => {
  const stops = Array.from({ length: stopCount }, (_, at) => colourAt(scale.diverging, at / (stopCount - 1)));
  return `linear-gradient(to right, ${stops.join(', ')})`;
});
/** Long labels take turns, so that they do not run together. */
const ticks = computed(() => {
  const all = ticksOf(scale);
  const stride = Math.ceil((all.length * Math.max(...all.map(({ label }) => label.length + 1))) / 42);
  return all.filter((_, position) => position % stride === 0);
});
const extreme = (value: number): string =>
  formatNumber(Math.abs(value) < 1e-9 * (scale.high - scale.low) ? 0 : value, 4);
</script>

<template>
  <figure aria-label="Legend">
    <figcaption>
      <strong class="truncated">{{ title }}</strong>
      <span class="muted">{{ extreme(scale.least) }} to {{ extreme(scale.most) }}</span>
    </figcaption>
    <div class="colours" :style="{ background: gradient }">
      <span
        v-if="scale.least < scale.low"
        class="beyond low"
        :style="{ color: colourAt(scale.diverging, 0) }"
      />
      <span
        v-if="scale.most > scale.high"
        class="beyond high"
        :style="{ color: colourAt(scale.diverging, 1) }"
      />
    </div>
    <ol>
      <li v-for="{ fraction, label } in ticks" :key="fraction" :style="{ left: `${100 * fraction}%` }">
        {{ label }}
      </li>
    </ol>
  </figure>
</template>

<style scoped>
figure {
  flex: 0 1 320px;
  min-width: 0;
  padding: 0 20px;
  font-size: 11px;
  font-variant-numeric: tabular-nums;
}
figcaption {
  display: flex;
  justify-content: space-between;
  gap: 8px;
  white-space: nowrap;
}
strong {
  font-weight: 600;
}
.colours,
ol {
  position: relative;
}
.colours {
  height: 10px;
  margin-top: 2px;
}
.beyond {
  position: absolute;
  width: 8px;
  height: 100%;
  background: currentColor;
}
.low {
  right: 100%;
  clip-path: polygon(0 50%, 100% 0, 100% 100%);
}
.high {
  left: 100%;
  clip-path: polygon(0 0, 100% 50%, 0 100%);
}
ol {
  height: 18px;
}
li {
  position: absolute;
  padding-top: 3px;
  background: linear-gradient(var(--muted) 0 0) top / 1px 3px no-repeat;
  white-space: nowrap;
  translate: -50%;
}
</style>
