/** Equations on a mesh: the numbering, the terms of the residual, and those that give prescribed values. */
import { Arena } from '../linalg/heap.ts';
import { nodesPerFacet, type Mesh } from '../mesh/mesh.ts';
import { mul, zero, type Scalar } from '../symbolic/scalar.ts';
import { elementCells, interiorFaces, sideCells, type Cells, type Facet, type Side } from './cells.ts';
import type { Condition, Equations, Prescription } from './form.ts';
import { Frame, type Component, type FrameOptions } from './frame.ts';
import { facetRule, pointRule, simplexRule, type Rule } from './quadrature.ts';
import { latticePoints, nodeOrder } from './simplex.ts';
import { Space } from './space.ts';
import { makeTerm, type MovableTerm, type Term } from './term.ts';
import { wallDistanceTerm } from './wall-distance.ts';

/** Facets that share one condition. */
export interface Patch {
  readonly facets: readonly Facet[];
  readonly condition: Condition;
}

export interface DiscretizationOptions extends FrameOptions {
  readonly patches: readonly Patch[];
  /** Vertices at which the equations' floating field is held at zero. */
  readonly pins: readonly number[];
}

export class Discretization implements Disposable {
  readonly arena = new Arena();
  readonly mesh: Mesh;
  readonly equations: Equations;
  readonly space: Space;
  readonly frame: Frame;
  readonly patches: readonly Patch[];
  /** That of the equations. */
  readonly facetRule: Rule;
  readonly residual: Term[];
  /** Row i of these is the prescribed value that follows the unknowns at distance i. */
  readonly prescribed: Term[];

  constructor(mesh: Mesh, equations: Equations, options: DiscretizationOptions) {
    const { patches, pins } = options;
    const prescriptions = patches.flatMap(({ facets, condition }) =>
      (condition.prescribed ?? []).map((prescription) => ({ facets, ...prescription })),
    );
    this.mesh = mesh;
    this.equations = equations;
    this.space = new Space(mesh, equations.fields, (field, component) => [
      ...prescriptions
        .filter((each) => each.field === field && each.component === component)
        .flatMap(({ facets }) => facets.flatMap(({ nodes }) => [...nodes])),
      ...(field === equations.floating ? pins : []),
    ]);
    this.frame = new Frame(this.space, options);

    const { place, test, mapping, area } = this.frame;
    const [volumeRule, boundaryRule] = [simplexRule, facetRule].map((rule) =>
      rule(mesh.dimension, equations.degree ?? 5),
    );
    this.residual = [
      ...this.onElements(
        (region) => mul(equations.weakForm(place, test, region), mapping.volume),
        elementCells(mesh),
        volumeRule,
      ),
      ...patches.flatMap(({ facets, condition: { form } }) =>
        form ? this.onSides(() => mul(form(place, test), area), leftSides(facets), boundaryRule) : [],
      ),
    ];
    if (equations.faceForm) {
      const form = mul(equations.faceForm(place, this.frame.beyond(), test), area);
      this.residual.push(makeTerm(this.arena, this.frame, form, interiorFaces(mesh), boundaryRule));
    }
    this.patches = patches;
    this.facetRule = boundaryRule;
    this.prescribed = this.#prescribedTerms(prescriptions);
    if (equations.fields.some(({ name }) => name === 'wallDistance')) {
      this.prescribed.push(wallDistanceTerm(this.arena, this.frame, 'wallDistance', this.walls));
    }
  }

  get walls(): Facet[] {
    return this.patches.flatMap(({ facets, condition }) => (condition.wall ? facets : []));
  }

  /** Terms for a form that may differ by region; regions where it is the same share one. */
  onElements(form: (region: string) => Scalar, { elements, vertexOrders }: Cells, rule: Rule): MovableTerm[] {
    const forms = this.mesh.regions.map(form);
    const groups = Map.groupBy(elements.keys(), (cell) => forms[this.mesh.elementRegion[elements[cell]]]);
    groups.delete(zero);
    return [...groups].map(([own, cells]) =>
      makeTerm(
        this.arena,
        this.frame,
        own,
        {
          elements: cells.map((cell) => elements[cell]),
          vertexOrders: vertexOrders && cells.map((cell) => vertexOrders[cell]),
        },
        rule,
      ),
    );
  }

  onSides(form: (region: string) => Scalar, sides: readonly Side[], rule: Rule): Term[] {
    return this.onElements(form, sideCells(sides), rule);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  /** Where conditions meet at a node, a zero wins, so that walls stay closed; then the earlier one. */
  #prescribedTerms(prescriptions: (Prescription & { facets: readonly Facet[] })[]): Term[] {
    const { mesh, space, frame } = this;
    const points = latticePoints(mesh.dimension - 1, 2).map((point) => [...point, 0]);
    const locals = points.map((point) =>
      latticePoints(mesh.dimension, 2).findIndex((node) => node.every((x, k) => x === point[k])),
    );
    const claimed = new Set<number>();
    return prescriptions
      .map((prescription) => ({ ...prescription, form: prescription.value(frame.place.position) }))
      .sort((a, b) => Number(b.form === zero) - Number(a.form === zero))
      .flatMap(({ facets, field, component, form }) => {
        const sides = leftSides(facets);
        const positionAt = space.lookUp(space.positions(field, component));
        const rows = sides.flatMap(({ element, vertexOrder }) => {
          const order = nodeOrder(2, vertexOrder);
          return locals.map((local) => {
            const position = positionAt(element, order[local]);
            const row = claimed.has(position) ? -1 : position - space.unknowns;
            claimed.add(position);
            return row;
          });
        });
        if (form === zero) return [];
        const test: Component = {
          role: 'test',
          order: 'pointwise',
          position: (_, local, cell) => rows[cell * nodesPerFacet(mesh) + local],
        };
        return [
          makeTerm(this.arena, frame, mul(form, frame.value(test)), sideCells(sides), pointRule(points)),
        ];
      });
  }
}

export const leftSides = (facets: readonly Facet[]): Side[] => facets.map(({ sides }) => sides[0]);
