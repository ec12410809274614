/** Meshes and motions that need flips. */
import { flowHints } from '../solver/case/flow-hints.ts';
import { CaseGeometry } from '../solver/case/geometry.ts';
import { caseSchema } from '../solver/case/schema.ts';
import { Voyage } from '../solver/mesh/flipping/voyage.ts';
import { rectangle } from './jobs.ts';

/** A box with a curve named `part` in it, around a hole or else the region `patch`. */
export function boxWith([x0, y0, x1, y1], curve, patchAt) {
  const { curves } = rectangle(x0, y0, x1, y1);
  const regions = [
    { name: 'fluid', at: [x0 + 1e-3, y0 + 1e-3] },
    ...(patchAt ? [{ name: 'patch', at: patchAt }] : []),
  ];
  const box = curves.map((side) => ({ ...side, name: 'box' }));
  return { kind: 'outline', curves: [...box, { name: 'part', ...curve }], regions };
}

export function meshOf(geometry, mesh) {
  const settings = caseSchema.parse({
    geometry,
    mesh,
    physics: { kind: 'heat', conductivity: 1, boundaries: {} },
  });
  return new CaseGeometry(settings, flowHints(settings), () => {}).startMesh();
}

/** It turns about the point drawn at the origin, which travels along x. */
export const rigid = (on, spin, speed = 0) => ({
  on,
  at(x, y, time) {
    const [cos, sin] = [Math.cos(spin * time), Math.sin(spin * time)];
    const [dx, dy] = [cos * x - sin * y, sin * x + cos * y];
    return [dx + speed * time, dy, speed - spin * dy, spin * dx];
  },
});

/** From time 0 to 1: each leg but the first, and the mesh before the flips that led to it. */
export function* legsOf(start, movers, steps) {
  const voyage = new Voyage(start, { movers, threshold: 0.75, end: 1, steps });
  for (let leg = voyage.first(), flips; leg.to < steps;) {
    const before = { ...leg.mesh, nodes: leg.goal };
    ({ leg, flips } = voyage.after(leg));
    yield { voyage, leg, before, mesh: leg.mesh, flips };
  }
}

/** The patch of a square of this half-width turns, in degrees for each unit of time. */
export const spinning = (half, radius, pitch) => ({
  geometry: boxWith([-half, -half, half, half], { circle: { center: [0, 0], radius } }, [0, 0]),
  motion: { bodies: [{ on: 'patch', pitch }], spread: 'springs' },
});

/** The legs of a solve. */
export const legsIn = ({ events }) =>
  events.findLast(({ kind }) => kind === 'frame').frame.checkpoint.arrays[1].length - 1;
