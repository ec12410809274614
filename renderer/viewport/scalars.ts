import type { NodalField } from '../../solver/mesh/mesh.ts';
import { inWords } from '../text/words.ts';

/** One number for each node. It is worked out only when it is shown. */
export interface Scalar {
  title: string;
  field: NodalField;
  values(): Float64Array;
}

/** Fields of a solid, whose names are those of expressions. */
const spellings: [RegExp, string][] = [
  [/^vonMises$/, 'Von Mises stress'],
  [/^s([xyz]{2})$/, 'Stress $1'],
  [/^s([123])$/, 'Principal stress $1'],
  [/^mode(\d+)$/, 'Mode $1'],
];

function spell(name: string): string {
  const spelling = spellings.find(([pattern]) => pattern.test(name));
  return spelling ? name.replace(...spelling) : inWords(name);
}

function perNode({ components, values }: NodalField, pick: (first: number) => number): Float64Array {
  return new Float64Array(values.length / components).map((_, node) => pick(node * components));
}

export function magnitude({ components, values }: NodalField, first: number): number {
  let squares = 0;
  for (let at = first; at < first + components; at++) squares += values[at] ** 2;
  return Math.sqrt(squares);
}

/** A vector field gives its magnitude and, but for a mode, its components. One that lies only on walls gives none. */
export function scalarsOf(fields: NodalField[]): Scalar[] {
  return fields.flatMap((field): Scalar[] => {
    if (field.wallsOnly) return [];
    const [own, point] = field.name.split('.').reverse();
    const name = point === undefined ? spell(own) : `${point}: ${spell(own)}`;
    const lengths = (): Float64Array => perNode(field, (first) => magnitude(field, first));
    if (field.deforms === 'mode') return [{ title: name, field, values: lengths }];
    if (field.components === 1) return [{ title: name, field, values: () => field.values }];
    const components = Array.from({ length: field.components }, (_, component): Scalar => ({
      title: `${name} ${field.components <= 3 ? 'xyz'[component] : component + 1}`,
      field,
      values: () => perNode(field, (first) => field.values[first + component]),
    }));
    return [{ title: `${name} magnitude`, field, values: lengths }, ...components];
  });
}

/** The field that moves the body while `shown` colours it: itself, or the displacement under the same load. */
export function deformationOf(fields: NodalField[], shown?: NodalField): NodalField | undefined {
  if (shown?.deforms) return shown;
  const owner = (name = ''): string => name.slice(0, name.lastIndexOf('.') + 1);
  return fields.find(({ name, deforms }) => deforms === 'displacement' && owner(name) === owner(shown?.name));
}
