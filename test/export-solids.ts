/** Designs whose solids have a known volume. */
import { buildOutline } from '../solver/geometry/outline.ts';
import { meshOutline } from '../solver/mesh/mesher.ts';
import { sweepMesh } from '../solver/mesh/sweep.ts';
import { designedSection } from '../solver/case/airfoil-design.ts';
import { plateOutline } from './export-samples.ts';

const { PI, sin, cos } = Math;
const points = (...values) => values.flatMap((x, i) => (i % 2 ? [] : [[x, values[i + 1]]]));
const plateArea = 8 + 8 / 3 + PI / 2 - PI / 4;

export function design(outline, size, more = {}) {
  const mesh = meshOutline(outline, { size });
  return { mesh, fields: [], name: "Part 'ä'", unit: 'mm', outline: () => outline, ...more };
}

/** Round a ball of radius 1 on the axis and a ring of radii 2 and 1/4, a cylinder of radius 3 and length 6. */
export const vessel = () =>
  buildOutline({
    curves: [
      { name: 'ball', arc: points(-1, 0, 0, 1, 1, 0) },
      { name: 'axis', line: points(1, 0, 3, 0) },
      { name: 'wall', line: points(3, 0, 3, 3, -3, 3, -3, 0) },
      { name: 'axis', line: points(-3, 0, -1, 0) },
      { name: 'ring', circle: { center: [0, 2], radius: 0.25 } },
    ],
    regions: [{ name: 'fluid', at: [2, 2] }],
    axisymmetric: true,
  });
const [ball, ring] = [(4 * PI) / 3, PI ** 2 / 4];
const vesselVolume = 54 * PI - ball - ring;

/** r = 1 + cos(7 a) / 5 about (0, 2), as one closed spline. */
export function flower() {
  const spline = Array.from({ length: 280 }, (_, i) => {
    const [angle, radius] = [(PI * i) / 140, 1 + cos((7 * PI * i) / 140) / 5];
    return [radius * cos(angle), 2 + radius * sin(angle)];
  });
  return buildOutline({
    curves: [{ name: 'rim', spline, closed: true }],
    regions: [{ name: 'a', at: [0, 2] }],
  });
}

const pair = () =>
  buildOutline({
    curves: [0, 3].map((x) => ({ name: 'side', line: points(x, 0, x + 1, 0, x + 1, 2, x, 2), closed: true })),
    regions: [0.5, 3.5].map((x) => ({ name: 'a', at: [x, 1] })),
  });

/** A 3D mesh with no profile. */
export function tetrahedra(outline, size, sweep, layers, move = (point) => point) {
  const levels = Array.from({ length: layers + 1 }, (_, level) => level / layers);
  const mesh = sweepMesh(meshOutline(outline, { size }), sweep, levels);
  for (let at = 0; at < mesh.nodes.length; at += 3)
    mesh.nodes.set(move([...mesh.nodes.subarray(at, at + 3)]), at);
  return { mesh, fields: [], name: "Part 'ä'", unit: 'mm' };
}

export const extrusion = { kind: 'extrude', extent: 2, ends: ['front', 'back'] };
const turn = { kind: 'revolve', extent: 360 };
/** It keeps volumes. */
export const bend = ([x, y, z]) => [x + 0.05 * y * y, y, z + 0.3 * sin(x)];
const wing = { geometry: { kind: 'airfoil', naca: '0012' }, physics: { kind: 'heat' } };

/** By name: the design, its volume in its own unit, and how many bodies it has. */
export const solids = {
  planar: [() => design(plateOutline(), 1), plateArea],
  'planar, from its mesh': [
    () => design(plateOutline(), 0.3, { outline: undefined, depth: 3 }),
    3 * plateArea,
  ],
  'in metres': [() => design(plateOutline({ scale: 100 }), 100, { unit: 'm' }), 1e4 * plateArea],
  'in micrometres': [() => design(plateOutline(), 1, { unit: 'um' }), plateArea],
  'thick at its tip': [
    () => design(plateOutline(), 1, { thickness: (region) => (region === 'plate' ? 1 : 3) }),
    plateArea + PI,
  ],
  'thin at its tip': [
    () => design(plateOutline(), 1, { thickness: (region) => (region === 'plate' ? 3 : 1) }),
    3 * plateArea - PI,
  ],
  'the pin in a hole': [() => design(plateOutline(), 1, { inside: 'hole' }), PI / 4],
  airfoil: [() => design(pair(), 1, { section: designedSection(wing), depth: 2 }), 2 * 0.081706],
  extruded: [() => design(flower(), 1, { sweep: extrusion }), 2.04 * PI],
  revolved: [() => design(flower(), 1, { sweep: turn }), 4.08 * PI ** 2],
  'with cavities': [() => design(vessel(), 1, { sweep: turn }), vesselVolume],
  'a sector': [() => design(vessel(), 1, { sweep: { kind: 'revolve', extent: 200 } }), vesselVolume / 1.8],
  'the ball inside': [() => design(vessel(), 1, { sweep: turn, inside: 'ball' }), ball],
  'two plates': [() => design(pair(), 1), 4, 2],
  'a mesh': [() => tetrahedra(plateOutline(), 0.4, extrusion, 2), 2 * plateArea],
  'a bent mesh': [() => tetrahedra(plateOutline(), 0.4, extrusion, 2, bend), 2 * plateArea],
  'a mesh with cavities': [() => tetrahedra(vessel(), 2, turn, 16), vesselVolume],
  'the ring in a mesh': [() => ({ ...tetrahedra(vessel(), 2, turn, 16), inside: 'ring' }), ring],
  'two meshes': [() => tetrahedra(pair(), 0.4, extrusion, 3), 8, 2],
};
