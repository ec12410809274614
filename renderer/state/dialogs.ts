/** Questions that wait for an answer. */
import { defineStore } from 'pinia';
import { shallowRef, type ShallowRef } from 'vue';
import type { FileChoice } from '../../main/workspace/api.ts';
import { remembered } from './remembered.ts';
import { bridge } from './workspace.ts';

export interface Question {
  title: string;
  detail: string;
  /** The last is the suggested one. Cancel is always offered too. */
  answers: string[];
}

/** The answer is null if the user backs out. */
type Waiting<Request> = Request & { answer(answer: string | null): void };

function pose<Request>(
  slot: ShallowRef<Waiting<Request> | undefined>,
  request: Request,
): Promise<string | null> {
  return new Promise((resolve) => {
    slot.value = {
      ...request,
      answer(answer): void {
        slot.value = undefined;
        resolve(answer);
      },
    };
  });
}

export const useDialogs = defineStore('dialogs', () => {
  const question = shallowRef<Waiting<Question>>();
  const fileChoice = shallowRef<Waiting<FileChoice>>();
  /** Where the page's own file chooser was last used. */
  const lastFolder = remembered('folder', '');

  const confirm = (asked: Question): Promise<string | null> => pose(question, asked);

  /** Whichever chooser is used, it has asked before returning a file to be replaced. */
  async function chooseFile(choice: FileChoice): Promise<string | null> {
    const connected = await bridge();
    return connected.chooseFile ? connected.chooseFile(choice) : pose(fileChoice, choice);
  }

  return { question, fileChoice, lastFolder, confirm, chooseFile };
});
