import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import { Arena } from '../../solver/linalg/heap.ts';
import { derivatives, gradient } from '../../solver/symbolic/derivative.ts';
import { evaluator } from '../../solver/symbolic/evaluate.ts';
import { compileKernel, kernelOf } from '../../solver/symbolic/kernel.ts';
import { extendScope, parseComparison, parseExpression } from '../../solver/symbolic/parse.ts';
import { schedule, variable } from '../../solver/symbolic/scalar.ts';

const [x, y] = [variable(), variable()];
const scope = extendScope(undefined, Object.entries({ x, y }));
const parse = (text) => parseExpression(text, scope, ['here']);
const valueOf = (text, at = [2, 3]) => evaluator([parse(text)], [x, y])(at)[0];

/** Random expressions that are smooth everywhere, each with the same function in JavaScript. */
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 5, depthSize: 'large' },
    fc.constantFrom(['x', (a) => a], ['y', (_, b) => b], ['1.5', () => 1.5], ['0', () => 0], ['1', () => 1]),
    fc
      .tuple(
        fc.constantFrom(
          ['(#+#)', (a, b) => a + b],
          ['(#-#)', (a, b) => a - b],
          ['(#*#)', (a, b) => a * b],
          ['(#/(2+sin(#)))', (a, b) => a / (2 + Math.sin(b))],
          ['((2+cos(#))^tanh(#))', (a, b) => (2 + Math.cos(a)) ** Math.tanh(b)],
          ['atan2(#, 1+#^2)', (a, b) => Math.atan2(a, 1 + b * b)],
          [
            '(sqrt(1+#^2)-log(1+exp(sin(#))))',
            (a, b) => Math.sqrt(1 + a * a) - Math.log(1 + Math.exp(Math.sin(b))),
          ],
          [
            '(asin(sin(#)/2)*-acos(cos(#)/2))',
            (a, b) => Math.asin(Math.sin(a) / 2) * -Math.acos(Math.cos(b) / 2),
          ],
          [
            '(sinh(atan(#))+cosh(tan(sin(#))))',
            (a, b) => Math.sinh(Math.atan(a)) + Math.cosh(Math.tan(Math.sin(b))),
          ],
          ['((1+#^2)^-1.5*abs(2+sin(#)))', (a, b) => (1 + a * a) ** -1.5 * (2 + Math.sin(b))],
          ['(max(sin(#), -2)+min(3, cos(#)))', (a, b) => Math.sin(a) + Math.cos(b)],
        ),
        tie('expression'),
        tie('expression'),
      )
      .map(([[form, f], [left, g], [right, h]]) => [
        form.replace('#', left).replace('#', right),
        (a, b) => f(g(a, b), h(a, b)),
      ]),
  ),
}));

