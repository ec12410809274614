/** A solid of one material, held on a boundary, as a job for CalculiX on the same quadratic tetrahedra. */
import { spawnSync } from 'node:child_process';

export const hasCalculix = () => !spawnSync('ccx', ['-v']).error;

/** `step` holds the cards of the analysis. The set ALL is every element, and TIP the node nearest to `tip`. */
export function calculixJob(mesh, { young, poisson, density }, fixed, tip, step) {
  const position = (node) => [...mesh.nodes.subarray(3 * node, 3 * node + 3)];
  const nodes = Array.from({ length: mesh.nodes.length / 3 }, (_, node) => node);
  const distance = (node) => Math.hypot(...position(node).map((x, k) => x - tip[k]));
  const held = mesh.facets.filter(
    (_, slot) => mesh.boundaries[mesh.facetBoundary[Math.floor(slot / 6)]] === fixed,
  );
  return [
    '*NODE',
    ...nodes.map((node) => [node + 1, ...position(node).map((x) => x.toExponential(11))].join()),
    '*ELEMENT,TYPE=C3D10,ELSET=ALL',
    ...Array.from(mesh.elementRegion, (_, i) =>
      [i, ...mesh.elements.subarray(10 * i, 10 * i + 10)].map((k) => k + 1).join(),
    ),
    '*NSET,NSET=HELD',
    ...new Set(held.map((node) => node + 1)),
    '*NSET,NSET=TIP',
    1 + nodes.reduce((best, node) => (distance(node) < distance(best) ? node : best)),
    `*MATERIAL,NAME=ONE\n*ELASTIC\n${young},${poisson}\n*DENSITY\n${density}`,
    '*SOLID SECTION,ELSET=ALL,MATERIAL=ONE\n*BOUNDARY\nHELD,1,3',
    `${step}\n*END STEP\n`,
  ].join('\n');
}

export const weightStep = (gravity, { solver = 'SPOOLES', large = false } = {}) =>
  `*STEP${large ? ',NLGEOM' : ''}\n*STATIC,SOLVER=${solver}\n*DLOAD\nALL,GRAV,${gravity},0,0,-1\n*NODE PRINT,NSET=TIP\nU`;

/** The last one in a .dat file. */
export const tipDisplacement = (text) => text.trim().split(/\s+/).slice(-3).map(Number);
