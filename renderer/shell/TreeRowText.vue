<script setup lang="ts">
/** What a row of the project's tree says: a mark, its title, and how it stands. */
import { Box, StickyNote } from '@lucide/vue';
import { computed } from 'vue';
import { useGuide } from '../state/guide.ts';
import { formatCount } from '../text/numbers.ts';
import { formatMoment, runKind, runStatus, type Tone } from '../text/words.ts';
import type { Mark } from './standing.ts';
import StepMark from './StepMark.vue';
import type { Row } from './tree-rows.ts';

const { row } = defineProps<{ row: Row }>();
const guide = useGuide();
const tones: Partial<Record<Mark, Tone>> = { missing: 'caution', outdated: 'caution', wrong: 'bad' };

const standing = computed(() => (row.kind === 'step' ? guide.standings[row.step] : undefined));
const detail = computed((): { text: string; tone?: Tone; aside?: string; hint?: string } => {
  if (standing.value) return { text: standing.value.reason, tone: tones[standing.value.mark] };
  if (row.kind === 'run') {
    const { run } = row;
    const counted =
      run.kind === 'train'
        ? formatCount(run.iterations + 1, 'solve')
        : run.kind === 'optimize' && formatCount(run.iterations, 'iteration');
    const steps = run.iterations > 0 && counted;
    const { title, tone } = runStatus(run);
    const lines = [
      [runKind(run), steps].filter(Boolean).join(', '),
      run.reason,
      `Started ${formatMoment(run.started)}`,
    ];
    return {
      text: title,
      tone,
      aside: run.name ? undefined : lines[0],
      hint: lines.filter(Boolean).join('\n'),
    };
  }
  if (row.kind !== 'case' || row.expanded || row.runs.length === 0) return { text: '' };
  const going = row.runs.findLast(({ status }) => status === 'running' || status === 'queued');
  return going
    ? { text: runStatus(going).title, tone: 'busy' }
    : { text: formatCount(row.runs.length, 'run') };
});
</script>

<template>
  <Box v-if="row.kind === 'case'" :size="14" :class="row.current ? 'busy' : 'muted'" />
  <span v-else-if="row.kind === 'run'" class="dot" :class="detail.tone" />
  <slot>
    <span class="name truncated" :class="[row.kind, { current: row.current }]" :title="row.title">{{
      row.title
    }}</span>
    <!-- It is read after the title, and seen before it. -->
    <StepMark v-if="standing" :mark="standing.mark" class="mark" />
    <span class="detail" :class="`of-${row.kind}`" :title="detail.hint ?? detail.text">
      <span v-if="row.note" class="note muted" role="img" :aria-label="`Note: ${row.note}`" :title="row.note">
        <StickyNote :size="12" />
      </span>
      <span v-if="row.kind !== 'step'" class="grow truncated muted">{{ detail.aside }}</span>
      <StepMark v-if="row.kind === 'run' && row.run.outdated" mark="outdated" />
      <span :class="[detail.tone ?? 'muted', { truncated: standing }]">{{ detail.text }}</span>
    </span>
  </slot>
</template>

<style scoped>
.mark {
  order: -1;
}
.step {
  flex: 0 0 62px;
}
.current {
  font-weight: 600;
}
.dot {
  margin-right: 1px;
}
.detail {
  display: flex;
  flex: 1 1 0;
  align-items: center;
  gap: 5px;
  font-size: 11px;
  white-space: nowrap;
}
.of-step {
  min-width: 0;
}
.detail .grow {
  width: 0;
}
.note {
  display: flex;
}
</style>
