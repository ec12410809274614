/** A case's compressible `physics`, as equations. */
import type { Parameter } from '../discretization/frame.ts';
import { InputError, type CasePath } from '../errors.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { GasBoundary } from '../physics/compressible/boundaries.ts';
import { coefficients, compressible } from '../physics/compressible/equations.ts';
import { stateOf, type Gas } from '../physics/compressible/gas.ts';
import { div, mul, one, variable } from '../symbolic/scalar.ts';
import type { Coefficients, Support } from './coefficients.ts';
import { boundaryMap, type Physics, type PhysicsSettings } from './physics-parts.ts';
import type { Case } from './schema.ts';

type Settings = PhysicsSettings<'compressible'>;

export const defaultOrder = 2;

function boundaryOf(
  given: NonNullable<Settings['boundaries']>[string],
  values: Coefficients,
  path: CasePath,
  support: Support,
): GasBoundary {
  if (given === 'inlet') return { kind: 'inlet', totalPressure: () => one, totalTemperature: () => one };
  if (given === 'outlet') return { kind: 'outlet', pressure: () => one };
  if (typeof given === 'string') return { kind: given };
  if ('pressure' in given)
    return {
      kind: 'outlet',
      pressure: values.scalar(given.pressure, [...path, 'pressure'], support, 'positive'),
    };
  if ('state' in given) {
    const [density, pressure, ...velocity] = (['rho', 'p', 'u', 'v'] as const).map((key, i) =>
      values.scalar(given.state[key], [...path, 'state', key], support, i < 2 ? 'positive' : 'finite'),
    );
    return { kind: 'state', density, velocity, pressure };
  }
  const [totalPressure, totalTemperature] = (['totalPressure', 'totalTemperature'] as const).map((key) =>
    values.scalar(given[key] ?? 1, [...path, key], support, 'positive'),
  );
  return { kind: 'inlet', totalPressure, totalTemperature };
}

export function gasFlow(
  settings: Settings,
  mesh: Mesh,
  values: Coefficients,
  order = settings.order ?? defaultOrder,
  { time, motion }: Pick<Case, 'time' | 'motion'> = {},
): Physics {
  const turbulent = settings.turbulence === 'spalart-allmaras';
  const { reynolds } = settings;
  if (turbulent && reynolds === undefined) {
    throw new InputError('A turbulence model needs a Reynolds number. Give "reynolds".', [
      'physics',
      'turbulence',
    ]);
  }
  const gas: Gas = {
    gamma: settings.gamma ?? 1.4,
    prandtl: settings.prandtl ?? 0.72,
    mach: values.steady(settings.mach, ['physics', 'mach'], 'positive'),
    alpha: mul(Math.PI / 180, values.steady(settings.alpha ?? 0, ['physics', 'alpha'])),
    viscosity:
      reynolds === undefined
        ? undefined
        : div(1, values.steady(reynolds, ['physics', 'reynolds'], 'positive')),
    turbulent,
  };
  const boundaries = boundaryMap(settings.boundaries ?? {}, mesh, (given, path, support): GasBoundary =>
    given === 'wall' && motion?.sliding?.includes(support.boundary)
      ? { kind: 'wall', rests: true }
      : boundaryOf(given, values, path, support),
  );
  const kinds = new Set(boundaries.values().map(({ kind }) => kind));
  if (turbulent && !kinds.has('wall')) {
    throw new InputError('The turbulence model needs a "wall" to measure distances from.', [
      'physics',
      'boundaries',
    ]);
  }
  const steady = !time || time.initial === 'steady';
  if (
    steady &&
    mesh.boundaries.length === boundaries.size &&
    kinds.isSubsetOf(new Set(['wall', 'symmetry']))
  ) {
    throw new InputError(
      'Nothing lets the flow in. Make a boundary a "farfield", or add an "inlet" and an "outlet".',
      ['physics', 'boundaries'],
    );
  }
  const resolution: Parameter = { symbol: variable(), varies: false, value: Math.max(1, order) };
  return {
    equations: compressible(gas, { order, resolution: resolution.symbol }, boundaries),
    parameters: [resolution],
    linear: false,
    // Constant elements have no gradients, and so nothing of a boundary layer.
    lowerOrder: order > (gas.viscosity ? 1 : 0) ? order - 1 : undefined,
    order,
    coefficients: (position, load) => coefficients(gas, position, load),
    conserved: ({ fields }) => stateOf(gas, fields).value.slice(0, 4),
    advice: gas.viscosity
      ? `The flow may have no steady state, as past stall or behind a blunt base${turbulent ? '' : ', or in laminar flow at this Reynolds number'}. Or it may need a finer mesh.`
      : 'The flow may have no steady state, as past a blunt body or at a high incidence. Or it may need a finer mesh.',
  };
}
