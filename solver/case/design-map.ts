/** From design variables to the data of a discretization: prescribed values, coordinates, parameters and fields. */
import { assembleProduct, assembleRows, type Directions } from '../discretization/assembly.ts';
import type { Discretization } from '../discretization/discretization.ts';
import { pullBack } from '../discretization/pull-back.ts';
import { InputError } from '../errors.ts';
import { asColumn, matrix, multiply, type Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import { axpy, maxNorm } from '../linalg/vector.ts';
import { motionFault } from '../mesh/moving.ts';
import { distortion } from '../mesh/quality.ts';
import { MovingMesh, type Path } from '../shape/moving-mesh.ts';
import type { NodeMotion } from '../shape/shape.ts';
import { clockLength } from '../solve/clock.ts';
import type { DesignMap } from '../solve/system.ts';
import type { FieldData } from './field-data.ts';
import type { MovingDomain } from './moving-domain.ts';
import type { Parameters } from './parameters.ts';

/** A matrix with a column for each of more variables than this would not fit. */
const mostColumns = 2000;

/** What moves the nodes: the shape, and on top of that the case's motion, or a path in its place. */
export interface NodeSources {
  readonly shape: NodeMotion | undefined;
  readonly domain: MovingDomain | undefined;
  readonly path: Path | undefined;
}

export class CaseDesignMap implements DesignMap {
  readonly variables: number;
  readonly #discretization: Discretization;
  readonly #shapeCount: number;
  readonly #parameters: Parameters;
  readonly #fields: FieldData;
  readonly #motion: NodeMotion | undefined;
  /** Laid out as all the values are, though the unknowns stay unused. */
  readonly #values: Float64Array;
  readonly #nodes: Float64Array;
  /** Where the shape alone puts the nodes. */
  readonly #rest: Float64Array;
  readonly #moving: MovingMesh | undefined;
  readonly #domain: MovingDomain | undefined;
  readonly #path: Path | undefined;
  readonly #admitted = new Set<string>();
  #placed?: Float64Array;
  /** What `#nodes` were last moved for, and whether they were found sound there. */
  #moved?: { variables: Float64Array; checked: boolean };
  #derivative?: Matrix;
  #directions?: Directions;
  /** The derivative of the coordinates by the shape. */
  #modes?: Matrix;

  /** The frame must have all its parameters by now, those of the case first. */
  constructor(
    discretization: Discretization,
    parameters: Parameters,
    fields: FieldData,
    { shape, domain, path }: NodeSources,
    variables: number,
    shapeCount: number,
  ) {
    this.#shapeCount = shapeCount;
    const { arena, space, frame, mesh } = discretization;
    this.variables = variables;
    this.#discretization = discretization;
    this.#parameters = parameters;
    this.#fields = fields;
    [this.#motion, this.#domain, this.#path] = [shape, domain, path];
    this.#moving =
      domain && frame.kinematics && new MovingMesh(discretization, frame.kinematics, domain.movers(arena));
    this.#values = arena.f64(frame.valueCount);
    this.#nodes = this.#values.subarray(space.coordinateStart, space.parameterStart);
    this.#rest = this.#values.subarray(frame.restStart, frame.restStart + mesh.nodes.length);
    this.#rest.set(mesh.nodes);
  }

  /** At the time of the clock. Holds until the next call for other variables. */
  nodes(variables: Float64Array): Float64Array {
    const { space, frame } = this.#discretization;
    const [values, last, time] = [this.#values, this.#moved?.variables, variables.length - clockLength];
    this.#atRest(variables);
    // A stage asks several times, with other rates and shares.
    const known =
      last === variables || (!this.#path && last?.every((own, i) => i > time || own === variables[i]));
    if (!this.#moving || !frame.kinematics || known) return this.#nodes;
    this.#moved = { variables, checked: false };
    if (this.#path) {
      const velocities = values.subarray(frame.kinematics.velocityStart).subarray(0, this.#nodes.length);
      this.#path(variables[time], this.#nodes, velocities);
      if (this.#moving.halted) velocities.fill(0);
    } else {
      for (const [position, table] of frame.tables) values.set(table, position);
      values.set(this.#parameters.valuesAt(variables), space.parameterStart);
      this.#moving.place(values);
    }
    return this.#nodes;
  }

  /** Takes the velocity from a mesh that moves in time, or gives it back. */
  halt(halted: boolean): void {
    if (this.#moving) [this.#moving.halted, this.#moved] = [halted, undefined];
  }

  #atRest(variables: Float64Array): Float64Array {
    if (variables !== this.#placed) this.#motion?.positions(this.#shapeOf(variables), this.#rest);
    this.#placed = variables;
    return this.#rest;
  }

  /** 1 for the mesh as it was made, falling to 0 as an element collapses. */
  quality(variables: Float64Array): number {
    return this.#motion ? distortion(this.#discretization.mesh, this.#atRest(variables)) : 1;
  }

  admits(variables: Float64Array): boolean {
    // A design is asked about again when it is solved in full, and when it becomes a centre.
    const key = this.#shapeOf(variables).join();
    if (!this.#admitted.has(key) && this.#isValid(variables)) this.#admitted.add(key);
    return this.#admitted.has(key);
  }

  #isValid(variables: Float64Array): boolean {
    if (!this.#motion) return true;
    const { mesh, frame } = this.#discretization;
    return !motionFault(mesh, this.#atRest(variables), frame.axisRadius);
  }

  /** Throws ComputationError if the motion has folded the mesh. */
  data(variables: Float64Array): Float64Array {
    const { space, frame, prescribed } = this.#discretization;
    const values = this.#values;
    this.nodes(variables);
    if (this.#moved?.checked === false) {
      this.#domain?.check(this.#rest, this.#nodes, variables[variables.length - clockLength]);
      this.#moved.checked = true;
    }
    for (const [{ value }, position] of frame.parameters) values[position] = value;
    this.#fields.write(variables);
    for (const [position, table] of frame.tables) values.set(table, position);
    values.set(this.#parameters.valuesAt(variables), space.parameterStart);
    assembleRows(prescribed, values, values.subarray(space.unknowns, space.coordinateStart));
    return values.subarray(space.unknowns);
  }

  directions(variables: Float64Array): Directions {
    const { arena, space, frame, prescribed } = this.#discretization;
    const { unknowns: first, coordinateStart, parameterStart } = space;
    const columns = this.variables;
    if (columns > mostColumns)
      throw new InputError(
        `This needs at most ${mostColumns} design variables, and there are ${columns}. Use the basis "spline".`,
        ['design', 'fields'],
      );
    const bends = !this.#derivative || this.#motion?.linear === false || this.#fields.bends;
    const derivative = (this.#derivative ??= matrix(this.#values.length - first, columns, arena));
    const from = (position: number): Float64Array => derivative.values.subarray((position - first) * columns);
    if (bends) {
      if (this.#fields.bends) from(parameterStart).fill(0);
      if (this.#fields.bends || !this.#directions)
        this.#fields.derivative(variables, (position, variable, slope) => {
          derivative.values[(position - first) * columns + variable] += slope;
        });
      this.#motion?.derivatives(this.#shapeOf(variables), from(frame.restStart), columns);
      this.#parameters.all.forEach(({ variable }, i) => {
        if (variable !== undefined) from(parameterStart + i)[variable] = 1;
      });
    }

    this.data(variables);
    const rows = coordinateStart - first;
    const ofPrescribed = { rows, columns, values: derivative.values.subarray(0, rows * columns) };
    const ofRest: Directions = { matrix: derivative, first, parts: ['design'] };
    this.#moving?.differentiate(this.#values, ofRest);
    assembleProduct(prescribed, this.#values, ofRest, ofPrescribed);
    // An auxiliary field or a total enters the design's part of a term, and a prescribed value the state's.
    const auxiliary = space.fields.some(({ kind }) => kind === 'auxiliary');
    const ofFields = ofPrescribed.values.subarray(0, (space.totalStart - first) * columns);
    if (maxNorm(ofPrescribed.values) > 0)
      this.#directions =
        auxiliary || maxNorm(ofFields) === 0 ? ofRest : { ...ofRest, parts: ['state', 'design'] };
    else if (bends || this.#moving || this.#directions?.parts.length !== 1) this.#directions = ofRest;
    return this.#directions;
  }

  pullBack(variables: Float64Array, slopes: Float64Array): Float64Array {
    const target = new Float64Array(variables.length);
    const { arena, space, frame, prescribed } = this.#discretization;
    const { unknowns, coordinateStart, parameterStart } = space;
    using scratch = new Arena();
    const total = scratch.f64(this.#values.length);
    total.set(slopes, unknowns);
    if (this.#moving || prescribed.some(({ cells }) => cells.designCount > 0)) {
      this.data(variables);
      const multipliers = slopes.subarray(0, coordinateStart - unknowns);
      pullBack({ terms: prescribed, multipliers }, this.#values, 'design', total);
      this.#moving?.pullBack(this.#values, total);
    }
    this.#parameters.all.forEach(({ variable }, i) => {
      if (variable !== undefined) target[variable] += total[parameterStart + i];
    });
    this.#fields.derivative(variables, (position, variable, slope) => {
      target[variable] += slope * total[position];
    });
    if (!this.#motion || this.#shapeCount === 0) return target;
    const bends = !this.#modes || !this.#motion.linear;
    const modes = (this.#modes ??= matrix(this.#nodes.length, this.#shapeCount, arena));
    if (bends) this.#motion.derivatives(this.#shapeOf(variables), modes.values, modes.columns);
    const byNodes = asColumn(total.subarray(frame.restStart, frame.restStart + this.#rest.length));
    axpy(1, multiply(modes, byNodes, { transposeA: true }).values, this.#shapeOf(target));
    return target;
  }

  #shapeOf(variables: Float64Array): Float64Array {
    return variables.subarray(0, this.#shapeCount);
  }
}
