/** `design.start`: the design that a case begins from, in the variables of its geometry as written. */
import { InputError } from '../errors.ts';
import { variableCount } from '../shape/entry.ts';
import { parametersOf } from './parameters.ts';
import type { Case } from './schema.ts';

export const shapeCount = ({ design }: Case): number =>
  (design?.shape ?? []).reduce((count, entry) => count + variableCount(entry), 0);

/**
 * All the variables, with the clock of a case in time. Undefined if the case starts as it is written. Only a mesh
 * tells how many `coefficients` the fields have; without that, they are what is left over.
 */
export function givenStart(settings: Case, coefficients?: number): Float64Array | undefined {
  const { start, vary = [], fields = {} } = settings.design ?? {};
  if (!start?.length) return undefined;
  const clock = parametersOf(settings, [], 0).varied.map(({ value }) => value);
  const [shapes, varied] = [
    shapeCount(settings),
    parametersOf(settings, vary, 0).varied.length - clock.length,
  ];
  const left = Object.keys(fields).length > 0 ? Math.max(0, start.length - shapes - varied) : 0;
  const count = shapes + (coefficients ?? left) + varied;
  if (start.length === count) return Float64Array.from([...start, ...clock]);
  throw new InputError(
    `The design has ${count} variables${varied > 0 ? `, the last ${varied} of them parameters` : ''}, but "start" has ${start.length}. Give as many, or remove it to start from the geometry as written.`,
    ['design', 'start'],
  );
}

/** Undefined if the shape starts as it is written. */
export function startingShape(settings: Case): Float64Array | undefined {
  const coefficients = givenStart(settings)?.subarray(0, shapeCount(settings));
  return coefficients?.some((value) => value !== 0) ? coefficients : undefined;
}

/** The same design for a job in which nothing varies: its parameters have the values that they start with. */
export function withStartingParameters(settings: Case): Case {
  const start = givenStart(settings);
  const { vary = [], ...design } = settings.design ?? {};
  if (!start || vary.length === 0) return settings;
  const first = start.length - parametersOf(settings, vary, 0).varied.length;
  const { each } = parametersOf(settings, vary, first);
  const [shared, points] = [{ ...settings.parameters }, structuredClone(settings.points)];
  const owners = Object.values(points ?? {});
  each.forEach(({ all }, point) => {
    const own = owners.at(point)?.parameters ?? {};
    for (const { name, variable } of all)
      if (variable !== undefined && vary.includes(name))
        (Object.hasOwn(own, name) ? own : shared)[name] = start[variable];
  });
  return {
    ...settings,
    parameters: shared,
    points,
    design: { ...design, start: [...start.slice(0, first)] },
  };
}

/** The start within its bounds, which it may miss by rounding only. */
export function boundedStart(start: Float64Array, lower: Float64Array, upper: Float64Array): Float64Array {
  return start.map((value, i) => {
    const bounded = Math.min(Math.max(value, lower[i]), upper[i]);
    if (Math.abs(bounded - value) <= 1e-9 * Math.abs(value)) return bounded;
    throw new InputError(
      `Variable ${i + 1} starts at ${value}, outside its bounds of ${lower[i]} to ${upper[i]}. Change either.`,
      ['design', 'start', i],
    );
  });
}
