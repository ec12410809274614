/** The boundaries that are picked or pointed at. */
import type { Mesh } from '../../../solver/mesh/mesh.ts';
import { segments, tessellate } from '../tessellation.ts';
import { sheetBuffers, type Buffers } from './buffers.ts';
import { nothing, type Figure, type Recipe } from './figure.ts';

export interface Marks {
  /** By position in the mesh. */
  facets?: Int32Array;
  /** One facet of each of these boundaries. */
  picked?: number;
  pointed?: number;
  hovered?: string;
}

/** What is only pointed at is this much fainter. */
const faint = 0.5;

/** Tells the facets of the same boundary as this one; or if it has no name, of the same curve. */
export function alike({ facetBoundary, facetCurve }: Mesh, facet = -1): (other: number) => boolean {
  const [boundary, curve] = [facetBoundary[facet], facetCurve[facet]];
  return (other) =>
    facetBoundary[other] === boundary &&
    (boundary >= 0 || (curve >= 0 ? facetCurve[other] === curve : other === facet));
}

export function markRecipes(figure: Figure): Recipe[] {
  const { wish, solid, frame, moves } = figure;
  function marks(): Buffers {
    const [{ mesh }, { facets, picked, pointed, hovered } = {}] = [wish, wish.marks];
    const isChosen = facets ? Set.prototype.has.bind(new Set(facets)) : alike(mesh, picked);
    const isPointed = alike(mesh, pointed);
    const isHovered = (facet: number): boolean =>
      hovered !== undefined && mesh.boundaries[mesh.facetBoundary[facet]] === hovered;
    const marked = [...mesh.facetBoundary.keys()].filter(
      (facet) => isChosen(facet) || isPointed(facet) || isHovered(facet),
    );
    const width = solid.value ? 6 : 3;
    const cells = Int32Array.from(
      marked.flatMap((facet) => [...mesh.facets.subarray(width * facet, width * (facet + 1))]),
    );
    const shape = { nodes: mesh.nodes, elements: cells, moves: moves.value };
    const sheet = solid.value ? tessellate(shape, frame.value) : undefined;
    const sites = sheet ?? segments(shape, cells, frame.value);
    const { indices, attributes } = sheet
      ? sheetBuffers(sheet, sheet.positions, [], figure.shiftsAt(sheet))
      : figure.strokesAt(sites);
    const fading = new Float32Array(attributes.position.length / 3).map((_, vertex) =>
      isChosen(marked[sites.owners[sheet ? vertex : vertex >> 1]]) ? 0 : faint,
    );
    return { indices, attributes: { ...attributes, fading } };
  }
  return [
    ['markedLines', () => (solid.value ? nothing() : marks())],
    ['markedFaces', () => (solid.value ? marks() : nothing())],
  ];
}
