/** A physics of each kind that solves on the geometry as it stands. */
import { firstConditions, firstFluid, inflow, isFarField } from '../../solver/case/first-conditions.ts';
import { firstField, held } from './equations.ts';
import { isAirfoil } from './names.ts';
import { boundariesWith, dimensionOf, ends, outerBoundaries, type Scene } from './scene.ts';

interface Recipe {
  keys: object;
  /** The conditions at the two ends. */
  driven: unknown[];
}

function recipeOf(kind: string, scene: Scene): Recipe {
  const [first, second] = ends(scene);
  const down = (size: number): number[] => [0, -size, 0].slice(0, dimensionOf(scene));
  switch (kind) {
    case 'incompressible': {
      const normal = first?.normal ?? [];
      return {
        keys: firstFluid(normal),
        driven: [{ velocity: inflow(first?.name ?? '', normal) }, 'outflow'],
      };
    }
    case 'compressible':
      return { keys: { mach: 0.3 }, driven: ['farfield', 'farfield'] };
    case 'heat':
      return {
        keys: { conductivity: 1, ...(!second && { source: 1 }) },
        driven: [{ temperature: 100 }, { temperature: 20 }],
      };
    case 'equations':
      return {
        keys: { fields: { u: firstField('u', dimensionOf(scene)) } },
        driven: [held(['u']), held(['u'])],
      };
    default:
      return {
        keys: { material: 'steel', ...(!second && { gravity: down(9.81) }) },
        driven: ['fixed', { force: down(100) }],
      };
  }
}

/** Planes of symmetry stay what they are. */
export function firstPhysicsOf(kind: string, whole: Scene): object {
  const mirrors = boundariesWith(whole, 'symmetry').map(({ name }) => name);
  const outer = outerBoundaries(whole).filter(({ name }) => !mirrors.includes(name));
  const scene = { ...whole, landmarks: whole.landmarks && { ...whole.landmarks, boundaries: outer } };
  const { keys, driven } = recipeOf(kind, scene);
  const isFlow = kind.endsWith('compressible');
  if (isFlow && isAirfoil(scene.value)) return { kind, ...keys };
  const chosen = isFlow && outer.some(({ name }) => isFarField(name)) ? [] : ends(scene);
  const boundaries = {
    ...firstConditions(kind, new Map(outer.map(({ name, normal }) => [name, normal]))),
    ...Object.fromEntries(chosen.flatMap((end, at) => (end ? [[end.name, driven[at]]] : []))),
    ...Object.fromEntries(mirrors.map((name) => [name, 'symmetry'])),
  };
  return { kind, ...keys, boundaries };
}
