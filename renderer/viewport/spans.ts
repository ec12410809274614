/** The range of a field over a series of designs: the frames of a run, or the predictions of a model. It only grows. */
import type { NodalField } from '../../solver/mesh/mesh.ts';
import { extentOf, joined, type Extent } from './colour-scale.ts';
import { scalarsOf, type Scalar } from './scalars.ts';

export class Spans {
  readonly #known = new Map<string, { extent?: Extent; seen: WeakSet<Float64Array> }>();

  /** Over these designs and all that were given before. */
  over({ field, title }: Scalar, designs: { fields?: NodalField[] }[], robust: boolean): Extent | undefined {
    const key = `${robust} ${title}`;
    const span = this.#known.get(key) ?? { seen: new WeakSet() };
    this.#known.set(key, span);
    for (const { fields } of designs) {
      const values = fields?.find(({ name }) => name === field.name)?.values;
      if (!values || span.seen.has(values)) continue;
      span.seen.add(values);
      const scalar = scalarsOf([{ ...field, values }]).find((each) => each.title === title);
      const extent = scalar && extentOf(scalar.values(), robust);
      if (extent) span.extent = joined([extent, span.extent ?? extent]);
    }
    return span.extent;
  }
}
