import type { Bridge, Reply, WorkspaceApi, WorkspaceEvent } from '../../main/workspace/api.ts';
import { decode, encode, largestCallBytes, type HostMessage } from './wire.ts';

const retryMilliseconds = { first: 250, longest: 5_000 };

export const disconnected =
  'There is no connection to Swage. If it has stopped, run "swage ui" again and open the address it prints.';

const failed = (cause: 'input' | 'computation', message: string): Reply<never> => ({
  ok: false,
  failure: { cause, message, path: [] },
});

/** The workspace over a WebSocket. While the connection is down calls fail at once, and it keeps trying. */
export class SocketBridge implements Bridge {
  readonly #address: string;
  readonly #pending = new Map<number, (reply: Reply<unknown>) => void>();
  readonly #listeners: ((event: WorkspaceEvent) => void)[] = [];
  #socket?: WebSocket;
  #lastId = 0;

  private constructor(address: string) {
    this.#address = address;
  }

  static async open(address: string): Promise<SocketBridge> {
    const bridge = new SocketBridge(address);
    if (!(await bridge.#connect())) throw new Error(disconnected);
    return bridge;
  }

  call<Name extends keyof WorkspaceApi>(
    name: Name,
    request: Parameters<WorkspaceApi[Name]>[0],
  ): Promise<Reply<Awaited<ReturnType<WorkspaceApi[Name]>>>> {
    return new Promise((resolve) => {
      if (!this.#socket) return resolve(failed('computation', disconnected));
      const id = ++this.#lastId;
      const frame = encode({ id, name, request });
      if (frame.length > largestCallBytes) {
        const limit = `${largestCallBytes / 2 ** 20} MiB`;
        return resolve(failed('input', `The case is larger than ${limit}. Give its curves fewer points.`));
      }
      this.#pending.set(id, resolve as (reply: Reply<unknown>) => void);
      this.#socket.send(frame);
    });
  }

  onEvent(listener: (event: WorkspaceEvent) => void): void {
    this.#listeners.push(listener);
  }

  #emit(event: WorkspaceEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  #connect(): Promise<boolean> {
    return new Promise((resolve) => {
      const socket = new WebSocket(this.#address);
      socket.binaryType = 'arraybuffer';
      socket.onopen = (): void => {
        this.#socket = socket;
        resolve(true);
      };
      socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>): void => {
        this.#receive(decode(data) as HostMessage);
      };
      socket.onerror = (): void => resolve(false);
      socket.onclose = (): void => {
        if (this.#socket === socket) void this.#recover();
        resolve(false);
      };
    });
  }

  #receive(message: HostMessage): void {
    if ('event' in message) return this.#emit(message.event);
    this.#pending.get(message.id)?.(message.reply);
    this.#pending.delete(message.id);
  }

  async #recover(): Promise<void> {
    this.#socket = undefined;
    for (const settle of this.#pending.values()) settle(failed('computation', disconnected));
    this.#pending.clear();
    this.#emit({ kind: 'notice', message: disconnected });

    let delay = retryMilliseconds.first;
    do {
      await new Promise((resolve) => setTimeout(resolve, delay));
      delay = Math.min(2 * delay, retryMilliseconds.longest);
    } while (!(await this.#connect()));

    this.#emit({ kind: 'notice', message: 'The connection to Swage is back.' });
    // Events were missed in between, so listeners are told how things stand now.
    const reply = await this.call('project', {});
    if (reply.ok) this.#emit({ kind: 'project', project: reply.value });
  }
}
