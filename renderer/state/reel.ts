/** The frames of one run. All are fetched ahead and kept: the solver holds them to a size that the page can take. */
import { shallowRef } from 'vue';
import type { DesignView } from '../../main/workspace/api.ts';
import { coalesce } from './coalesce.ts';

/** So many evenly spaced frames come first, for an early idea of the fields' ranges. */
const scouts = 8;

export class Reel {
  /** The frames at hand. It grows in few steps, so that a range that is taken from it does too. */
  readonly surveyed = shallowRef<DesignView[]>([]);
  readonly #fetch: (frame: number) => Promise<DesignView>;
  readonly #asked = new Map<number, Promise<DesignView>>();
  #count = 0;
  #present = 0;

  constructor(fetch: (frame: number) => Promise<DesignView>) {
    this.#fetch = fetch;
  }

  /** Those after it are fetched next. */
  show(frame: number): Promise<DesignView> {
    this.#present = frame;
    return this.#frame(frame);
  }

  /** A failure only ends the fetching ahead. It is told when that frame is to be shown. */
  extendTo(count: number): Promise<void> {
    this.#count = count;
    return this.#fetchAll().catch(() => undefined);
  }

  stop(): void {
    this.#count = 0;
  }

  #frame(frame: number): Promise<DesignView> {
    const asked = this.#asked.get(frame) ?? this.#fetch(frame);
    this.#asked.set(frame, asked);
    asked.catch(() => this.#asked.delete(frame));
    return asked;
  }

  #nextLacking(): number | undefined {
    const ahead = Array.from({ length: this.#count }, (_, step) => (this.#present + step) % this.#count);
    return ahead.find((frame) => !this.#asked.has(frame));
  }

  readonly #fetchAll = coalesce(async () => {
    const publish = async (): Promise<unknown> =>
      (this.surveyed.value = await Promise.all(this.#asked.values()));
    if (this.surveyed.value.length === 0) {
      for (let scout = 0; scout < scouts && this.#count > 0; scout++)
        await this.#frame(Math.floor((scout * this.#count) / scouts));
      await publish();
    }
    for (let frame; (frame = this.#nextLacking()) !== undefined;) await this.#frame(frame);
    await publish();
  });
}
