/** Settings that mean nothing in the case as it stands. The forms leave them out, unless they have a value. */
import type { CasePath } from '../../solver/errors.ts';
import { dimensionOf, physicsOf, type Scene } from './scene.ts';
import { valueAt } from './values.ts';

export function isMoot(scene: Scene, path: CasePath): boolean {
  const lacks = (...keys: string[]): boolean => valueAt(scene.value, keys) === undefined;
  const beside = (key: string): unknown => valueAt(scene.value, path.with(-1, key));
  if (valueAt(scene.value, path) !== undefined) return false;
  switch (`${path[0]} ${path.at(-1)}`) {
    case 'physics thickness':
      return dimensionOf(scene) === 3;
    case 'design shape':
      return dimensionOf(scene) === 1;
    case 'design count':
      return beside('basis') === 'nodes';
    case 'design order':
      return beside('basis') === 'spline';
    case 'physics capacity':
    case 'physics damping':
    case 'design times':
    case 'design static':
      return lacks('time');
    case 'motion motion':
      return lacks('time') || physicsOf(scene) === 'elastic';
    case 'motion flipBelow':
      return beside('spread') !== 'springs';
    case 'motion radii':
      return !beside('on') || (valueAt(scene.value, ['motion', 'spread']) ?? 'quintic') !== 'quintic';
    case 'time theta':
      return beside('scheme') !== 'theta';
    case 'reduction variables':
      return lacks('design', 'shape') && lacks('design', 'fields');
    default:
      return false;
  }
}
