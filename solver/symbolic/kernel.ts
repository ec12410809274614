/** Compiles symbolic scalars to a WebAssembly SIMD loop over points, two at a time. */
import { memory } from '../linalg/heap.ts';
import { elementary, schedule, type Scalar } from './scalar.ts';

/**
 * Reads input k from the `bytes` at `inputs + k * bytes` and writes output k likewise. `bytes` is a positive
 * multiple of 16.
 */
export type Kernel = (inputs: number, outputs: number, bytes: number) => void;

function unsigned(value: number): number[] {
  const bytes = [];
  for (; value > 0x7f; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  return [...bytes, value];
}
/** A signed encoding of a value that is not negative: the top bit of the last group must be clear. */
function signed(value: number): number[] {
  const bytes = unsigned(value);
  const last = bytes.length - 1;
  return bytes[last] & 0x40 ? [...bytes.with(last, bytes[last] | 0x80), 0] : bytes;
}
const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const list = (items: number[][]): number[] => unsigned(items.length).concat(...items);
const section = (id: number, items: number[][]): number[] => [id].concat(sized(list(items)));
const text = (name: string): number[] => sized([...new TextEncoder().encode(name)]);
const simd = (code: number): number[] => [0xfd, ...unsigned(code)];
const [localGet, localSet, globalGet, globalSet] = [0x20, 0x21, 0x23, 0x24];
const get = (local: number): number[] => [localGet, ...unsigned(local)];
const set = (local: number): number[] => [localSet, ...unsigned(local)];
const pair = (value: number): number[] => [
  ...simd(0x0c),
  ...new Uint8Array(Float64Array.of(value, value).buffer),
];

const [i32, f64, v128] = [0x7f, 0x7c, 0x7b];
const [i32Const, i32Add, i32Mul, i32LessUnsigned] = [0x41, 0x6a, 0x6c, 0x49];
const [loop, noResult, branchIf, end, callFunction] = [0x03, 0x40, 0x0d, 0x0b, 0x10];
const [load, store] = [0x00, 0x0b].map((code) => [...simd(code), 4, 0]);
const [splat, extractLane, replaceLane, greater, bitSelect] = [0x14, 0x21, 0x22, 0x4a, 0x52].map(simd);
const arithmetic = {
  abs: 0xec,
  neg: 0xed,
  sqrt: 0xef,
  add: 0xf0,
  sub: 0xf1,
  mul: 0xf2,
  div: 0xf3,
  floor: 0x75,
};
const hostFunctions = Object.keys(elementary) as (keyof typeof elementary)[];
const [inputLocal, outputLocal, bytesLocal, endLocal, firstVectorLocal] = [0, 1, 2, 3, 4];

const opcodes = new Map(Object.entries(arithmetic).map(([kind, code]) => [kind, simd(code)]));

/** Appends code that leaves the value of `scalar` on the stack, given what appends the code that fetches an operand. */
function emit(code: number[], { kind, operands }: Scalar, fetch: (operand: Scalar) => void): void {
  const opcode = opcodes.get(kind);
  if (opcode) {
    for (const operand of operands) fetch(operand);
    for (const byte of opcode) code.push(byte);
  } else if (kind === 'select') {
    for (const position of [1, 2, 0]) fetch(operands[position]);
    code.push(...pair(0), ...greater, ...bitSelect);
  } else {
    const host = hostFunctions.findIndex((name) => name === kind);
    if (host < 0) throw new Error('A kernel depends on a variable that is not among its inputs');
    for (const lane of [0, 1]) {
      for (const operand of operands) {
        fetch(operand);
        code.push(...extractLane, lane);
      }
      code.push(callFunction, host, ...(lane === 0 ? splat : [...replaceLane, 1]));
    }
  }
}

/** An engine allows a function 50,000 locals. A kernel that might need more keeps its values in globals, and is split. */
const mostLocals = 49_000;
const partBytes = 20_000;

/** The kernel's own function comes first, and calls the others. */
function functionBodies(
  outputs: readonly Scalar[],
  inputs: readonly Scalar[],
  given: ReadonlySet<Scalar>,
): { bodies: number[][]; globals: number } {
  const order = schedule(outputs);
  const spills = order.length > mostLocals;
  const [read, write] = spills ? [globalGet, globalSet] : [localGet, localSet];
  const uniform = new Set(given);
  for (const scalar of order) {
    if (scalar.kind !== 'variable' && scalar.operands.every((operand) => uniform.has(operand)))
      uniform.add(scalar);
  }
  const inputPosition = new Map(inputs.map((scalar, position) => [scalar, position]));
  const outputPositions = Map.groupBy(outputs.keys(), (position) => outputs[position]);
  const lastUse = new Map<Scalar, Scalar>();
  for (const scalar of order) for (const operand of scalar.operands) lastUse.set(operand, scalar);

  // Locals are reused once dead: compile time grows with their number.
  const locals = new Map<Scalar, number>();
  const spare: number[] = [];
  let localCount = 0;
  const access = (opcode: number, local: number): void => {
    if (local < 0x80) code.push(opcode, local);
    else code.push(opcode, ...unsigned(local));
  };
  const fetch = (scalar: Scalar): void => {
    const local = locals.get(scalar);
    if (local === undefined) code.push(...pair(scalar.value));
    else access(read, local);
  };
  const address = (base: number, position: number): number[] => [
    ...get(bytesLocal),
    i32Const,
    ...signed(position),
    i32Mul,
    ...get(base),
    i32Add,
  ];

  const code = [...address(inputLocal, 1), ...set(endLocal)];
  const parts: number[][] = [];
  let partStart = code.length;
  const splitOff = (): void => {
    const part = hostFunctions.length + parts.push([0].concat(code.splice(partStart), end));
    code.push(...[inputLocal, outputLocal, bytesLocal].flatMap(get), callFunction, ...unsigned(part));
    partStart = code.length;
  };
  const compute = (scalar: Scalar): void => {
    if (scalar.kind === 'constant') return;
    if (spills && code.length > partStart + partBytes) splitOff();
    const position = inputPosition.get(scalar);
    if (position === undefined) emit(code, scalar, fetch);
    else code.push(...address(inputLocal, position), ...load);
    for (const operand of scalar.operands) {
      const local =
        lastUse.get(operand) === scalar && !uniform.has(operand) ? locals.get(operand) : undefined;
      if (local !== undefined && locals.delete(operand)) spare.push(local);
    }
    const local = spare.pop() ?? firstVectorLocal + localCount++;
    locals.set(scalar, local);
    access(write, local);
    if (!lastUse.has(scalar) && !uniform.has(scalar)) spare.push(local);
  };
  for (const scalar of order) if (uniform.has(scalar)) compute(scalar);
  partStart = code.push(loop, noResult);
  for (const scalar of order) {
    if (!uniform.has(scalar)) compute(scalar);
    for (const position of outputPositions.get(scalar) ?? []) {
      code.push(...address(outputLocal, position));
      fetch(scalar);
      code.push(...store);
    }
  }
  for (const local of [inputLocal, outputLocal])
    code.push(...get(local), i32Const, 16, i32Add, ...set(local));
  code.push(...get(inputLocal), ...get(endLocal), i32LessUnsigned, branchIf, 0, end, end);
  const declared = list([
    [1, i32],
    [...unsigned(spills ? 0 : localCount), v128],
  ]);
  return { bodies: [declared.concat(code), ...parts], globals: spills ? firstVectorLocal + localCount : 0 };
}

function globalSection(count: number): number[] {
  const mutableZero = [v128, 1, ...pair(0), end];
  return [6].concat(sized(unsigned(count).concat(new Array<number[]>(count).fill(mutableZero).flat())));
}

/** By their bytes. The same kernels come up again on every mesh, order and operating point. */
const modules = new Map<string, WebAssembly.Module>();

/** What depends only on the `uniform` inputs, which are the same at all points, is computed once. */
export function compileKernel(
  outputs: readonly Scalar[],
  inputs: readonly Scalar[],
  uniform: ReadonlySet<Scalar> = new Set(),
): WebAssembly.Module {
  const sharedMemory = [0x02, 0x03, 1, ...unsigned(65_536)];
  const { bodies, globals } = functionBodies(outputs, inputs, uniform);
  const bytes = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
    // Type 0 is the kernel's, and type n that of a host function of n arguments.
    section(1, [
      [0x60, 3, i32, i32, i32, 0],
      [0x60, 1, f64, 1, f64],
      [0x60, 2, f64, f64, 1, f64],
    ]),
    section(2, [
      ...hostFunctions.map((name) => [...text('math'), ...text(name), 0x00, elementary[name].length]),
      [...text('env'), ...text('memory'), ...sharedMemory],
    ]),
    section(
      3,
      bodies.map(() => [0]),
    ),
    globalSection(globals),
    section(7, [[...text('run'), 0x00, hostFunctions.length]]),
    section(10, bodies.map(sized)),
  );
  const code = Buffer.from(bytes);
  const key = code.toString('latin1');
  const module = modules.get(key) ?? new WebAssembly.Module(code);
  modules.set(key, module);
  return module;
}

const instances = new WeakMap<WebAssembly.Module, Kernel>();

/** This thread's instance of a compiled kernel. */
export function kernelOf(module: WebAssembly.Module): Kernel {
  let kernel = instances.get(module);
  if (!kernel) {
    kernel = new WebAssembly.Instance(module, { env: { memory }, math: elementary }).exports.run as Kernel;
    instances.set(module, kernel);
  }
  return kernel;
}
