/** What a facet of a case's mesh may stand for when it is given a name, for each kind of geometry. */
import type { DrawnRun } from '../../main/workspace/drawings.ts';
import type { Point } from '../../solver/geometry/point.ts';
import { minus, norm, plus, type Triple } from '../../solver/geometry/triple.ts';
import { facesOf, SHARP_ANGLE, type NamedFacet } from '../../solver/mesh/imported/faces.ts';
import { positionOf, ZERO } from '../../solver/mesh/imported/space.ts';
import { areaOf, centreOf } from '../../solver/mesh/imported/surface.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import { fingerprint, itemsOf, valueAt } from '../forms/values.ts';
import { nearestFoot, readFigures, tidy } from './figures.ts';
import { curveParts, endNames, keepingEnds, outlineBoundary, WHOLE, withEnds, type Part } from './parts.ts';
import { withGeometryKey } from './named-settings.ts';

const runTitles = { edge: 'This edge', stretch: 'Corner to corner', loop: 'This loop' };

/** The boundary of a mesh, as that of the geometry in `value`. */
export class Skin {
  readonly facets: NamedFacet[];
  readonly mesh: Mesh;
  readonly #value: unknown;

  constructor(value: unknown, mesh: Mesh) {
    const width = mesh.facets.length / mesh.facetBoundary.length;
    this.facets = Array.from(mesh.facetBoundary, (boundary, facet) => ({
      boundary,
      nodes: [...mesh.facets.subarray(width * facet, width * (facet + 1))],
    }));
    this.mesh = mesh;
    this.#value = value;
  }

  #setting(key: string): unknown {
    return valueAt(this.#value, ['geometry', key]);
  }

