/** The physics that the user writes: fluxes and sources as expressions. */
import { z } from 'zod';
import { about, identifier, name, quantity, rare, words } from './schema-values.ts';

export const mostFields = 12;

const field = z.strictObject({
  flux: z
    .array(quantity)
    .min(1)
    .max(3)
    .optional()
    .meta(
      about('Flux', 'One entry for each axis. u_x, u_y and u_z are the derivatives of a field u.', {
        absent: 'none',
      }),
    ),
  source: quantity
    .optional()
    .meta(about('Source', 'It may use the fields and their derivatives.', { default: 0 })),
  mass: quantity.optional().meta(
    about('Mass', 'What changes in time. With 0 the equation is a constraint.', {
      absent: 'the field itself',
      ...rare,
    }),
  ),
  order: z
    .int()
    .min(1)
    .max(2)
    .optional()
    .meta(about('Order', 'Of the elements, 1 or 2.', { default: 2, ...rare })),
  over: z
    .array(name)
    .min(1)
    .optional()
    .meta(about('Over', 'The regions in which the field exists.', { absent: 'all regions', ...rare })),
  integral: quantity
    .optional()
    .meta(about('Integral', 'Holds the integral of the field, where no condition sets its level.', rare)),
  guess: quantity.optional().meta(
    about('First guess', 'Where the solve of nonlinear equations starts.', {
      absent: 'the mean of its boundary values',
      ...rare,
    }),
  ),
});

const natural = words({
  closed: 'Nothing passes.',
  symmetry: 'Nothing passes, as on a mirror plane.',
  outflow: 'The flux passes as it would with no gradients.',
});
const condition = z.union([
  natural,
  z.strictObject({ value: quantity.meta(about('Value', 'The field is held at it.', { examples: [0] })) }),
  z.strictObject({
    flux: quantity.meta(
      about('Flux', 'Out of the body. It may use the fields and the normal nx, ny, nz.', { examples: [0] }),
    ),
  }),
]);
const definitions = z.record(identifier, quantity);

export const equations = z.strictObject({
  kind: z
    .literal('equations')
    .meta(about('Equations', 'Your own, each in the form d(mass)/dt + div(flux) = source.')),
  fields: z
    .record(identifier, field)
    .refine((all) => Object.keys(all).length > 0, 'Give at least one field')
    .refine((all) => Object.keys(all).length <= mostFields, `Give at most ${mostFields} fields`)
    .meta(about('Fields', 'The unknowns, each with its equation d(mass)/dt + div(flux) = source.')),
  define: definitions
    .optional()
    .meta(
      about('Definitions', 'Named expressions for the equations and outputs. Each may use earlier ones.'),
    ),
  regions: z
    .record(name, definitions)
    .optional()
    .meta(about('Values by region', 'These replace definitions in one region.', rare)),
  boundaries: z
    .record(name, z.union([natural, z.record(identifier, condition)]))
    .optional()
    .meta(about('Boundaries', 'A condition for each field that has a flux, or one word for all.')),
  otherwise: condition.optional().meta(
    about('Other boundaries', 'The condition of every field on an outer boundary where it has none.', {
      absent: 'Each needs its own',
    }),
  ),
  stabilization: words({
    none: "Galerkin's method, for equations in which diffusion is resolved.",
    jumps: 'Damps the jumps of gradients between elements, and keeps the accuracy.',
    upwind: 'Adds the diffusion of a first-order upwind scheme, for shocks.',
  })
    .optional()
    .meta(
      about('Stabilization', 'For equations in which convection dominates.', {
        absent: 'jumps if nothing diffuses, else none',
        ...rare,
      }),
    ),
});
