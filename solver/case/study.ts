/** A case, checked and made ready for meshing: all of it that does not depend on a mesh. */
import { InputError } from '../errors.ts';
import { buildOutline, type Outline } from '../geometry/outline.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { meshOutline } from '../mesh/mesher.ts';
import { BoundaryShape } from '../shape/boundary-shape.ts';
import { GoalFormulas, OutputFormulas } from './formulas.ts';
import { Parameters } from './parameters.ts';
import { findCurvePoints, type CurvePoint } from './probe-points.ts';
import type { Case } from './schema.ts';

/** The design variables: the shape's coefficients, then the varied parameters. */
export interface DesignSpace {
  readonly shape: BoundaryShape | undefined;
  readonly goals: GoalFormulas;
  readonly regularization: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly spans: Float64Array;
}

function designSpace(
  design: NonNullable<Case['design']>,
  outline: Outline,
  parameters: Parameters,
  outputs: OutputFormulas,
): DesignSpace {
  const shape = design.shape?.length ? new BoundaryShape(outline, design.shape) : undefined;
  const { varied } = parameters;
  if (!shape && varied.length === 0)
    throw new InputError('Nothing may change. Give a "shape" or "vary".', ['design']);
  const join = (own: ArrayLike<number> | undefined, more: number[]): Float64Array =>
    Float64Array.from([...Array.from(own ?? []), ...more]);
  const [lows, highs] = [-Infinity, Infinity].map((limit, end) =>
    varied.map(({ range }) => range?.[end] ?? limit),
  );
  const spans = varied.map(
    ({ value, range }) => (range && (range[1] - range[0]) / 2) || Math.abs(value) || 1,
  );
  return {
    shape,
    goals: new GoalFormulas(design, outputs, parameters),
    regularization: design.regularization ?? 0,
    lower: join(shape?.lower, lows),
    upper: join(shape?.upper, highs),
    spans: join(shape?.spans, spans),
  };
}

export class Study {
  readonly case: Case;
  readonly parameters: Parameters;
  readonly outputs: OutputFormulas;
  /** Absent when the case is only solved. */
  readonly design: DesignSpace | undefined;
  /** The variables of the case as written. */
  readonly start: Float64Array;
  readonly startMesh: Mesh;
  readonly curvePoints: ReadonlyMap<string, CurvePoint>;
  readonly #outline: Outline;

  constructor(settings: Case, purpose: 'solve' | 'design') {
    const designing = purpose === 'design';
    this.case = settings;
    this.parameters = new Parameters(settings.parameters, (designing && settings.design?.vary) || []);
    this.outputs = new OutputFormulas(settings.outputs, this.parameters);
    this.#outline = buildOutline(settings.geometry);
    this.design = designing
      ? settings.design && designSpace(settings.design, this.#outline, this.parameters, this.outputs)
      : undefined;
    this.start = Float64Array.from([
      ...new Float64Array(this.design?.shape?.count ?? 0),
      ...this.parameters.varied.map(({ value }) => value),
    ]);
    this.startMesh = meshOutline(this.#outline, settings.mesh);
    this.curvePoints = findCurvePoints(this.outputs.measures, this.startMesh);
  }

  /** A new mesh of a design, with every size multiplied by `coarsening`. */
  mesh(variables: Float64Array, coarsening = 1): Mesh {
    const shape = this.design?.shape;
    const own = variables.subarray(0, shape?.count ?? 0);
    const outline = shape && own.some((value) => value !== 0) ? shape.deformed(own) : this.#outline;
    return meshOutline(outline, { ...this.case.mesh, refine: (this.case.mesh?.refine ?? 1) / coarsening });
  }
}

export function designOf({ design }: Study): DesignSpace {
  if (design) return design;
  throw new InputError('The case has no "design". Add one that says what may change and what to minimize.');
}
