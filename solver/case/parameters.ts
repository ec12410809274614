/** A case's parameters, and the names that its expressions may use. */
import type { Parameter } from '../discretization/frame.ts';
import { InputError, type CasePath } from '../errors.ts';
import { unknownName } from '../suggest.ts';
import { extendScope, type Scope } from '../symbolic/parse.ts';
import { variable, zero, type Scalar } from '../symbolic/scalar.ts';
import type { Vector } from '../symbolic/tensor.ts';
import type { Case } from './schema.ts';

export interface NamedParameter extends Parameter {
  readonly name: string;
  readonly range?: readonly [number, number];
}

export class Parameters {
  readonly all: readonly NamedParameter[];
  /** In the order of the design variables, where they follow the shape's. */
  readonly varied: readonly NamedParameter[];
  readonly scope: Scope;

  constructor(settings: Case['parameters'], vary: readonly string[]) {
    this.all = Object.entries(settings ?? {}).map(([name, given]) => ({
      name,
      symbol: variable(),
      varies: vary.includes(name),
      ...(typeof given === 'number' ? { value: given } : given),
    }));
    this.scope = extendScope(
      undefined,
      this.all.map(({ name, symbol }) => [name, symbol]),
    );
    this.varied = vary.map((name, i) => {
      const path = ['design', 'vary', i];
      const parameter = this.all.find((each) => each.name === name);
      if (!parameter) throw new InputError(unknownName('parameter', name, this.scope.names), path);
      if (vary.indexOf(name) < i) throw new InputError(`"${name}" is listed twice. Remove one.`, path);
      const { value, range: [low, high] = [-Infinity, Infinity] } = parameter;
      if (value < low || value > high) {
        const message = `"${name}" starts at ${value}, outside its range of ${low} to ${high}. Change either.`;
        throw new InputError(message, ['parameters', name]);
      }
      return parameter;
    });
  }

  /** The value of each of `all` at a design. */
  valuesAt(variables: Float64Array): number[] {
    const first = variables.length - this.varied.length;
    return this.all.map((each) => (each.varies ? variables[first + this.varied.indexOf(each)] : each.value));
  }

  /** The names at a point. A parameter may take the name of something that is zero here, such as z in a plane. */
  scopeAt([x, y, z]: Vector, path: CasePath, quantities: Record<string, Scalar> = {}): Scope {
    const local = extendScope(undefined, Object.entries({ ...quantities, x, y, z, t: zero }));
    return {
      names: [...local.names, ...this.scope.names],
      resolve: (name) => {
        const [own, parameter] = [local.resolve(name), this.scope.resolve(name)];
        if (own && own !== zero && parameter) {
          throw new InputError(
            `"${name}" is both a parameter and a field or coordinate. Rename the parameter.`,
            path,
          );
        }
        return parameter ?? own;
      },
    };
  }
}
