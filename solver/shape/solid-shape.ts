/** The shape variables of a 3D body: lattices, and on a swept body the shapes of its outline. They add up. */
import type { Facet } from '../discretization/cells.ts';
import { InputError } from '../errors.ts';
import { liesOnAxis, type Outline } from '../geometry/outline.ts';
import { asColumn, matrix, multiply } from '../linalg/dense.ts';
import type { Arena } from '../linalg/heap.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Sweep } from '../mesh/sweep.ts';
import { BoundaryShape } from './boundary-shape.ts';
import { variableCount, type ShapeSettings } from './entry.ts';
import { FreeForm } from './free-form.ts';
import type { NodeMotion, Shape } from './shape.ts';
import { sweptMotion } from './swept-motion.ts';

export interface Body {
  readonly swept?: { readonly outline: Outline; readonly sweep: Sweep };
  /** The boundaries that slide wherever they are flat. */
  readonly symmetries: readonly string[];
  mesh(): Mesh;
  /** The same at `refine` 1. */
  unrefined(): Mesh;
}

/** Chosen on the unrefined mesh, unless that is too coarse for it. */
function latticeOn(body: Body, settings: ShapeSettings, index: number): FreeForm {
  const on = (mesh: Mesh): FreeForm =>
    new FreeForm(mesh, settings, body.symmetries, ['design', 'shape', index]);
  try {
    return on(body.unrefined());
  } catch (error) {
    if (error instanceof InputError) return on(body.mesh());
    throw error;
  }
}

function checkOutlineEntry({ swept }: Body, { kind, on }: ShapeSettings, index: number): void {
  const refuse = (key: string, message: string): never => {
    throw new InputError(message, ['design', 'shape', index, key]);
  };
  if (!swept)
    return refuse('kind', `A "${kind}" moves the curves of an outline, and a 3D mesh has none. Use "ffd".`);
  const { outline, sweep } = swept;
  const pieces = outline.pieces.filter(({ boundary }) => outline.boundaries[boundary] === on);
  if (pieces.length === 0 && sweep.ends?.some((name) => name === on))
    refuse('on', `This is an end face, and a "${kind}" moves a curve of the outline. Use "ffd".`);
  if (sweep.kind === 'revolve' && pieces.some(liesOnAxis))
    refuse(
      'on',
      'This boundary runs along the axis, which cannot move. Give the part to move a name of its own.',
    );
}

export class SolidShape implements Shape {
  readonly count: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly spans: Float64Array;
  readonly movedBoundaries: ReadonlySet<string>;
  readonly #body: Body;
  readonly #outline: BoundaryShape | undefined;
  /** The positions among all variables of those of the outline. */
  readonly #outlineVariables: number[] = [];
  readonly #lattices: { form: FreeForm; first: number }[] = [];

  constructor(body: Body, entries: readonly ShapeSettings[]) {
    const own: ShapeSettings[] = [];
    let count = 0;
    entries.forEach((settings, index) => {
      if (settings.kind === 'ffd') {
        this.#lattices.push({ form: latticeOn(body, settings, index), first: count });
      } else {
        checkOutlineEntry(body, settings, index);
        own.push({ ...settings, index });
        for (let j = 0; j < variableCount(settings); j++) this.#outlineVariables.push(count + j);
      }
      count += variableCount(settings);
    });
    this.count = count;
    this.#body = body;
    const outline = (this.#outline =
      body.swept && own.length > 0 ? new BoundaryShape(body.swept.outline, own) : undefined);
    [this.lower, this.upper, this.spans] = [outline?.lower, outline?.upper, outline?.spans].map((values) => {
      const all = new Float64Array(count);
      values?.forEach((value, j) => (all[this.#outlineVariables[j]] = value));
      return all;
    });
    for (const { form, first } of this.#lattices) {
      const [low, high] = form.settings.bounds ?? [-Infinity, Infinity];
      const end = first + variableCount(form.settings);
      this.lower.fill(low, first, end);
      this.upper.fill(high, first, end);
      this.spans.fill(Math.min((high - low) / 2 || Infinity, form.span), first, end);
    }
    this.movedBoundaries = new Set([
      ...(outline?.movedBoundaries ?? []),
      ...this.#lattices.flatMap(({ form }) => form.boundaries),
    ]);
  }

  /** The outline at a design. Undefined if a lattice has moved the body off a true sweep. */
  deformed(variables: Float64Array): Outline | undefined {
    if (variables.some((value, j) => value !== 0 && j < this.count && !this.#outlineVariables.includes(j)))
      return undefined;
    return this.#outline?.deformed(this.#ofOutline(variables)) ?? this.#body.swept?.outline;
  }

  /** A lattice acts on the body as written, so with one, a mesh of any other design must be the body's own, moved. */
  motion(arena: Arena, mesh: Mesh, facets: readonly Facet[], origin: Float64Array): NodeMotion {
    if (this.#lattices.length > 0 && origin.some((value) => value !== 0))
      return this.motion(arena, this.#body.mesh(), facets, new Float64Array(origin.length));
    const [outline, sweep, columns] = [this.#outline, this.#body.swept?.sweep, this.#outlineVariables];
    const swept = outline && sweep && sweptMotion(arena, mesh, sweep, outline, this.#ofOutline(origin));
    if (swept && this.#lattices.length === 0) return swept;

    const { count } = this;
    const modes = matrix(mesh.nodes.length, count, arena);
    for (const { form, first } of this.#lattices) {
      const { values, columns: width } = form.modes(mesh, facets);
      for (let row = 0; row < modes.rows; row++)
        modes.values.set(values.subarray(row * width, (row + 1) * width), row * count + first);
    }
    const rates = new Float64Array(modes.rows * columns.length);
    return {
      linear: swept?.linear ?? true,
      positions: (variables, target) => {
        if (swept) swept.positions(this.#ofOutline(variables), target);
        else target.set(mesh.nodes);
        multiply(modes, asColumn(variables), { into: asColumn(target), beta: 1 });
      },
      derivatives: (variables, target, stride) => {
        swept?.derivatives(this.#ofOutline(variables), rates, columns.length);
        for (let row = 0; row < modes.rows; row++) {
          for (let j = 0; j < count; j++) target[row * stride + j] = modes.values[row * count + j];
          for (let j = 0; j < columns.length; j++)
            target[row * stride + columns[j]] = rates[row * columns.length + j];
        }
      },
    };
  }

  #ofOutline(variables: Float64Array): Float64Array {
    return Float64Array.from(this.#outlineVariables, (j) => variables[j]);
  }
}
