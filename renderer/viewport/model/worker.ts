/** The thread that does a view's heavy work. It answers each request, in order. */
import { createModeller } from './modeller.ts';
import type { Answer, Request } from './protocol.ts';

const modeller = createModeller();
const answer = (message: Answer, transfer: Transferable[] = []): void => postMessage(message, { transfer });

addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  try {
    if (request.name === 'look') return answer({ value: modeller.look(request.input) });
    const value = modeller.update(request.input);
    const arrays = value.buffers.flatMap(([, { indices, attributes }]) => [
      indices ?? [],
      ...Object.values(attributes),
    ]);
    answer(
      { value },
      arrays.flatMap((array) => ('buffer' in array ? [array.buffer] : [])),
    );
  } catch (error) {
    answer({ error: String(error) });
  }
});
