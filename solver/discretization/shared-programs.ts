/** Lets the same equations on a series of meshes be differentiated and compiled once. */
import { Arena } from '../linalg/heap.ts';
import { Broadcast, type Handle } from '../linalg/threads.ts';
import { schedule, type Scalar } from '../symbolic/scalar.ts';
import type { Integrand, Program } from './program.ts';

let shared: { arena: Arena; programs: Map<string, Handle<Program>> } | undefined;

/** Terms with equal integrands share their programs until this is disposed, and must not be used after that. */
export function sharePrograms(): Disposable {
  const arena = new Arena();
  shared = { arena, programs: new Map() };
  arena.own({ [Symbol.dispose]: () => (shared = undefined) });
  return arena;
}

/** Each mesh has variables of its own, so they are known by their place in the blocks. */
function signature({ form, weights, tests, trials }: Integrand): string {
  const symbols = [...tests, ...trials].flatMap(({ slots }) => slots.map(({ symbol }) => symbol));
  const labels = new Map<Scalar, number>(symbols.map((symbol, k) => [symbol, k]));
  const steps = schedule([form]).map((scalar) => {
    if (!labels.has(scalar)) labels.set(scalar, labels.size);
    const { kind, value, operands } = scalar;
    return [labels.get(scalar), kind, value, ...operands.map((operand) => labels.get(operand))].join();
  });
  const blocks = [tests, trials].map((own) =>
    own.map(({ slots }) => slots.map(({ table, uniform }) => [uniform, table])),
  );
  return JSON.stringify([steps, weights, blocks]);
}

/** `kind` is all that `compile` depends on besides the integrand. */
export function programOf(
  arena: Arena,
  integrand: Integrand,
  kind: string,
  compile: (arena: Arena) => Program,
): Handle<Program> {
  const make = (own: Arena): Handle<Program> => own.own(new Broadcast(compile(own))).handle;
  if (!shared) return make(arena);
  const key = kind + signature(integrand);
  const program = shared.programs.get(key) ?? make(shared.arena);
  shared.programs.set(key, program);
  return program;
}
