/** Values that the workspace keeps for the window, by key. They are replaced, never changed in place. */
import { computed, shallowReactive, type Ref } from 'vue';
import type { Remembered } from '../../main/workspace/api.ts';

const shapeOf = (value: unknown): string =>
  Array.isArray(value) ? 'list' : typeof value === 'object' && value !== null ? 'record' : 'scalar';

export class Memory {
  readonly #values = shallowReactive(new Map<string, unknown>());
  readonly #send: (values: Remembered) => Promise<unknown>;
  readonly #unsent = new Set<string>();

  constructor(send: (values: Remembered) => Promise<unknown>) {
    this.#send = send;
  }

  load(stored: Remembered): this {
    for (const [key, text] of Object.entries(stored)) {
      try {
        this.#values.set(key, JSON.parse(text));
      } catch {
        // It was unset, or is damaged. Either way it has its initial value.
      }
    }
    return this;
  }

  /** Another version of Swage may have stored something else where a list or a record belongs. */
  get<Value>(key: string, initial: Value): Value {
    const value = this.#values.get(key);
    const fits = value === null || shapeOf(initial) === 'scalar' || shapeOf(value) === shapeOf(initial);
    return value !== undefined && fits ? (value as Value) : initial;
  }

  set(key: string, value: unknown): void {
    if (Object.is(this.#values.get(key), value)) return;
    if (this.#unsent.size === 0) queueMicrotask(() => this.#flush());
    this.#unsent.add(key);
    this.#values.set(key, value);
  }

  #flush(): void {
    const texts = [...this.#unsent].map((key) => [key, JSON.stringify(this.#values.get(key)) ?? '']);
    this.#unsent.clear();
    // With no connection, the values still last as long as the page.
    this.#send(Object.fromEntries(texts) as Remembered).catch(() => undefined);
  }
}

/** `place` says where the value is kept at the moment. */
export const memoryRef = <Value>(place: () => [Memory, string], initial: Value): Ref<Value> =>
  computed({
    get() {
      const [memory, key] = place();
      return memory.get(key, initial);
    },
    set(value) {
      const [memory, key] = place();
      memory.set(key, value);
    },
  });
