/** What the window has to tell the user that belongs to no field or run. */
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { disconnected } from '../bridge/socket-bridge.ts';
import { failureOf, onWorkspace } from './workspace.ts';

export interface Message {
  text: string;
  error: boolean;
  /** Like an error, it stays until it is dismissed or the user does something else. */
  lasting?: boolean;
}

const noteMilliseconds = 6_000;

export const useMessages = defineStore('messages', () => {
  const list = shallowRef<Message[]>([]);

  function dismiss(message: Message): void {
    list.value = list.value.filter((other) => other !== message);
  }

  function add(message: Message): void {
    list.value = [...list.value.filter(({ text }) => text !== message.text).slice(-2), message];
    if (!message.error && !message.lasting) setTimeout(() => dismiss(message), noteMilliseconds);
  }

  const note = (text: string, lasting = false): void => add({ text, error: false, lasting });
  const complain = (text: string): void => add({ text, error: true });

  function clearErrors(): void {
    list.value = list.value.filter(({ error, lasting }) => !error && !lasting);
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

  let gathered: string[] | undefined;
  /** Shows `text` while the work lasts, and returns the notices that it gave instead of showing them. */
  async function during(text: string, work: () => Promise<unknown>): Promise<string[]> {
    const [message, notices]: [Message, string[]] = [{ text, error: false, lasting: true }, []];
    add(message);
    gathered = notices;
    try {
      await work();
      return notices;
    } finally {
      gathered = undefined;
      dismiss(message);
    }
  }

  onWorkspace('notice', ({ runId, message, ofMesh }) => {
    if (runId !== undefined) return;
    if (gathered && message !== disconnected) return void gathered.push(message);
    if (ofMesh) return;
    // A lost connection stays on show until anything is heard again.
    list.value = list.value.filter(({ text }) => text !== disconnected);
    add({ text: message, error: message === disconnected });
  });

  return { list, dismiss, note, complain, clearErrors, attempt, during };
});
