/** The user's preferences. The workspace keeps them: a browser's own storage is tied to a port, which changes. */
import type { Ref } from 'vue';
import { Memory, memoryRef } from './memory.ts';
import { ask } from './workspace.ts';

const preferences = new Memory((values) => ask('setPreferences', { values }));

export const loadPreferences = async (): Promise<void> => void preferences.load(await ask('preferences', {}));

/** A value that holds for every project and every launch. It is replaced, never changed in place. */
export const remembered = <Value>(key: string, initial: Value): Ref<Value> =>
  memoryRef(() => [preferences, key], initial);
