/** A solid in equilibrium or in motion, on its undeformed shape, with quadratic displacements. */
import type {
  Coefficient,
  Condition,
  Equations,
  FacetPlace,
  Fields,
  Place,
} from '../../discretization/form.ts';
import { add, div, max, mul, one, sub, zero, type Scalar } from '../../symbolic/scalar.ts';
import {
  apply,
  axes,
  dot,
  inner,
  length,
  padded,
  scaled,
  type Tensor,
  type Vector,
} from '../../symbolic/tensor.ts';
import { principalValues, vonMises } from './invariants.ts';
import { cofactors, lame, respond, type Lame, type Law, type Response } from './stress.ts';

export interface Material {
  readonly young: Coefficient;
  readonly poisson: Coefficient;
  readonly density: Coefficient;
  /** Of a planar part; otherwise 1. */
  readonly thickness: Coefficient;
}

/** Four times the constant of the trace inequality for linear gradients on a tetrahedron, and some to spare. */
const slidePenalty = 48;

export class Solid {
  readonly law: Law;
  readonly material: (region: string) => Material;
  readonly #planeStress: boolean;
  readonly #share: Scalar;

  /**
   * A `strength` below 1 gives the solution under that share of the load, divided by the share. So at 0 the solid is
   * linear, and continuation steps the load with the linear solution as its predictor.
   */
  constructor(law: Law, planeStress: boolean, material: (region: string) => Material, strength: Scalar) {
    this.#share = law === 'linear' ? one : max(strength, 1e-12);
    this.law = law;
    this.material = material;
    this.#planeStress = planeStress;
  }

  /** The same solid in small motions about its unloaded state. */
  get linearized(): Solid {
    return new Solid('linear', this.#planeStress, this.material, one);
  }

  response(at: Place, region: string): Response {
    const { mu, lambda } = this.#moduli(at.position, region);
    const moduli = { mu: div(mu, this.#share), lambda: div(lambda, this.#share) };
    return respond(this.law, moduli, this.#gradient(at), this.#planeStress);
  }

  /** The normal of the deformed face, times its area per undeformed area. */
  facing(at: FacetPlace): Vector {
    return this.law === 'linear' ? at.normal : apply(cofactors(this.#gradient(at)), at.normal);
  }

  thickness({ position }: Place, region: string): Scalar {
    return this.material(region).thickness(position);
  }

  /** Per volume, or per area of a planar part. */
  mass(at: Place, region: string): Scalar {
    return mul(this.thickness(at, region), this.material(region).density(at.position));
  }

  work(at: Place, test: Fields, region: string): Scalar {
    return mul(
      this.thickness(at, region),
      inner(this.response(at, region).nominal, test.displacement.gradient),
    );
  }

  traction(at: FacetPlace, region: string): Vector {
    return scaled(this.thickness(at, region), apply(this.response(at, region).nominal, at.normal));
  }

  /** No motion across a boundary of any shape and no shear along it, by the method of Nitsche (1971). */
  slide(at: FacetPlace, test: Fields, region: string): Scalar {
    const { normal, height, position } = at;
    const { mu, lambda } = this.#moduli(position, region);
    const [across, testAcross] = [at.fields, test].map(({ displacement }) => dot(displacement.value, normal));
    const testPull = dot(this.linearized.traction({ ...at, fields: test }, region), normal);
    const stiffness = div(mul(slidePenalty, this.thickness(at, region), add(lambda, mul(2, mu))), height);
    return sub(
      mul(across, sub(mul(stiffness, testAcross), testPull)),
      mul(dot(this.traction(at, region), normal), testAcross),
    );
  }

  #gradient({ fields }: Place): Tensor {
    return fields.displacement.gradient.map((row) => scaled(this.#share, row));
  }

  #moduli(position: Vector, region: string): Lame {
    const { young, poisson } = this.material(region);
    return lame(young(position), poisson(position));
  }
}

const pairs = ['xx', 'yy', 'zz', 'xy', 'xz', 'yz'].map((name) => ({
  name,
  i: 'xyz'.indexOf(name[0]),
  j: 'xyz'.indexOf(name[1]),
}));

function quantities(solid: Solid, at: Place, region: string): Record<string, Scalar> {
  const { cauchy, strain, energy } = solid.response(at, region);
  const { value } = at.fields.displacement;
  const [s1, s2, s3] = principalValues(cauchy);
  return {
    ...Object.fromEntries(axes.map((k) => [`u${'xyz'[k]}`, value[k]])),
    displacement: length(value),
    ...Object.fromEntries(pairs.map(({ name, i, j }) => [`s${name}`, cauchy[i][j]])),
    ...Object.fromEntries(pairs.map(({ name, i, j }) => [`e${name}`, strain[i][j]])),
    vonMises: vonMises(cauchy),
    s1,
    s2,
    s3,
    tresca: sub(s1, s3),
    strainEnergy: energy,
  };
}

/** The factors of the mass and of the stiffness in Rayleigh's damping. */
export interface Damping {
  readonly mass: Coefficient;
  readonly stiffness: Coefficient;
}

/** What a solid in motion adds to its equations. The stiffness that damps is the tangent one, which spares rotations. */
export function dynamics(dimension: number, solid: Solid, damping: Damping): Partial<Equations> {
  const moment = (at: Place, test: Fields, region: string): Scalar =>
    mul(solid.mass(at, region), dot(at.fields.displacement.value, test.displacement.value));
  const names = ['x', 'y', 'z'].slice(0, dimension);
  return {
    // Four points would leave the mass singular.
    volumeDegree: undefined,
    secondMass: moment,
    mass: (at, test, region) =>
      add(
        mul(damping.mass(at.position), moment(at, test, region)),
        mul(damping.stiffness(at.position), solid.work(at, test, region)),
      ),
    initial: {
      names: names.map((axis) => `u${axis}`),
      velocities: names.map((axis) => `v${axis}`),
      fields: (given) => ({ displacement: given.map((own) => own ?? zero) }),
    },
  };
}

/** `bodyForce` is per volume. The conditions lie on sites of their own, so `listed` only says which boundaries have one. */
export const elasticity = (
  dimension: number,
  solid: Solid,
  bodyForce: (region: string) => readonly Coefficient[],
  listed: (boundary: string) => boolean,
): Equations => ({
  fields: [{ name: 'displacement', components: dimension, order: 2 }],
  // Four points give a quadratic tetrahedron its full order.
  volumeDegree: dimension === 3 ? 2 : undefined,
  weakForm: (at, test, region) => {
    const force = padded(bodyForce(region).map((component) => component(at.position)));
    return sub(
      solid.work(at, test, region),
      mul(solid.thickness(at, region), dot(force, test.displacement.value)),
    );
  },
  condition: (boundary): Condition | undefined => (listed(boundary) ? {} : undefined),
  quantities: (at, region) => quantities(solid, at, region),
  display: (at, region) => {
    const all = quantities(solid, at, region);
    const stresses = pairs.slice(0, dimension === 3 ? 6 : 4).map(({ name }) => `s${name}`);
    return {
      vonMises: [all.vonMises],
      displacement: at.fields.displacement.value.slice(0, dimension),
      ...Object.fromEntries([...stresses, 's1', 's3', 'strainEnergy'].map((name) => [name, [all[name]]])),
    };
  },
});
