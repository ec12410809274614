/** A case, checked and made ready for meshing: all of it that does not depend on a mesh. */
import { InputError } from '../errors.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Shape } from '../shape/shape.ts';
import { DesignFields, type StaticOptimum } from './design-fields.ts';
import { flowHints } from './flow-hints.ts';
import { OutputFormulas } from './formulas.ts';
import { GoalFormulas } from './goals.ts';
import { CaseGeometry } from './geometry.ts';
import type { Purpose } from './memory.ts';
import { checkMotion } from './motion.ts';
import { parametersOf } from './parameters.ts';
import { findCurvePoints, type CurvePoint } from './probe-points.ts';
import type { Case } from './schema.ts';
import { boundedStart, givenStart, shapeCount, startingShape, withStartingParameters } from './start.ts';
import { pressureTable, targetVariables } from './target-shape.ts';
import { regularized, withTikhonov } from './tikhonov.ts';

/** The design variables are the shape's coefficients, those of the fields, then the varied parameters. */
export interface DesignSpace {
  readonly goals: GoalFormulas;
  readonly regularization: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly spans: Float64Array;
}

/** Of a `match` output: the variables of a shape, or the pressure coefficient at a fraction along a curve. */
export type Target = Float64Array | ((curve: number, fraction: number) => number);

export class Study {
  readonly case: Case;
  readonly geometry: CaseGeometry;
  /** Absent if nothing moves: a case that is only solved needs its shape only to reach a target. */
  readonly shape: Shape | undefined;
  readonly fields: DesignFields;
  /** What their coefficients are: fixed in a plain solve, and unknowns of the optimality system in a training. */
  readonly fieldRole: 'data' | 'variables' | 'unknowns';
  /** Of `design.static`, once it is known. */
  readonly optimum: StaticOptimum | undefined;
  readonly outputs: OutputFormulas;
  /** Absent when the case is only solved. */
  readonly design: DesignSpace | undefined;
  /** The variables of the case as written. */
  readonly written: Float64Array;
  /** Those of `design.start`, or else `written` itself. */
  readonly start: Float64Array;
  /** Made for `start`. */
  readonly startMesh: Mesh;
  readonly curvePoints: ReadonlyMap<string, CurvePoint>;
  /** By output. */
  readonly targets = new Map<string, Target>();
  readonly #startingShape: Float64Array | undefined;
  /** Absent if the fields start as they are written. */
  readonly #startingFields: Float64Array | undefined;

  /** `meshed` has what is at hand of this case already. */
  constructor(
    given: Case,
    purpose: Purpose,
    notice: (message: string) => void,
    meshed?: Pick<Study, 'geometry' | 'startMesh'> & { optimum?: StaticOptimum },
  ) {
    const settings = purpose !== 'solve' ? given : withStartingParameters(given);
    const design = purpose !== 'solve' ? settings.design : undefined;
    this.case = settings;
    checkMotion(settings, purpose);
    this.geometry = meshed?.geometry ?? new CaseGeometry(settings, flowHints(settings), notice, purpose);
    this.#readTargets(notice);
    const moves =
      design !== undefined || this.targets.values().some((target) => target instanceof Float64Array);
    const shape = (this.shape = moves ? this.geometry.shape : undefined);
    let mesh = meshed?.startMesh;
    const startMesh = (): Mesh => (mesh ??= this.geometry.startMesh());
    const fields = (this.fields = new DesignFields(
      settings,
      startMesh,
      parametersOf(settings, [], 0).each[0],
    ));
    this.fieldRole = !design ? 'data' : purpose === 'train' && fields.nodal ? 'unknowns' : 'variables';
    const designed = this.fieldRole === 'variables';
    const first = (shape?.count ?? 0) + (designed ? fields.count : 0);
    const { each, varied } = parametersOf(settings, design?.vary ?? [], first);
    this.outputs = new OutputFormulas(withTikhonov(settings, each[0]), each);
    const join = (
      own: ArrayLike<number> | undefined,
      middle: Float64Array,
      last: ArrayLike<number>,
    ): Float64Array => {
      const joined = new Float64Array(first + last.length);
      joined.set(own ?? []);
      if (designed) joined.set(middle, shape?.count);
      joined.set(last, first);
      return joined;
    };
    this.optimum = meshed?.optimum;
    const held = this.optimum && fields.holding(this.optimum);
    const writtenFields = held ?? fields.start(each[0]);
    this.written = join(
      undefined,
      writtenFields,
      varied.map(({ value }) => value),
    );
    if (design && this.written.length + fields.count === 0)
      throw new InputError('Nothing may change. Give a "shape" or "vary", or "fields".', ['design']);
    const listed = givenStart(settings, fields.count);
    const shapes = shapeCount(settings);
    this.#startingFields = listed?.subarray(shapes, shapes + fields.count) ?? held;
    const startingFields = this.#startingFields ?? writtenFields;
    this.design = design && {
      goals: new GoalFormulas(regularized(design, this.outputs), this.outputs),
      regularization: design.regularization ?? 0,
      lower: join(
        shape?.lower,
        fields.lower,
        varied.map(({ range }) => range?.[0] ?? -Infinity),
      ),
      upper: join(
        shape?.upper,
        fields.upper,
        varied.map(({ range }) => range?.[1] ?? Infinity),
      ),
      spans: join(
        shape?.spans,
        fields.spans(startingFields),
        varied.map(({ value, range }) => (range && (range[1] - range[0]) / 2) || Math.abs(value) || 1),
      ),
    };
    const start =
      listed && (moves || fields.count > 0)
        ? join(shape && listed.subarray(0, shapes), startingFields, listed.subarray(shapes + fields.count))
        : this.written;
    this.start =
      this.design && start !== this.written
        ? boundedStart(start, this.design.lower, this.design.upper)
        : start;
    this.#startingShape = startingShape(settings);
    this.startMesh = startMesh();
    this.curvePoints = this.#findCurvePoints();
  }

