/** The design at the inputs of a trained model, as an export describes it. */
import { startingShape, withStartingParameters } from '../../solver/case/start.ts';
import type { Case } from '../../solver/case/schema.ts';
import type { DesignPoint } from '../../solver/case/stored-design.ts';
import { variableCount } from '../../solver/shape/entry.ts';
import type { ModelInput } from './api.ts';

/** Only its shape and its parameters bear on the geometry, so the rest of its design is left out. */
export function predictedDesign(
  trained: Case,
  inputs: readonly ModelInput[],
  point: readonly number[],
): DesignPoint {
  const given = new Map(inputs.map(({ name }, position) => [name, point[position]]));
  const set = (parameters: Case['parameters'] = {}, prefix = ''): Case['parameters'] =>
    Object.fromEntries(
      Object.entries(parameters).map(([name, old]) => [name, given.get(prefix + name) ?? old]),
    );
  const [settings, start] = [withStartingParameters(trained), startingShape(trained)];
  const points = Object.entries(settings.points ?? {}).map(
    ([name, own]) => [name, { ...own, parameters: set(own.parameters, `${name}.`) }] as const,
  );
  const { shape } = settings.design ?? {};
  const length = (shape ?? []).reduce((count, entry) => count + variableCount(entry), 0);
  return {
    case: {
      ...settings,
      parameters: set(settings.parameters),
      points: Object.fromEntries(points),
      time: undefined,
      design: { shape },
    },
    variables: Array.from({ length }, (_, at) => given.get(`variable ${at + 1}`) ?? start?.[at] ?? 0),
  };
}
