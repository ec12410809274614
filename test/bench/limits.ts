/** What one core can do at best in WebAssembly: arithmetic in registers, and reading from main memory. */
import asc from 'assemblyscript/asc';

const lanes = Array.from({ length: 12 }, (_, k) => k);
const declared = lanes.map((k) => `let a${k} = f64x2.splat(seed + ${k});`).join('');
const total = `f64x2.extract_lane(${lanes.map((k) => `a${k}`).reduce((a, b) => `f64x2.add(${a}, ${b})`)}, 0)`;

// Products and sums have pipes of their own, and none of these waits for another.
const source = `
  export function arithmetic(rounds: i32, seed: f64): f64 {
    ${declared}
    const step = f64x2.splat(seed);
    for (let i = 0; i < rounds; i++) { ${lanes.map((k) => `a${k} = f64x2.${k % 2 ? 'add' : 'mul'}(a${k}, step);`).join('')} }
    return ${total};
  }
  export function read(bytes: i32, seed: f64): f64 {
    ${declared}
    const part = bytes / 4 & -64;
    for (let at = 0; at < part - 48; at += 48) {
      ${lanes.map((k) => `a${k} = f64x2.add(a${k}, v128.load(at + ${k % 4} * part, ${16 * Math.floor(k / 4)}));`).join('')}
    }
    return ${total};
  }`;

/** The seconds of the fastest of several calls. */
export function fastest(run, calls = 5) {
  return Math.min(
    ...Array.from({ length: calls }, () => {
      const started = performance.now();
      run();
      return (performance.now() - started) / 1000;
    }),
  );
}

/** Each gives its rate now, in flops or in bytes a second. */
export async function coreLimits() {
  const [rounds, bytes] = [2e7, 2 ** 29];
  const options = { optimizeLevel: 3, enable: ['simd'], runtime: 'stub', initialMemory: bytes / 2 ** 16 };
  const { binary, error } = await asc.compileString(source, options);
  if (error) throw error;
  const { arithmetic, read, memory } = (await WebAssembly.instantiate(binary)).instance.exports;
  new Float64Array(memory.buffer).fill(1);
  return {
    flops: () => (2 * lanes.length * rounds) / fastest(() => arithmetic(rounds, 1), 1),
    bytes: () => bytes / fastest(() => read(bytes, 1), 1),
  };
}
