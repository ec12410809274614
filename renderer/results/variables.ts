import type { Case } from '../../solver/case/schema.ts';

export interface Variable {
  name: string;
  value: number;
  bounds?: [number, number];
}

type Description = Omit<Variable, 'value'>;

function coefficientsOf({ design }: Case): Description[] {
  return (design?.shape ?? []).flatMap(({ kind, on, count, direction, bounds }) => {
    const parts = kind === 'cst' ? ['upper', 'lower'] : [[on].flat().join('+')];
    return (direction === 'xy' || direction === 'xyz' ? [...direction] : ['']).flatMap((axis) =>
      parts.flatMap((part) =>
        Array.from({ length: count / parts.length }, (_, at) => ({
          name: `${part} ${axis}${at + 1}`,
          bounds,
        })),
      ),
    );
  });
}

/** An operating point that gives a varied parameter a value has its own variable; the others share one. */
function variedOf({ design, parameters, points = {} }: Case): Description[] {
  const rangeOf = (given: NonNullable<typeof parameters>[string] | undefined): Variable['bounds'] =>
    typeof given === 'object' ? given.range : undefined;
  return (design?.vary ?? []).flatMap((name) => {
    const shared = { name, bounds: rangeOf(parameters?.[name]) };
    const each = Object.entries(points).map(([point, { parameters: own = {} }]) =>
      Object.hasOwn(own, name)
        ? { name: `${point}.${name}`, bounds: rangeOf(own[name]) ?? shared.bounds }
        : shared,
    );
    return each.length > 0 ? [...new Set(each)] : [shared];
  });
}

/** Shapes come first, in the order of the case, and then the parameters that vary. */
export function nameVariables(settings: Case, values: number[]): Variable[] {
  const described = [...coefficientsOf(settings), ...variedOf(settings)];
  return values.map((value, position) => ({ ...described[position], value }));
}
