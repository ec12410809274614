/** A design as the exports take it, and the outline or the solid that they make of it. */
import { InputError } from '../errors.ts';
import { AIRFOIL } from '../geometry/airfoil.ts';
import type { Outline } from '../geometry/outline.ts';
import { between, distance, type Point } from '../geometry/point.ts';
import type { Mesh, NodalField } from '../mesh/mesh.ts';
import type { Sweep } from '../mesh/sweep.ts';
import { unknownName } from '../suggest.ts';
import { chainFacets, chainOutline, type Chain, type DepthOf } from './chains.ts';
import type { ExportOptions, Measures } from './export-request.ts';
import {
  bodiesInside,
  depthsOf,
  fitChains,
  fittingError,
  integralOver,
  noBodyInside,
  snappedToAxis,
  type FittedChain,
} from './profile.ts';
import { bodiesOf, insideOut, type Body } from './surface.ts';

export interface ExportedDesign extends ExportOptions {
  /** With its nodes moved to the design. */
  mesh: Mesh;
  fields: NodalField[];
  name: string;
  unit: string;
  /** Of an airfoil: points in Selig order, and the middles of the intervals between them, in turn. */
  section?: Point[];
  /** The exact curves of the design, where they are known. */
  outline?: () => Outline | undefined;
  /** Of an extruded, revolved or axisymmetric design. */
  sweep?: Sweep;
  /** Of a planar design; 1 if absent. */
  thickness?: DepthOf;
}

export type Solid = { chains: FittedChain[]; sweep: Sweep; measures: Measures } | { bodies: Body[] };

function sectionChains(section: Point[], depth: number): Chain[] {
  const [upper, lower] = [section[0], section[section.length - 1]];
  const base = distance(upper, lower) > 0 ? [[lower, between(lower, upper, 0.5), upper]] : [];
  return [section, ...base].map((points) => ({ boundary: AIRFOIL, points, depths: [depth, 0], exact: true }));
}

function chosenBoundary({ inside, mesh }: ExportedDesign): string | undefined {
  if (inside === undefined || mesh.boundaries.includes(inside)) return inside;
  throw new InputError(unknownName('boundary', inside, mesh.boundaries));
}

/** Undefined for a 3D design that is no sweep. */
function chainsOf(design: ExportedDesign, depthOf: DepthOf): Chain[] | undefined {
  const { mesh, section, sweep } = design;
  const inside = chosenBoundary(design);
  if (section) {
    if (inside !== undefined && inside !== AIRFOIL) throw noBodyInside(inside);
    return sectionChains(section, design.depth ?? 1);
  }
  const outline = design.outline?.();
  if (!outline && mesh.dimension === 3) return undefined;
  const revolved = sweep?.kind === 'revolve';
  const drawn = outline ? chainOutline(outline, depthOf) : chainFacets(mesh, depthOf);
  const chains = revolved ? snappedToAxis(drawn) : drawn;
  return inside === undefined ? chains : bodiesInside(chains, inside, revolved);
}

export function profileOf(design: ExportedDesign): Chain[] {
  const chains = chainsOf(design, () => 1);
  if (chains) return chains;
  const cause = design.sweep ? 'An "ffd" has bent this body out of its profile' : 'A 3D mesh has no profile';
  throw new InputError(`${cause}. Export it as .step, .stl, .msh, .su2 or .vtu.`);
}

export function profileMeasures(chains: FittedChain[], sweep?: Sweep): Measures {
  const area = integralOver(chains, 0);
  const volume =
    sweep && sweep.extent * (sweep.kind === 'extrude' ? area : (Math.PI / 180) * integralOver(chains, 1));
  return { fittingError: fittingError(chains), area, ...(sweep && { volume }) };
}

function skinOf(design: ExportedDesign): Body[] {
  const [bodies, inside] = [bodiesOf(design.mesh), chosenBoundary(design)];
  if (inside === undefined) return bodies;
  const cavities = bodies
    .flatMap((shells) => shells.slice(1))
    .filter(({ facets }) => facets.some(({ boundary }) => boundary === inside));
  if (cavities.length === 0) throw noBodyInside(inside);
  return cavities.map((cavity) => [insideOut(cavity)]);
}

export function solidOf(design: ExportedDesign): Solid {
  const { sweep, depth, thickness } = design;
  if (depth !== undefined && (sweep || design.mesh.dimension === 3))
    throw new InputError('Only a planar design takes a depth. Leave it out.');
  const drawn = chainsOf(design, (region) => depth ?? (sweep ? 1 : (thickness?.(region) ?? 1)));
  if (!drawn) return { bodies: skinOf(design) };
  const chains = fitChains(drawn);
  const measures = profileMeasures(chains, sweep);
  if (sweep) return { chains, sweep, measures };
  const extent = Math.max(...depthsOf(chains));
  const volume = integralOver(chains, 0, (own) => own);
  return { chains, sweep: { kind: 'extrude', extent }, measures: { ...measures, volume, depth: extent } };
}
