/** What the window has to tell the user that belongs to no field or run. */
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { disconnected } from '../bridge/socket-bridge.ts';
import { failureOf, onWorkspace } from './workspace.ts';

export interface Message {
  text: string;
  /** An error stays until it is dismissed or the user does something else. */
  error: boolean;
}

const noteMilliseconds = 6_000;

export const useMessages = defineStore('messages', () => {
  const list = shallowRef<Message[]>([]);

  function dismiss(message: Message): void {
    list.value = list.value.filter((other) => other !== message);
  }

  function add(message: Message): void {
    list.value = [...list.value.filter(({ text }) => text !== message.text).slice(-2), message];
    if (!message.error) setTimeout(() => dismiss(message), noteMilliseconds);
  }

  const note = (text: string): void => add({ text, error: false });
  const complain = (text: string): void => add({ text, error: true });

  function clearErrors(): void {
    list.value = list.value.filter(({ error }) => !error);
  }

  /** Carries out a command of the user's, and says why if it fails. */
  async function attempt(work: () => unknown): Promise<void> {
    clearErrors();
    try {
      await work();
    } catch (error) {
      complain(failureOf(error).message);
    }
  }

  onWorkspace('notice', ({ runId, message, ofMesh }) => {
    if (runId !== undefined || ofMesh) return;
    // A lost connection stays on show until anything is heard again.
    list.value = list.value.filter(({ text }) => text !== disconnected);
    add({ text: message, error: message === disconnected });
  });

  return { list, dismiss, note, complain, clearErrors, attempt };
});
