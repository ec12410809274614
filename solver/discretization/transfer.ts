/** Carries a solution from one mesh to another, as a first guess there. */
import { Locator } from '../mesh/locate.ts';
import { range, shapeEvaluator } from './simplex.ts';
import type { Space } from './space.ts';

/** The unknowns of `target` that interpolate `values` of `source`, whose nodes stand where `values` say. */
export function transferState(source: Space, values: Float64Array, target: Space): Float64Array {
  const { dimension, nodes } = target.mesh;
  const locator = new Locator(source.mesh, values.slice(source.coordinateStart, source.parameterStart));
  const fields = source.fields.map(({ name, components, order }) => {
    const shapes = shapeEvaluator(dimension, order, 0);
    return {
      shapes,
      weights: shapes(new Float64Array(dimension)),
      components: range(components).map((k) => ({
        from: source.lookUp(source.positions(name, k)),
        to: target.positions(name, k),
      })),
    };
  });

  const state = new Float64Array(target.unknowns);
  for (let unknown = 0; unknown < target.unknowns; unknown++) {
    const node = target.nodeOf[unknown];
    if (unknown > 0 && node === target.nodeOf[unknown - 1]) continue;
    const { element, reference } = locator.locate(nodes.subarray(node * dimension, (node + 1) * dimension));
    for (const { shapes, weights, components } of fields) {
      if (node >= components[0].to.length) continue;
      shapes(reference, weights);
      for (const { from, to } of components) {
        if (to[node] >= target.unknowns) continue;
        for (let j = 0; j < weights.length; j++) state[to[node]] += weights[j] * values[from(element, j)];
      }
    }
  }
  return state;
}
