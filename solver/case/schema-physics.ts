/** The `physics` of the case format. */
import { z } from 'zod';
import { elastic } from './schema-elastic.ts';
import { linearSolver, name, quantity } from './schema-values.ts';

const incompressible = z.strictObject({
  kind: z.literal('incompressible').meta({ title: 'Incompressible flow' }),
  density: quantity
    .optional()
    .meta({ title: 'Density', description: 'Needed unless the flow is Stokes flow.' }),
  viscosity: quantity.meta({ title: 'Dynamic viscosity' }),
  stokes: z.boolean().optional().meta({ title: 'Stokes flow', description: 'Leaves out inertia.' }),
  bodyForce: z.array(quantity).min(2).max(3).optional().meta({ title: 'Force per volume' }),
  boundaries: z
    .record(
      name,
      z.union([
        z.enum(['wall', 'symmetry', 'outflow']),
        z.strictObject({ velocity: z.array(quantity).min(2).max(3) }),
        z.strictObject({ pressure: quantity }),
      ]),
    )
    .optional()
    .meta({ title: 'Boundaries', description: 'An airfoil needs none.' }),
  otherwise: z.enum(['wall']).optional().meta({ title: 'Other boundaries' }),
  linearSolver,
});

const conductivity = quantity.meta({ title: 'Conductivity' });
const source = quantity.optional().meta({ title: 'Heat source', description: 'Power per volume.' });
const heat = z.strictObject({
  kind: z.literal('heat').meta({ title: 'Heat conduction' }),
  conductivity,
  source,
  regions: z
    .record(name, z.strictObject({ conductivity: conductivity.optional(), source }))
    .optional()
    .meta({ title: 'Values by region', description: 'These replace the values above in one region.' }),
  boundaries: z
    .record(
      name,
      z.union([
        z.enum(['insulated', 'symmetry']),
        z.strictObject({ temperature: quantity }),
        z.strictObject({ flux: quantity }),
        z.strictObject({ convection: z.strictObject({ h: quantity, ambient: quantity }) }),
      ]),
    )
    .meta({ title: 'Boundaries' }),
  otherwise: z.enum(['insulated']).optional().meta({ title: 'Other boundaries' }),
  linearSolver,
});

const compressible = z.strictObject({
  kind: z.literal('compressible').meta({ title: 'Compressible flow' }),
  mach: quantity.meta({ title: 'Mach number' }),
  alpha: quantity.optional().meta({ title: 'Incidence', description: 'In degrees; 0 if empty.' }),
  reynolds: quantity
    .optional()
    .meta({ title: 'Reynolds number', description: 'For unit length. Inviscid flow if empty.' }),
  turbulence: z.enum(['none', 'spalart-allmaras']).optional().meta({ title: 'Turbulence' }),
  order: z
    .int()
    .min(1)
    .max(3)
    .optional()
    .meta({ title: 'Order', description: 'Of the elements, from 1 to 3; 2 if empty.' }),
  gamma: z
    .number()
    .gt(1)
    .max(3)
    .optional()
    .meta({ title: 'Ratio of specific heats', description: '1.4 if empty.' }),
  prandtl: z.number().positive().optional().meta({ title: 'Prandtl number', description: '0.72 if empty.' }),
  linearSolver,
  boundaries: z
    .record(
      name,
      z.union([
        z.enum(['wall', 'symmetry', 'farfield', 'inlet', 'outlet']),
        z.strictObject({ totalPressure: quantity, totalTemperature: quantity.optional() }),
        z.strictObject({ pressure: quantity }),
        z.strictObject({ state: z.strictObject({ rho: quantity, u: quantity, v: quantity, p: quantity }) }),
      ]),
    )
    .optional()
    .meta({ title: 'Boundaries', description: 'An airfoil needs none.' }),
});

export const physics = z.discriminatedUnion('kind', [incompressible, compressible, heat, elastic]);
