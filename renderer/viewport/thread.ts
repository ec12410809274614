/** Calls from the page to a worker. The arrays, canvases and bitmaps in a message are handed over, not copied. */

type Calls<Api> = { [Name in keyof Api]: (input: never) => unknown };
type Answer = { id: number } & ({ value: unknown } | { error: string });

/** Gives undefined if the call has failed. */
export type Ask<Api extends Calls<Api>> = <Name extends keyof Api>(
  name: Name,
  input: Parameters<Api[Name]>[0],
) => Promise<Awaited<ReturnType<Api[Name]>> | undefined>;

function handedOver(value: unknown): Transferable[] {
  if (ArrayBuffer.isView(value)) return [value.buffer];
  if (value instanceof OffscreenCanvas || value instanceof ImageBitmap) return [value];
  return value instanceof Object ? Object.values(value).flatMap(handedOver) : [];
}

export function connect<Api extends Calls<Api>>(worker: Worker, complain: (cause: string) => void): Ask<Api> {
  const waiting = new Map<number, (answer: Answer) => void>();
  let lastId = 0;
  worker.onmessage = ({ data }: MessageEvent<Answer>): void => {
    waiting.get(data.id)?.(data);
    waiting.delete(data.id);
  };
  worker.onerror = ({ message }): void => complain(message ?? 'Reload the window.');
  return async (name, input) => {
    const id = ++lastId;
    worker.postMessage({ id, name, input }, handedOver(input));
    const answer = await new Promise<Answer>((resolve) => waiting.set(id, resolve));
    return 'value' in answer ? (answer.value as never) : void complain(answer.error);
  };
}

/** For the top of a worker. */
export function serve<Api extends Calls<Api>>(api: Api): void {
  addEventListener(
    'message',
    async ({ data }: MessageEvent<{ id: number; name: keyof Api; input: never }>) => {
      try {
        const value = await api[data.name](data.input);
        postMessage({ id: data.id, value } satisfies Answer, { transfer: handedOver(value) });
      } catch (error) {
        postMessage({ id: data.id, error: String(error) } satisfies Answer);
      }
    },
  );
}
