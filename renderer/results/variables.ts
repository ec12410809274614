import type { Case } from '../../solver/case/schema.ts';

export interface Variable {
  name: string;
  value: number;
  bounds?: [number, number];
}

/** Shapes come first, in the order of the case, and then the parameters that vary. */
export function nameVariables({ design, parameters }: Case, values: number[]): Variable[] {
  const coefficients = (design?.shape ?? []).flatMap(({ on, count, direction, bounds }) =>
    (direction === 'xy' ? ['x', 'y'] : ['']).flatMap((axis) =>
      Array.from({ length: count }, (_, position) => ({ name: `${on} ${axis}${position + 1}`, bounds })),
    ),
  );
  const varied = (design?.vary ?? []).map((name) => {
    const parameter = parameters?.[name];
    return { name, bounds: typeof parameter === 'object' ? parameter.range : undefined };
  });
  const described = [...coefficients, ...varied];
  return values.map((value, position) => ({ ...described[position], value }));
}
