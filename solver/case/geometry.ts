/** A case's geometry with its shape variables: what can be meshed at any design. */
import { Airfoil } from '../geometry/airfoil.ts';
import { buildOutline, type Outline } from '../geometry/outline.ts';
import { formatLength, type Point } from '../geometry/point.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { meshOutline } from '../mesh/mesher.ts';
import { BoundaryShape } from '../shape/boundary-shape.ts';
import { namedSection } from './airfoil-section.ts';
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

const defaultFarField = 100;

export class CaseGeometry {
  readonly axisymmetric: boolean;
  /** A point in each region. */
  readonly regionPoints: readonly Point[];
  /** For an airfoil geometry. Its `station(s)` places a point of curve 0 by its facet parameter. */
  readonly airfoil?: Airfoil;
  readonly #case: Case;
  readonly #outline: Outline;
  #shape?: BoundaryShape;

  constructor(settings: Case, flow: FlowHints, notice: (message: string) => void) {
    const { geometry, physics } = settings;
    this.#case = settings;
    if (geometry.kind === 'outline') {
      this.#outline = buildOutline(geometry);
      this.axisymmetric = geometry.axisymmetric === true;
      this.regionPoints = geometry.regions.map(({ at }) => at);
      return;
    }
    const section = namedSection(settings, geometry, ['geometry'], notice);
    const inviscid = physics.kind === 'compressible' && flow.reynolds === undefined;
    if (inviscid && section.gap > 0) {
      notice(
        `The trailing edge is open by ${formatLength(section.gap)} of the chord. It is closed for inviscid flow; an exported .dat keeps the gap.`,
      );
    }
    this.airfoil = new Airfoil(section, geometry.farField ?? defaultFarField, inviscid);
    this.#outline = this.airfoil.outline;
    this.axisymmetric = false;
    this.regionPoints = [this.airfoil.fluidPoint];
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
