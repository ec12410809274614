/** Plane cuts through a body. */
import type { Mesh } from '../../../solver/mesh/mesh.ts';
import { roundStep } from '../../text/numbers.ts';
import { boundsOf, dot, type Frame, type Point } from '../bounds.ts';
import { sideSeen, standardViews } from '../camera.ts';
import { affordablePieces, levelSet } from './level-set.ts';
import type { Sheet, Sites } from './sites.ts';

export interface Clip {
  /** The plane's unit normal, and how far along it the plane is. */
  direction: Point;
  at: number;
  /** 1 takes away what lies further along the direction, and -1 the rest. */
  side: number;
}

export interface Cut {
  /** The plane as it was made, and the places that it can have in the body. */
  clip: Clip & { low: number; high: number };
  /** Its normal toward what is taken away, and its offset, in the frame. */
  plane: number[];
  cap: Sheet;
  /** Where the plane meets the facets. */
  rim: Sites;
}

/** In the frame. A face of the body that lies in the plane is kept whole, whatever its rounding errors. */
const nudge = 1e-5;

/** What the clip leaves open is chosen to show the largest central section, from the oblique view. */
function completed(
  given: Partial<Clip>,
  nodes: Float64Array,
  sections: Section[],
): [Cut['clip'], Float64Array] {
  const largest = sections.reduce((best, section) => (section.area > best.area ? section : best));
  const { direction = sections.map((section) => Number(section === largest)) } = given;
  const [x, y, z] = direction;
  const places = new Float64Array(nodes.length / 3).map(
    (_, node) => x * nodes[3 * node] + y * nodes[3 * node + 1] + z * nodes[3 * node + 2],
  );
  const {
    low: [low],
    high: [high],
  } = boundsOf(places, 1);
  const step = roundStep((high - low) / 100);
  const centroid = sections.map((section) => section.at);
  const {
    at = step * Math.round(dot(direction, centroid) / step),
    side = sideSeen(direction, standardViews.Oblique),
  } = given;
  return [{ direction, side, at: Math.min(Math.max(at, low), high), low, high }, places];
}

/** `finest` is the number of pieces that the most curved edge needs. */
export function cutOf(
  mesh: Mesh,
  frame: Frame,
  sections: Section[],
  given: Partial<Clip>,
  finest: number,
): Cut {
  const { nodes, elements, facets } = mesh;
  const [clip, places] = completed(given, nodes, sections);
  const [normal, level] = [
    clip.direction.map((part) => clip.side * part),
    clip.side * clip.at + nudge * frame.unit,
  ];
  const heights = places.map((place) => clip.side * place - level);
  const body = { cells: elements, corners: 4 };
  const pieces = affordablePieces(body, heights, finest);
  return {
    clip,
    plane: [...normal, (level - dot(normal, frame.origin)) / frame.unit],
    cap: levelSet(body, heights, pieces),
    rim: levelSet({ cells: facets, corners: 3 }, heights, pieces),
  };
}

/** A cut across an axis, through the body's centroid. */
export interface Section {
  at: number;
  area: number;
}

/** One for each axis. The areas are estimates, good for choosing among them. */
export function centralSections({ nodes, elements, elementRegion }: Mesh): Section[] {
  const at = (element: number, corner: number, axis: number): number =>
    nodes[3 * elements[10 * element + corner] + (axis % 3)];
  const volumes = new Float64Array(elementRegion.length).map((_, element) => {
    const side = (corner: number, axis: number): number => at(element, corner, axis) - at(element, 0, axis);
    const term = (k: number): number =>
      side(1, k) * (side(2, k + 1) * side(3, k + 2) - side(2, k + 2) * side(3, k + 1));
    return (term(0) + term(1) + term(2)) / 6;
  });
  const total = (of: (element: number) => number): number =>
    volumes.reduce((sum, volume, element) => sum + volume * of(element), 0);

  return [0, 1, 2].map((axis) => {
    const corners = (element: number): number[] => [0, 1, 2, 3].map((corner) => at(element, corner, axis));
    const middle = total((element) => corners(element).reduce((a, b) => a + b) / 4) / total(() => 1);
    const area = total((element) => {
      const [low, high] = [Math.min(...corners(element)), Math.max(...corners(element))];
      return low <= middle && middle < high ? 1 / (high - low) : 0;
    });
    return { at: middle, area };
  });
}
