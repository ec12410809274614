import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vitest/config';

const minute = 60_000;
/** Limits that only a hang should reach, even on a busy machine. */
const timeouts = { unit: 2 * minute, integration: 10 * minute, ui: 10 * minute, validation: 30 * minute };

export default defineConfig({
  plugins: [vue()],
  test: {
    // A test that solves starts a process with threads of its own.
    maxWorkers: 2,
    setupFiles: ['test/user-folders.ts'],
    projects: Object.entries(timeouts).map(([name, timeout]) => ({
      extends: true,
      test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: timeout, hookTimeout: timeout },
    })),
  },
});