describe('expressions', () => {
  it.each([
    ['-x^2', -4],
    ['2^3^2', 512],
    ['2^-x', 0.25],
    ['x - y - 1', -2],
    ['12 / x / y', 2],
    ['x ** y', 8],
    ['1e-1 + .5 + 2.', 2.6],
    ['cos(pi) * -(-y)', -3],
    ['hypot(y, 2 * x) + ceil(x / y) + floor(y / x) + sign(x - y)', 6],
    ['log10(1000) + ln(exp(x))', 5],
  ])('reads %s', (text, value) => expect(valueOf(text)).toBeCloseTo(value, 12));

  it.each([
    ['x +', /character 4.*expression ends/],
    ['2 x', /character 3.*operator/],
    ['(x', /Expected "\)"/],
    ['sqr(x)', /Did you mean "sqrt"/],
    ['constructor', /no name "constructor"/],
    ['process.exit(1)', /no function "process.exit"/],
    ['atan2(x)', /takes 2 arguments, not 1/],
    ['x / (y - y)', /divides by zero/],
    ['x * sqrt(-1)', /character 5.*not a finite number/],
    ['initial(x)', /objective or a constraint/],
    ['('.repeat(5000), /nesting/],
  ])('refuses %s', (text, message) => expect(() => parse(text)).toThrow(message));

  it('reads comparisons, and only those', () => {
    expect(parseComparison('x >= y', scope, [])).toEqual({ left: x, relation: '>=', right: y });
    expect(() => parseComparison('x < y', scope, [])).toThrow(/<=, >= or ==/);
  });

  it('gives a value or an input error for any text', () => {
    const token = fc.constantFrom(...'xy()+-*/^,.1e =<é\0', 'sin(', 'max(', 'pi', '1e999');
    fc.assert(
      fc.property(fc.array(token, { maxLength: 12 }), (tokens) => {
        try {
          return parse(tokens.join('')).id >= 0;
        } catch (error) {
          return error instanceof InputError && error.path[0] === 'here';
        }
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('compiles to kernels that give the value and both kinds of derivative', () => {
    const points = [0.3, -0.8, 1.1, 0.05, -0.4, 0.9, 0.2, -1.2];
    fc.assert(
      fc.property(expression, ([text, f]) => {
        using arena = new Arena();
        const scalar = parse(text);
        const outputs = [scalar, ...gradient(scalar, [x, y]), ...derivatives([scalar], [x, y]).flat()];
        const results = arena.f64(4 * outputs.length);
        kernelOf(compileKernel(outputs, [x, y]))(arena.copyF64(points).byteOffset, results.byteOffset, 32);
        for (let i = 0; i < 4; i++) {
          const [a, b, h] = [points[i], points[4 + i], 1e-6];
          const slopes = [(f(a + h, b) - f(a - h, b)) / (2 * h), (f(a, b + h) - f(a, b - h)) / (2 * h)];
          expect(results[i]).toBeCloseTo(f(a, b), 10);
          [...slopes, ...slopes].forEach((slope, k) =>
            expect(results[4 * (k + 1) + i]).toBeCloseTo(slope, 5),
          );
        }
      }),
      { seed: 2, numRuns: 150 },
    );
  });

  it('compiles the Hessian of the longest expression, beyond the locals that a function may have', () => {
    const names = [...'abcdefghijkl'];
    const inputs = names.map(variable);
    const nest = (k) =>
      Array.from({ length: 130 }).reduce((inner, _, i) => `sin(${names[(i * i + k) % 11]}+${inner})`, 'l');
    const text = Array.from({ length: 10 }, (_, k) => nest(k)).join('+');
    const scalar = parseExpression(
      text,
      extendScope(
        undefined,
        names.map((name, i) => [name, inputs[i]]),
      ),
      [],
    );
    const outputs = derivatives(gradient(scalar, inputs), inputs).flat();
    expect(schedule(outputs).length).toBeGreaterThan(50_000);

    using arena = new Arena();
    const at = (point) => names.map((_, k) => 0.1 * Math.sin(k + point));
    const points = arena.copyF64(names.flatMap((_, k) => [0, 1, 2, 3].map((point) => at(point)[k])));
    const results = arena.f64(4 * outputs.length);
    kernelOf(compileKernel(outputs, inputs))(points.byteOffset, results.byteOffset, 32);
    expect(results.filter((_, i) => i % 4 === 3)).toEqual(evaluator(outputs, inputs)(at(3)));
  });

  it('reads names with combining marks', () => {
    const names = ['débit'.normalize('NFD'), 'गर्मी'];
    const marked = extendScope(
      undefined,
      names.map((name) => [name, x]),
    );
    expect(evaluator([parseExpression(names.join('*'), marked, [])], [x])([3])[0]).toBe(9);
  });

  it('refuses a nesting that is too deep only through the names it uses', () => {
    const chained = {
      names: [],
      resolve: (name) => parseExpression(`${'('.repeat(190)}${name}_${')'.repeat(190)}`, chained, [name]),
    };
    expect(() => chained.resolve('a')).toThrow(/deeper than 600/);
    expect(valueOf('x')).toBe(2);
  });
});
