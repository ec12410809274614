/** Draws a mesh into buffers of pixels, so that a picture's size does not depend on the mesh's. */
import { areaVector, cross, dot, plus, minus, unit, type Triple } from '../../solver/geometry/triple.ts';
import { elementCount, nodeCount, type Mesh } from '../../solver/mesh/mesh.ts';
import { EDGE_ENDS, outerFaces } from '../../solver/mesh/tetrahedra.ts';

/** An orthographic view. Pixels count from the top left, and depth grows toward the eye. */
export interface Camera {
  width: number;
  height: number;
  /** Pixels per length. */
  scale: number;
  /** What is at the middle of the picture, along the axes of `sight`. */
  centre: readonly number[];
  /** A body is seen from the positive (1) or negative (-1) side of an axis, and only below `cut` along that. */
  axis: number;
  side: number;
  cut?: number;
}

interface Corner {
  at: Triple;
  value: number;
  /** How far beyond the cut. */
  beyond: number;
}

const toEye = unit([-0.45, 0.5, 1]);
const rightward = unit(cross([0, 1, 0], toEye));
const upward = cross(toEye, rightward);
const quarters = [
  [0, 3, 5],
  [3, 1, 4],
  [5, 4, 2],
  [3, 4, 5],
];

export const placeOf = ({ nodes, dimension }: Mesh, node: number): Triple => [
  nodes[dimension * node],
  nodes[dimension * node + 1],
  dimension === 3 ? nodes[3 * node + 2] : 0,
];

/** Rightward, upward and toward the eye. A body is seen a little from above and from the left of its axis. */
export function sight(mesh: Mesh, { axis, side }: Pick<Camera, 'axis' | 'side'>, place: Triple): Triple {
  if (mesh.dimension === 2) return place;
  const turned: Triple = [side * place[(axis + 1) % 3], place[(axis + 2) % 3], side * place[axis]];
  return [dot(turned, rightward), dot(turned, upward), dot(turned, toEye)];
}

export class Raster {
  /** For each pixel: the field, the face that is seen there or -1, and its depth and normal. */
  readonly values: Float32Array;
  readonly faces: Int32Array;
  readonly depths: Float32Array;
  readonly normals: Triple[];
  readonly #camera: Camera;

  constructor(camera: Camera, mesh: Mesh, field: Float64Array) {
    const count = camera.width * camera.height;
    this.#camera = camera;
    this.values = new Float32Array(count);
    this.faces = new Int32Array(count).fill(-1);
    this.depths = new Float32Array(count).fill(-Infinity);
    this.normals = new Array<Triple>(count).fill([0, 0, 1]);
    const corners = Array.from({ length: nodeCount(mesh) }, (_, node): Corner => {
      const place = placeOf(mesh, node);
      return {
        at: this.pixelOf(mesh, place),
        value: field[node],
        beyond: camera.cut === undefined ? 0 : place[camera.axis] - camera.cut,
      };
    });
    const faces = mesh.dimension === 2 ? mesh.elements : outerFaces(mesh).nodes;
    for (let face = 0; 6 * face < faces.length; face++)
      for (const quarter of quarters)
        this.#triangle(
          face,
          quarter.map((local) => corners[faces[6 * face + local]]),
        );
    if (camera.cut !== undefined) this.#section(mesh, corners, faces.length / 6);
  }

  pixelOf(mesh: Mesh, place: Triple): Triple {
    const { width, height, scale, centre } = this.#camera;
    const [x, y, z] = sight(mesh, this.#camera, place);
    return [
      width / 2 + scale * (x - centre[0]),
      height / 2 - scale * (y - centre[1]),
      scale * (z - centre[2]),
    ];
  }

  /** Each element meets the plane in three or four points; all their triangles together cover that. */
  #section(mesh: Mesh, corners: Corner[], firstFace: number): void {
    for (let element = 0; element < elementCount(mesh); element++) {
      const points: Corner[] = [];
      for (let edge = 0; edge < 6; edge++) {
        const [a, b, middle] = [EDGE_ENDS[2 * edge], EDGE_ENDS[2 * edge + 1], 4 + edge].map(
          (local) => corners[mesh.elements[10 * element + local]],
        );
        if (a.beyond > 0 === b.beyond > 0) continue;
        const [from, to] = [middle, a.beyond > 0 === middle.beyond > 0 ? b : a];
        const share = from.beyond / (from.beyond - to.beyond);
        points.push({
          at: plus(from.at, minus(to.at, from.at), share),
          value: from.value + share * (to.value - from.value),
          beyond: 0,
        });
      }
      if (points.length === 3) this.#triangle(firstFace + element, points);
      else points.forEach((_, left) => this.#triangle(firstFace + element, points.toSpliced(left, 1)));
    }
  }

  #triangle(face: number, [a, b, c]: Corner[]): void {
    const { width, height } = this.#camera;
    const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = [a.at, b.at, c.at];
    const [left, right] = [
      Math.max(0, Math.ceil(Math.min(ax, bx, cx))),
      Math.min(width - 1, Math.max(ax, bx, cx)),
    ];
    const [top, bottom] = [
      Math.max(0, Math.ceil(Math.min(ay, by, cy))),
      Math.min(height - 1, Math.max(ay, by, cy)),
    ];
    if (left > right || top > bottom) return;
    const facing = areaVector(a.at, b.at, c.at);
    const normal = unit(facing);
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const u = ((x - ax) * (cy - ay) - (y - ay) * (cx - ax)) / facing[2];
        const v = ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / facing[2];
        const w = 1 - u - v;
        if (!(Math.min(u, v, w) > -1e-9) || w * a.beyond + u * b.beyond + v * c.beyond > 0) continue;
        const [pixel, depth] = [y * width + x, w * az + u * bz + v * cz];
        if (depth < this.depths[pixel]) continue;
        this.depths[pixel] = depth;
        this.values[pixel] = w * a.value + u * b.value + v * c.value;
        this.faces[pixel] = face;
        this.normals[pixel] = normal;
      }
    }
  }
}
