/** A case's geometry with its shape variables: what can be meshed at any design. */
import type { Airfoil } from '../geometry/airfoil.ts';
import { buildOutline, type Outline } from '../geometry/outline.ts';
import { meshAirfoil, type FlowHints } from '../mesh/airfoil-mesh.ts';
import { meshBody, type LayeredSweep } from '../mesh/body-mesher.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { meshOutline } from '../mesh/mesher.ts';
import { sweptPoint } from '../mesh/sweep.ts';
import { BoundaryShape } from '../shape/boundary-shape.ts';
import { caseAirfoil } from './airfoil-section.ts';
import { drawnOutline } from './drawing.ts';
import { importedMesh, type ImportedMesh } from './mesh-file.ts';
import type { Case } from './schema.ts';
import { checkEndNames, readSweep } from './sweep-settings.ts';

export class CaseGeometry {
  readonly axisymmetric: boolean;
  /** A point in each region. */
  readonly regionPoints: readonly (readonly number[])[];
  /** For an airfoil geometry. Its `station(s)` places a point of curve 0 by its facet parameter. */
  readonly airfoil?: Airfoil;
  /** What makes a 3D body of the outline, if anything does. */
  readonly sweep?: LayeredSweep;
  readonly #case: Case;
  readonly #flow: FlowHints;
  readonly #outline: () => Outline;
  readonly #imported?: ImportedMesh;
  #shape?: BoundaryShape;

  constructor(settings: Case, flow: FlowHints, notice: (message: string) => void) {
    const { geometry } = settings;
    this.#case = settings;
    this.#flow = flow;
    if (geometry.kind === 'mesh') {
      const imported = (this.#imported = importedMesh(settings, geometry, notice));
      this.#outline = (): Outline => imported.outline();
      this.axisymmetric = geometry.axisymmetric === true;
      this.regionPoints = imported.regionPoints;
      return;
    }
    if (geometry.kind !== 'airfoil') {
      const sweep = (this.sweep = readSweep(geometry));
      const drawn = geometry.kind === 'outline' ? geometry : drawnOutline(settings, geometry, notice);
      const outline = buildOutline({ ...drawn, revolved: sweep?.kind === 'revolve' });
      if (sweep) checkEndNames(geometry, sweep, outline);
      this.#outline = (): Outline => outline;
      this.axisymmetric = geometry.axisymmetric === true;
      this.regionPoints = drawn.regions.map(({ at }) => (sweep ? sweptPoint(sweep, ...at, 0.5) : at));
      return;
    }
    this.airfoil = caseAirfoil(settings, geometry, flow.reynolds !== undefined, notice);
    const { outline } = this.airfoil;
    this.#outline = (): Outline => outline;
    this.axisymmetric = false;
    this.regionPoints = [this.airfoil.fluidPoint];
  }

  /** Undefined if the case has no shape variables. */
  get shape(): BoundaryShape | undefined {
    const entries = this.#case.design?.shape;
    return entries?.length
      ? (this.#shape ??= new BoundaryShape(this.#outline(), entries, this.airfoil))
      : undefined;
  }

  /**
   * The exact outline at these shape variables, or the starting one, without meshing. `sweep` makes the body of it.
   * Undefined for a 3D body that is no sweep: an imported one, or one that an `ffd` has moved.
   */
  outlineAt(variables?: Float64Array): Outline | undefined {
    if (this.#imported?.dimension === 3) return undefined;
    return variables?.some((value) => value !== 0) && this.shape
      ? this.shape.deformed(variables)
      : this.#outline();
  }

  /** A new mesh at these shape variables, or of the starting shape, with every size multiplied by `coarsening`. */
  mesh(variables?: Float64Array, coarsening = 1): Mesh {
    const moved = variables?.some((value) => value !== 0) ? this.shape?.deformed(variables) : undefined;
    if (this.#imported) return moved ? this.#imported.remesh(moved) : this.#imported.mesh();
    const { mesh } = this.#case;
    const [outline, sizes] = [
      moved ?? this.#outline(),
      { ...mesh, refine: (mesh?.refine ?? 1) / coarsening },
    ];
    if (this.sweep) return meshBody(outline, this.sweep, sizes);
    return this.airfoil ? meshAirfoil(outline, sizes, this.#flow) : meshOutline(outline, sizes);
  }
}