  /** Those of the design fields at a design. */
  coefficients(variables: Float64Array): Float64Array {
    const first = this.shape?.count ?? 0;
    return this.fieldRole === 'variables'
      ? variables.subarray(first, first + this.fields.count)
      : (this.#startingFields ?? this.fields.start(this.outputs.points[0].parameters));
  }

  /** A new mesh of a design, with every size multiplied by `coarsening`. */
  mesh(variables: Float64Array, coarsening = 1): Mesh {
    const moved = variables.subarray(0, this.shape?.count ?? 0).some((value, i) => value !== this.start[i]);
    if (this.fields.count > 0 && moved && coarsening === 1 && variables !== this.written)
      throw new InputError('Design fields move with their mesh, so it cannot be replaced.', [
        'design',
        'fields',
      ]);
    return this.geometry.mesh(
      this.shape ? variables.subarray(0, this.shape.count) : this.#startingShape,
      coarsening,
    );
  }

  /** Points are typed for the geometry as written, and go with its boundaries to the start. */
  #findCurvePoints(): Map<string, CurvePoint> {
    const { geometry } = this;
    const { measures } = this.outputs.points[0];
    if (!measures.some(({ settings }) => 'at' in settings)) return new Map();
    const [written, moves] = [geometry.mesh(), this.shape ?? this.#startingShape];
    const found = findCurvePoints(measures, written, moves && geometry.remeshes ? geometry.sweep : undefined);
    if (geometry.remeshes || !this.#startingShape) return found;
    const moved = (mesh: Mesh): boolean => mesh.nodes.length === written.nodes.length;
    return new Map([...found].map(([name, find]) => [name, (mesh) => find(moved(mesh) ? written : mesh)]));
  }

  #readTargets(notice: (message: string) => void): void {
    const { airfoil } = this.geometry;
    for (const [name, output] of Object.entries(this.case.outputs ?? {})) {
      if (typeof output === 'string' || !('match' in output)) continue;
      const [{ of }, path] = [output, ['outputs', name, 'of']];
      if (!('table' in of)) {
        this.targets.set(name, targetVariables(this.geometry, this.case, of, path, notice));
      } else if (airfoil && output.match === 'pressure') {
        const table = pressureTable(this.case, of.table, [...path, 'table']);
        this.targets.set(name, (curve, fraction) => {
          const { side, x } = airfoil.station(curve === 0 ? fraction : Math.round(1 - fraction));
          return table(side, x);
        });
      } else {
        throw new InputError(
          'A table gives the pressure on an airfoil. Use it with "match": "pressure" and an airfoil geometry.',
          path,
        );
      }
    }
  }
}

export function designOf({ design }: Study): DesignSpace {
  if (design) return design;
  throw new InputError('The case has no "design". Add one that says what may change and what to minimize.');
}
