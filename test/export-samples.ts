import { exportDesign } from '../solver/formats/export.ts';
import { buildOutline } from '../solver/geometry/outline.ts';
import type { Point } from '../solver/geometry/point.ts';
import type { Mesh, NodalField } from '../solver/mesh/mesh.ts';
import { meshOutline } from '../solver/mesh/mesher.ts';

/**
 * A 4 by 2 plate with a clockwise half disc on its right, a parabolic roof and a round hole. An unnamed inner
 * border parts the half disc from the rest.
 */
export function plateOutline({ scale = 1, shift = 0, names = ['base', 'nose', 'roof', 'hole'] } = {}) {
  const at = (x: number, y: number): [number, number] => [scale * (x + shift), scale * (y + shift)];
  return buildOutline({
    curves: [
      { name: names[0], line: [at(0, 2), at(0, 0), at(4, 0)] },
      { name: names[1], arc: [at(4, 2), at(5, 1), at(4, 0)] },
      { name: names[2], bezier: [at(0, 2), at(2, 4), at(4, 2)] },
      { name: names[3], circle: { center: at(2, 1), radius: scale / 2 } },
      { line: [at(4, 0), at(4, 2)] },
    ],
    regions: [
      { name: 'plate', at: at(0.5, 0.5) },
      { name: 'tip <&>', at: at(4.5, 1) },
    ],
  });
}

export const plate = (placement: Parameters<typeof plateOutline>[0] = {}) =>
  meshOutline(plateOutline(placement), { size: 0.25 * (placement.scale ?? 1) });

export function nodesOf({ nodes }: Mesh) {
  return Array.from({ length: nodes.length / 2 }, (_, node): Point => [nodes[2 * node], nodes[2 * node + 1]]);
}

export const moved = (mesh: Mesh, move: (point: Point) => Point): Mesh => ({
  ...mesh,
  nodes: Float64Array.from(nodesOf(mesh).flatMap(move)),
});

export function exported(
  extension: string,
  mesh: Mesh,
  { unit = 'mm', name = 'Plate', fields = [] as NodalField[] } = {},
) {
  return new TextDecoder().decode(exportDesign(extension, { mesh, fields, name, unit }));
}
