/** The `elastic` physics of the case format. */
import { z } from 'zod';
import { expression, identifier, linearSolver, name, quantity, vector } from './schema-values.ts';

export const materialNames = [
  'steel',
  'stainless-steel',
  'cast-iron',
  'aluminium',
  'titanium',
  'copper',
  'brass',
  'concrete',
  'glass',
  'abs',
  'nylon',
  'pla',
] as const;

const components = z.array(quantity).min(2).max(3);
const materialKeys = {
  material: z
    .enum(materialNames)
    .optional()
    .meta({ title: 'Material', description: 'Typical values, in the units that go with the length unit.' }),
  young: quantity.optional().meta({ title: "Young's modulus", description: "The material's if empty." }),
  poisson: quantity.optional().meta({ title: "Poisson's ratio", description: "The material's if empty." }),
  density: quantity.optional().meta({ title: 'Density', description: 'For mass, gravity and modes.' }),
  thickness: quantity.optional().meta({ title: 'Thickness', description: 'Of a planar part; 1 if empty.' }),
};

const displacement = z
  .array(z.union([quantity, z.null()]))
  .min(2)
  .max(3)
  .meta({ title: 'Displacement', description: 'An empty (null) component is free.' });
const force = components.meta({ title: 'Force', description: 'The total, spread evenly.' });
const moment = z
  .union([quantity, z.array(quantity).length(3)])
  .meta({ title: 'Moment', description: 'The total; a single number turns about z.' });
const through = vector
  .optional()
  .meta({ title: 'Through', description: "A point on the force's line of action; the centroid if empty." });

const boundaries = z.record(
  name,
  z.union([
    z.enum(['free', 'fixed', 'symmetry']),
    z.strictObject({ traction: components }),
    z.strictObject({ pressure: quantity }),
    z.strictObject({ displacement }),
    z.strictObject({ force, moment: moment.optional(), through }),
    z.strictObject({ moment }),
  ]),
);

const placeKeys = {
  on: z
    .union([name, z.array(name).min(1).max(3)])
    .optional()
    .meta({
      title: 'On',
      description: 'A boundary, or a named edge or point. A list means where they meet.',
    }),
  at: vector.optional().meta({ title: 'At', description: 'The vertex nearest to this point.' }),
  where: expression
    .optional()
    .meta({ title: 'Where', description: 'Comparisons, such as z == 5 and x <= 20.' }),
};
const support = z.strictObject({
  ...placeKeys,
  displacement: displacement.optional().meta({
    title: 'Displacement',
    description: 'An empty (null) component is free. If none is given, all are held.',
  }),
});
const load = z.strictObject({
  ...placeKeys,
  force: force.optional(),
  moment: moment.optional(),
  through,
  traction: components.optional().meta({ title: 'Traction', description: 'Force per area.' }),
  pressure: quantity.optional().meta({ title: 'Pressure' }),
});

const loadingKeys = {
  gravity: components.optional().meta({ title: 'Gravity', description: 'An acceleration.' }),
  bodyForce: components.optional().meta({ title: 'Force per volume' }),
  boundaries: boundaries.optional().meta({ title: 'Boundaries' }),
  supports: z
    .record(name, support)
    .optional()
    .meta({ title: 'Supports', description: 'On points, edges or parts of faces.' }),
  loads: z
    .record(name, load)
    .optional()
    .meta({ title: 'Loads', description: 'On points, edges or parts of faces.' }),
};

export const elastic = z.strictObject({
  kind: z.literal('elastic').meta({ title: 'Elastic solid' }),
  ...materialKeys,
  plane: z
    .enum(['strain', 'stress'])
    .optional()
    .meta({ title: 'Plane', description: 'If empty, stress for a part with a thickness, or else strain.' }),
  model: z.enum(['linear', 'st-venant-kirchhoff', 'neo-hookean']).optional().meta({ title: 'Model' }),
  regions: z
    .record(name, z.strictObject(materialKeys))
    .optional()
    .meta({ title: 'Values by region', description: 'These replace the values above in one region.' }),
  ...loadingKeys,
  otherwise: z.enum(['free']).optional().meta({ title: 'Other boundaries' }),
  loadCases: z
    .record(
      identifier,
      z.strictObject({
        weight: z.number().min(0).optional().meta({ title: 'Weight', description: '1 if empty.' }),
        ...loadingKeys,
      }),
    )
    .optional()
    .meta({ title: 'Load cases', description: 'Each adds to the entries above, or replaces them by name.' }),
  modes: z.int().min(1).max(40).optional().meta({
    title: 'Modes',
    description: 'How many natural frequencies to find: frequency1, frequency2, ...',
  }),
  linearSolver,
});

export type ElasticSettings = z.infer<typeof elastic>;
export type PlaceSettings = Pick<z.infer<typeof support>, keyof typeof placeKeys>;
export type LoadSettings = z.infer<typeof load>;
export type MaterialKey = keyof typeof materialKeys;
