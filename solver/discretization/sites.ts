/** The faces, edges or points on which a condition acts. */
import { elementCount, nodesPerElement, type Mesh } from '../mesh/mesh.ts';
import { isOdd, type Facet, type Side } from './cells.ts';
import { simplexRule, type Rule } from './quadrature.ts';
import { lattice, nodeOrder, range, type Reference } from './simplex.ts';

/** Simplices of one dimension. Each is an element, seen with that simplex's vertices first. */
export interface Site {
  readonly dimension: number;
  readonly sides: readonly Side[];
}

export const facetSite = ({ dimension }: Mesh, facets: readonly Facet[]): Site => ({
  dimension: dimension - 1,
  sides: facets.map(({ sides }) => sides[0]),
});

/** The nodes of a reference element that lie on the simplex of its first vertices. */
export function siteLocals({ dimension }: Mesh, site: Pick<Site, 'dimension'>): number[] {
  const all = lattice(dimension, 2);
  return range(all.length).filter((local) =>
    all[local].slice(site.dimension + 1).every((share) => share === 0),
  );
}

/** Of each simplex, with its vertices first. */
export function siteNodes(mesh: Mesh, site: Site): number[][] {
  const [locals, width] = [siteLocals(mesh, site), nodesPerElement(mesh)];
  return site.sides.map(({ element, vertexOrder }) => {
    const order = nodeOrder(2, vertexOrder);
    return locals.map((local) => mesh.elements[element * width + order[local]]);
  });
}

export function siteRule({ dimension }: Mesh, site: Site, degree: number): Rule {
  const { points, weights } = simplexRule(site.dimension, degree);
  return { points: points.map((point): Reference => range(dimension).map((k) => point[k] ?? 0)), weights };
}

/** The edges or vertices all of whose nodes are chosen. */
function simplicesAmong(mesh: Mesh, dimension: number, chosen: ReadonlySet<number>): Site {
  const vertices = range(mesh.dimension + 1);
  const leads = vertices.flatMap((a) => (dimension === 0 ? [[a]] : vertices.slice(a + 1).map((b) => [a, b])));
  const orders = leads.map((lead) => {
    const order = [...lead, ...vertices.filter((k) => !lead.includes(k))];
    return isOdd(order) ? [...order.slice(0, -2), ...order.slice(-2).reverse()] : order;
  });
  const [width, found] = [nodesPerElement(mesh), new Map<number, Side>()];
  for (let element = 0; element < elementCount(mesh); element++) {
    for (const vertexOrder of orders) {
      if (!chosen.has(mesh.elements[element * width + vertexOrder[0]])) continue;
      const side = { element, vertexOrder };
      const [nodes] = siteNodes(mesh, { dimension, sides: [side] });
      // The last node is the vertex itself, or the middle of the edge.
      if (nodes.every((node) => chosen.has(node))) found.set(nodes[nodes.length - 1], side);
    }
  }
  return { dimension, sides: [...found.values()] };
}

/** The facets that these nodes make up, or failing that the edges, or the vertices. It may be empty. */
export function siteAmong(mesh: Mesh, facets: readonly Facet[], chosen: ReadonlySet<number>): Site {
  let site = facetSite(
    mesh,
    facets.filter(({ nodes }) => nodes.every((node) => chosen.has(node))),
  );
  while (site.sides.length === 0 && site.dimension > 0)
    site = simplicesAmong(mesh, site.dimension - 1, chosen);
  return site;
}
