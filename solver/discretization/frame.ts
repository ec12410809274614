/**
 * The symbolic view of one point of an element. Its variables are values and derivatives on the reference
 * simplex; the map to space is part of every expression, so shape derivatives come out of the same
 * differentiation as Jacobians.
 */
import { add, div, mul, select, sub, variable, zero, type Scalar } from '../symbolic/scalar.ts';
import {
  adjugate,
  apply,
  axes,
  determinant,
  length,
  padded,
  scaled,
  transposed,
} from '../symbolic/tensor.ts';
import type { Tensor, Vector } from '../symbolic/tensor.ts';
import type { FacetPlace, Fields, FieldValue } from './form.ts';
import { range } from './simplex.ts';
import type { Space } from './space.ts';

/** The coefficients of one scalar function on a cell. */
export interface Component {
  /** Terms are differentiated by `state` and `design` components; `test` components give their rows. */
  readonly role: 'state' | 'design' | 'fixed' | 'test';
  /** Of its Lagrange shape functions, or `pointwise` for one coefficient at each point of the rule. */
  readonly order: number | 'pointwise';
  /** Where a coefficient stands among the values, or for a test function, among the rows. */
  position(element: number, local: number, cell: number): number;
}

/** A component's value (slot 0) or derivative along a reference axis, or else one of its coefficients. */
export type Source = { component: Component; slot: number } | { component: Component; coefficient: number };

/** A component's value, then its derivatives along the reference axes. */
export type Slots = readonly Scalar[];

export interface Parameter {
  readonly symbol: Scalar;
  readonly varies: boolean;
  value: number;
}

/** The map from the reference simplex to space at one point. */
export class Mapping {
  readonly position: Vector;
  /** Row k is the gradient of reference coordinate k. */
  readonly inverse: Tensor;
  /** Volume per reference volume, of the whole body if it is axisymmetric. */
  readonly volume: Scalar;
  readonly #axisRadius: number | undefined;

  /** A radius below `axisRadius` counts as on the axis; there is none in a planar problem. */
  constructor(coordinates: readonly Slots[], axisRadius: number | undefined) {
    const jacobian = coordinates.map((slots) => slots.slice(1));
    const stretch = determinant(jacobian);
    this.position = padded(coordinates.map(([value]) => value));
    this.inverse = adjugate(jacobian).map((row) => scaled(div(1, stretch), row));
    this.volume = axisRadius === undefined ? stretch : mul(2 * Math.PI, this.position[1], stretch);
    this.#axisRadius = axisRadius;
  }

  field(components: readonly Slots[]): FieldValue {
    const value = padded(components.map(([own]) => own));
    const rows = components.map((slots) => padded(apply(transposed(this.inverse), slots.slice(1))));
    const gradient = axes.map((i) => rows[i] ?? padded([]));
    if (this.#axisRadius !== undefined && components.length > 1) {
      // The hoop strain v / r, which tends to dv/dr on the axis.
      const clearance = sub(this.position[1], this.#axisRadius);
      const offAxis = mul(value[1], select(clearance, div(1, this.position[1]), 0));
      gradient[2] = [zero, zero, add(offAxis, mul(gradient[1][1], select(clearance, 0, 1)))];
    }
    return { value, gradient };
  }
}

export interface FrameOptions {
  readonly axisymmetric: boolean;
  /** Whether the design moves the nodes. */
  readonly moving: boolean;
  readonly parameters: readonly Parameter[];
}

export class Frame {
  readonly space: Space;
  readonly sources = new Map<Scalar, Source>();
  readonly parameters: Parameter[] = [];
  readonly axisRadius: number | undefined;
  readonly coordinates: readonly Component[];
  readonly states: ReadonlyMap<string, readonly Component[]>;
  readonly mapping: Mapping;
  /** Its normal and height are those of the facet opposite the last vertex. */
  readonly place: FacetPlace;
  readonly test: Fields;
  /** Area per reference area on that facet. */
  readonly area: Scalar;

  constructor(space: Space, { axisymmetric, moving, parameters }: FrameOptions) {
    const { dimension, nodes } = space.mesh;
    this.space = space;
    for (const parameter of parameters) this.#register(parameter);
    const extent = nodes.reduce((largest, x, i) => (i % dimension === 1 ? Math.max(largest, x) : largest), 0);
    this.axisRadius = axisymmetric ? 1e-13 * extent : undefined;

    const nodeAt = space.lookUp(Int32Array.from({ length: nodes.length / dimension }, (_, node) => node));
    this.coordinates = range(dimension).map((k) => ({
      role: moving ? 'design' : 'fixed',
      order: 2,
      position: (element, local) => space.coordinateStart + dimension * nodeAt(element, local) + k,
    }));
    this.mapping = new Mapping(
      this.coordinates.map((component) => this.slots(component)),
      this.axisRadius,
    );

    const componentsAs = (role: Component['role']): Map<string, Component[]> =>
      new Map(
        space.fields.map(({ name, components, order }) => [
          name,
          range(components).map((k) => ({ role, order, position: space.lookUp(space.positions(name, k)) })),
        ]),
      );
    const fieldsOf = (components: ReadonlyMap<string, readonly Component[]>): Fields =>
      Object.fromEntries(
        [...components].map(([name, own]) => [name, this.mapping.field(own.map((each) => this.slots(each)))]),
      );
    this.states = componentsAs('state');
    this.test = fieldsOf(componentsAs('test'));

    const inward = padded(this.mapping.inverse[dimension - 1]);
    const height = div(1, length(inward));
    const normal = scaled(mul(-1, height), inward);
    this.place = { position: this.mapping.position, fields: fieldsOf(this.states), normal, height };
    this.area = mul(this.mapping.volume, length(inward));
  }

  /** Variables for a component's value and reference derivatives. */
  slots(component: Component): Slots {
    return range(this.space.mesh.dimension + 1).map((slot) => this.variable({ component, slot }));
  }

  value(component: Component): Scalar {
    return this.variable({ component, slot: 0 });
  }

  variable(source: Source): Scalar {
    const symbol = variable();
    this.sources.set(symbol, source);
    return symbol;
  }

  /** A number that kernels read at run time, and its position among the values. */
  addParameter(value: number): { parameter: Parameter; position: number } {
    const parameter = { symbol: variable(), varies: false, value };
    return { parameter, position: this.#register(parameter) };
  }

  #register(parameter: Parameter): number {
    const position = this.space.parameterStart + this.parameters.push(parameter) - 1;
    const component: Component = {
      role: parameter.varies ? 'design' : 'fixed',
      order: 0,
      position: () => position,
    };
    this.sources.set(parameter.symbol, { component, slot: 0 });
    return position;
  }
}