  #where(test: (facet: number) => boolean): number[] {
    return [...this.facets.keys()].filter(test);
  }

  /** A sweep lists the facets of its first end, and then as many of the other, after those of its curves. */
  #curveOrEnd(): (facet: number) => number {
    const { facetCurve } = this.mesh;
    const second = (facetCurve.indexOf(-1) + facetCurve.length) / 2;
    return (facet) => (facetCurve[facet] >= 0 ? facetCurve[facet] : facet < second ? -1 : -2);
  }

  /** The faces or curves of a boundary, given by its position. */
  pieces(boundary: number): number[][] {
    const sharp = (Number(this.#setting('sharpAngle') ?? SHARP_ANGLE) * Math.PI) / 180;
    if (this.#setting('kind') === 'mesh') return facesOf(this.mesh, this.facets, boundary, sharp);
    const own = this.#where((facet) => this.facets[facet].boundary === boundary);
    return [...Map.groupBy(own, this.#curveOrEnd()).values()];
  }

  centre(facet: number): Triple {
    const { nodes } = this.facets[facet];
    return this.mesh.dimension === 2
      ? positionOf(this.mesh, nodes[2])
      : centreOf(this.mesh, nodes.slice(0, 3));
  }

  /** The facet nearest to the middle of these, which another mesh of the part would have on the same face. */
  middle(facets: readonly number[]): number {
    const centres = facets.map((facet) => this.centre(facet));
    const mean = centres.reduce((sum, centre) => plus(sum, centre, 1 / facets.length), ZERO);
    const gaps = centres.map((centre) => norm(minus(centre, mean)));
    return facets[gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0)];
  }

  /** With no more digits than it takes to stay on the facet. */
  #rounded(point: readonly number[], facet: number, scale = 1): number[] {
    const size = norm(areaOf(this.mesh, this.facets[facet])) ** (1 / (this.mesh.dimension - 1));
    return point.map((value) => tidy(value / scale, size / scale, 3));
  }

  /** The point of the outline that the middle of the facet is swept from. */
  #inSection(facet: number): Point {
    const { nodes } = this.facets[facet];
    const along = (k: number): number => this.mesh.facetParameter[nodes.length * facet + k];
    const order = [...nodes.keys()].sort((a, b) => along(a) - along(b));
    const [x, y, z] = positionOf(this.mesh, nodes[order.find((k) => along(k) > along(order[0])) ?? 0]);
    return [x, this.#setting('revolve') ? Math.hypot(y, z) : y];
  }

  /** From the least to the most. `runsAt` asks what the solver would take of a drawing. */
  async parts(facet: number, runsAt: (point: Point) => Promise<DrawnRun[]>): Promise<Part[]> {
    const { boundaries, facetBoundary, facetCurve, facetParameter } = this.mesh;
    const [kind, boundary] = [this.#setting('kind'), facetBoundary[facet]];
    const name = boundaries[boundary] as string | undefined;
    const all = this.#where((other) => facetBoundary[other] === boundary);
    const part = (title: string, facets: number[], named: Part['named']): Part => {
      const whole = facets.filter((other) => facetBoundary[other] === boundary).length === all.length;
      const absorbs = facets.some((other) => facetBoundary[other] !== boundary) ? this.#lost(facets) : [];
      return { title, name, whole, absorbs, facets, named };
    };
    const entries = (value: unknown): unknown[] => itemsOf(valueAt(value, ['geometry', 'names']));
    const piece = this.pieces(boundary).find((own) => own.includes(facet)) ?? [facet];

    if (kind === 'airfoil') return [part(WHOLE, all, undefined)];
    if (kind === 'mesh') {
      const middle = this.middle(piece);
      const centre = this.centre(middle).slice(0, this.mesh.dimension);
      const at = this.#rounded(centre, middle, Number(this.#setting('scale') ?? 1));
      const naming =
        (take?: 'boundary'): Part['named'] =>
        (value, to) => {
          const [before, entry] = [entries(value), { at, ...(take && { take }) }];
          const repeats = fingerprint(before.at(-1)) === fingerprint({ name, ...entry });
          return withGeometryKey(value, 'names', [
            ...(repeats ? before.slice(0, -1) : before),
            { name: to, ...entry },
          ]);
        };
      const face = part('This face', piece, naming());
      return face.whole || !name ? [face] : [face, part(WHOLE, all, naming('boundary'))];
    }

    const figures = readFigures(this.#value);
    if (facetCurve[facet] < 0) {
      const end = -1 - this.#curveOrEnd()(facet);
      const face = part('This face', piece, (value, to) => withEnds(value, endNames(value).with(end, to)));
      const shared = !face.whole && kind === 'outline' && name;
      return shared ? [face, { ...outlineBoundary(figures, name), facets: all }] : [face];
    }
    const point = this.#inSection(facet);
    if (kind === 'outline') {
      const [width, span] = [this.facets[facet].nodes.length, nearestFoot(figures, point)?.span];
      const onSpan = (other: number): boolean => {
        const s = facetParameter.subarray(width * other, width * (other + 1)).reduce((a, b) => a + b) / width;
        return span !== undefined && s > span.from && s < span.to;
      };
      return curveParts(this.#value, figures, point).map((own) => ({
        ...own,
        facets: own.title === WHOLE ? all : own.spans?.length === 1 ? piece.filter(onSpan) : piece,
      }));
    }
    const at = this.#rounded(point, facet);
    const runs = await runsAt([at[0], at[1]]);
    return runs
      .filter(({ curves }, i) => i === 0 || curves.length !== runs[i - 1].curves.length)
      .map(({ take, curves, superseded }) => {
        const own = new Set(curves);
        return part(
          runTitles[take],
          this.#where((other) => own.has(facetCurve[other])),
          (value, to) => {
            const kept = entries(value).filter((_, entry) => !superseded.includes(entry));
            return keepingEnds(
              withGeometryKey(value, 'names', [...kept, { name: to, at, ...(take !== 'edge' && { take }) }]),
              to,
            );
          },
        );
      });
  }

  /** The boundaries that have no facets but among these. */
  #lost(facets: readonly number[]): string[] {
    const { boundaries, facetBoundary } = this.mesh;
    const taken = new Set(facets);
    const [before, after] = [
      new Set(facetBoundary),
      new Set(facetBoundary.filter((_, facet) => !taken.has(facet))),
    ];
    return boundaries.filter((_, boundary) => before.has(boundary) && !after.has(boundary));
  }
}
