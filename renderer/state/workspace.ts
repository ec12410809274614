/** The stores' line to the workspace. */
import type { Bridge, WorkspaceApi, WorkspaceEvent } from '../../main/workspace/api.ts';
import type { Failure } from '../../solver/process/protocol.ts';
import { connect } from '../bridge/connect.ts';

let connection: Promise<Bridge> | undefined;
export const bridge = (): Promise<Bridge> => (connection ??= connect());

class Refusal extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message);
    this.failure = failure;
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof Refusal) return error.failure;
  return { cause: 'computation', message: error instanceof Error ? error.message : String(error), path: [] };
}

/** Throws if the call fails; `failureOf` gives the cause. */
export async function ask<Name extends keyof WorkspaceApi>(
  name: Name,
  request: Parameters<WorkspaceApi[Name]>[0],
): Promise<Awaited<ReturnType<WorkspaceApi[Name]>>> {
  const reply = await (await bridge()).call(name, request);
  if (!reply.ok) throw new Refusal(reply.failure);
  return reply.value;
}

export function onWorkspace<Kind extends WorkspaceEvent['kind']>(
  kind: Kind,
  listener: (event: Extract<WorkspaceEvent, { kind: Kind }>) => void,
): void {
  const filter = (event: WorkspaceEvent): void => {
    if (event.kind === kind) listener(event as Extract<WorkspaceEvent, { kind: Kind }>);
  };
  // A failure to connect is reported by the first call.
  bridge().then(
    (connected) => connected.onEvent(filter),
    () => undefined,
  );
}
