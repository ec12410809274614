/** A case's geometry with its shape variables: what can be meshed at any design. */
import { InputError } from '../errors.ts';
import { buildOutline, type Outline } from '../geometry/outline.ts';
import type { Point } from '../geometry/point.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { meshOutline } from '../mesh/mesher.ts';
import { BoundaryShape } from '../shape/boundary-shape.ts';
import type { Case } from './schema.ts';

/** What the flow asks of an airfoil's mesh. */
export interface FlowHints {
  /** Absent for inviscid flow. */
  readonly reynolds?: number;
  readonly turbulent: boolean;
  /** The greatest, and the mean incidence in degrees, over the operating points. */
  readonly mach: number;
  readonly alpha: number;
  /** Of the elements. */
  readonly order: number;
}

export class CaseGeometry {
  readonly axisymmetric: boolean;
  /** A point in each region. */
  readonly regionPoints: readonly Point[];
  readonly #case: Case;
  readonly #outline: Outline;
  #shape?: BoundaryShape;

  constructor(settings: Case, _flow: FlowHints, _notice: (message: string) => void) {
    const { geometry } = settings;
    if (geometry.kind !== 'outline') throw new InputError('Not yet');
    this.#case = settings;
    this.#outline = buildOutline(geometry);
    this.axisymmetric = geometry.axisymmetric === true;
    this.regionPoints = geometry.regions.map(({ at }) => at);
  }

  /** Undefined if the case has no shape variables. */
  get shape(): BoundaryShape | undefined {
    const entries = this.#case.design?.shape;
    return entries?.length ? (this.#shape ??= new BoundaryShape(this.#outline, entries)) : undefined;
  }

  /** A new mesh at these shape variables, or of the starting shape, with every size multiplied by `coarsening`. */
  mesh(variables?: Float64Array, coarsening = 1): Mesh {
    const moved = variables?.some((value) => value !== 0) ? this.shape?.deformed(variables) : undefined;
    const { mesh } = this.#case;
    return meshOutline(moved ?? this.#outline, { ...mesh, refine: (mesh?.refine ?? 1) / coarsening });
  }
}
