/** A case's geometry with its shape variables: what can be meshed at any design. */
import type { Airfoil } from '../geometry/airfoil.ts';
import { buildOutline, type Outline } from '../geometry/outline.ts';
import type { Point } from '../geometry/point.ts';
import { meshAirfoil, type FlowHints } from '../mesh/airfoil-mesh.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { meshOutline } from '../mesh/mesher.ts';
import { BoundaryShape } from '../shape/boundary-shape.ts';
import { caseAirfoil } from './airfoil-section.ts';
import type { Case } from './schema.ts';

export class CaseGeometry {
  readonly axisymmetric: boolean;
  /** A point in each region. */
  readonly regionPoints: readonly Point[];
  /** For an airfoil geometry. Its `station(s)` places a point of curve 0 by its facet parameter. */
  readonly airfoil?: Airfoil;
  readonly #case: Case;
  readonly #flow: FlowHints;
  readonly #outline: Outline;
  #shape?: BoundaryShape;

  constructor(settings: Case, flow: FlowHints, notice: (message: string) => void) {
    const { geometry } = settings;
    this.#case = settings;
    this.#flow = flow;
    if (geometry.kind === 'outline') {
      this.#outline = buildOutline(geometry);
      this.axisymmetric = geometry.axisymmetric === true;
      this.regionPoints = geometry.regions.map(({ at }) => at);
      return;
    }
    this.airfoil = caseAirfoil(settings, geometry, flow.reynolds !== undefined, notice);
    this.#outline = this.airfoil.outline;
    this.axisymmetric = false;
    this.regionPoints = [this.airfoil.fluidPoint];
  }

  /** Undefined if the case has no shape variables. */
  get shape(): BoundaryShape | undefined {
    const entries = this.#case.design?.shape;
    return entries?.length
      ? (this.#shape ??= new BoundaryShape(this.#outline, entries, this.airfoil))
      : undefined;
  }

  /** A new mesh at these shape variables, or of the starting shape, with every size multiplied by `coarsening`. */
  mesh(variables?: Float64Array, coarsening = 1): Mesh {
    const moved = variables?.some((value) => value !== 0) ? this.shape?.deformed(variables) : undefined;
    const { mesh } = this.#case;
    const [outline, sizes] = [moved ?? this.#outline, { ...mesh, refine: (mesh?.refine ?? 1) / coarsening }];
    return this.airfoil ? meshAirfoil(outline, sizes, this.#flow) : meshOutline(outline, sizes);
  }
}
