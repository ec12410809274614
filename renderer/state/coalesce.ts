/**
 * Runs `work` one at a time. However many requests come in meanwhile, it runs just once more, so a slow
 * consumer skips to the newest state instead of queueing. The promise settles when nothing is left to do.
 */
export function coalesce(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | undefined;
  let wanted = false;

  async function drain(): Promise<void> {
    try {
      while (wanted) {
        wanted = false;
        await work();
      }
    } finally {
      running = undefined;
    }
  }

  return () => {
    wanted = true;
    return (running ??= Promise.resolve().then(drain));
  };
}
