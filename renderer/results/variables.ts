import type { Case } from '../../solver/case/schema.ts';

export interface Variable {
  name: string;
  value: number;
  bounds?: [number, number];
  /** Whether it is a coefficient of a design field. There may be too many of those to list. */
  ofField?: boolean;
}

type Description = Omit<Variable, 'value'>;

export function coefficientsOf({ design }: Case): Description[] {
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
export function variedOf({ design, parameters, points = {} }: Case): Description[] {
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

/** Shapes come first, in the order of the case, then any coefficients of fields, and the parameters that vary. */
export function nameVariables(settings: Case, values: number[]): Variable[] {
  const [shapes, varied] = [coefficientsOf(settings), variedOf(settings)];
  const name = Object.keys(settings.design?.fields ?? {}).join('+');
  const fields = Array.from(
    { length: name ? values.length - shapes.length - varied.length : 0 },
    (_, at) => ({
      name: `${name} ${at + 1}`,
      ofField: true,
    }),
  );
  const described = [...shapes, ...fields, ...varied];
  return values.map((value, position) => ({ ...described[position], value }));
}
