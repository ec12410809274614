/** How a mesh file is read. */
import { z } from 'zod';
import { positive } from './schema-values.ts';

export const meshFileKeys = {
  scale: positive.optional().meta({ title: 'Scale', description: 'Multiplies the coordinates in the file.' }),
  smooth: z.boolean().optional().meta({
    title: 'Smooth walls',
    description:
      'Rounds straight-sided walls between their sharp edges. If empty, for compressible flow and refined solids.',
  }),
  sharpAngle: positive.max(90).optional().meta({
    title: 'Sharp angle',
    description: 'A boundary that turns by more has an edge there. In degrees; 40 if empty.',
  }),
  merge: z.boolean().optional().meta({
    title: 'Merge nodes',
    description: 'Joins nodes that are at one place. If empty, only on faces that have no name.',
  }),
};
