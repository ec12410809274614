/** What the start screen makes: a new project, or a further case of the open one. */
import { defineStore } from 'pinia';
import { ref, watch } from 'vue';
import { useProject } from './project.ts';

export const useStart = defineStore('start', () => {
  const project = useProject();
  const adding = ref(false);

  function show(toAdd: boolean): void {
    adding.value = toAdd;
    project.browsing = true;
  }

  watch(
    () => project.browsing,
    (browsing) => (adding.value &&= browsing),
  );
  return { adding, show };
});
