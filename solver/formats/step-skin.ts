/**
 * The skin of a mesh as STEP solids (AP214). The mesh already says which faces share each edge, so the file is
 * written directly, with no sewing.
 */
import { minus, norm, unit, type Triple } from '../geometry/triple.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { combine, extentOf, nodeAt } from './space.ts';
import { shellFaces, type Face, type FaceEdge } from './step-faces.ts';
import { stepFlag, stepList, stepReal, stepString } from './step-text.ts';
import { insideOut, meanDepth, skinPoints, type Body, type Shell } from './surface.ts';

/** As shares of the mesh's size. */
const [flatness, closeness] = [1e-7, 5e-5];

/** Writes an entity and returns its number. */
type Add = (entity: string) => string;

/**
 * A quadratic triangle is the half u + v <= 1 of a biquadratic Bezier patch. These are the control points off its
 * sides u = 0 and v = 0, by the triangle's six nodes.
 */
const beyond = {
  p11: [-1, -0.5, -0.5, 1, 1, 1],
  p12: [0.5, -0.5, 1, 0, 2, -2],
  p21: [0.5, 1, -0.5, -2, 2, 0],
  p22: [3, 1, 1, -4, 4, -4],
};

function once<Key>(known: Map<Key, string>, key: Key, make: () => string): string {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as string;
}

/** Clamped, with the same breaks both ways. */
function splineSurface(net: string[][], breaks: number[]): string {
  const degree = net.length + 1 - breaks.length;
  const repeats = `(${breaks.map((_, i) => (i === 0 || i === breaks.length - 1 ? degree + 1 : 1))})`;
  const knots = stepList(breaks.map(stepReal));
  return `B_SPLINE_SURFACE_WITH_KNOTS('',${degree},${degree},${stepList(net.map(stepList))},.UNSPECIFIED.,.F.,.F.,.F.,${repeats},${repeats},${knots},${knots},.UNSPECIFIED.)`;
}

function writeShell(add: Add, mesh: Mesh, faces: Face[], scale: number): string {
  const [points, vertices, edges] = [
    new Map<number, string>(),
    new Map<number, string>(),
    new Map<string, string>(),
  ];
  const at = (node: number): Triple => nodeAt(mesh, node);
  const point = (vector: Triple): string =>
    add(`CARTESIAN_POINT('',(${vector.map((value) => stepReal(scale * value))}))`);
  const direction = (vector: Triple): string => add(`DIRECTION('',(${unit(vector).map(stepReal)}))`);
  const corner = (node: number): string => once(points, node, () => point(at(node)));
  const control = (from: number, middle: number, to: number): string =>
    once(points, middle, () => point(combine([from, middle, to].map(at), [-0.5, 2, -0.5])));
  const vertex = (node: number): string =>
    once(vertices, node, () => add(`VERTEX_POINT('',${corner(node)})`));

  const curve = (from: number, to: number, middle?: number): string =>
    middle === undefined
      ? `LINE('',${corner(from)},${add(`VECTOR('',${direction(minus(at(to), at(from)))},1.)`)})`
      : `B_SPLINE_CURVE_WITH_KNOTS('',2,(${corner(from)},${control(from, middle, to)},${corner(to)}),.UNSPECIFIED.,.F.,.F.,(3,3),(0.,1.),.UNSPECIFIED.)`;
  const orientedEdge = ({ from, to, middle }: FaceEdge): string => {
    const [low, high] = from < to ? [from, to] : [to, from];
    const edge = once(edges, `${low} ${high} ${middle}`, () =>
      add(`EDGE_CURVE('',${vertex(low)},${vertex(high)},${add(curve(low, high, middle))},.T.)`),
    );
    return add(`ORIENTED_EDGE('',*,*,${edge},${stepFlag(from < to)})`);
  };
  const surface = ({ facet: { nodes }, normal, surface: kind }: Face): string => {
    const [a, b, c, ab, , ca] = nodes;
    if (kind === 'plane') {
      const axes = [normal, minus(at(b), at(a))].map(direction);
      return `PLANE('',${add(`AXIS2_PLACEMENT_3D('',${corner(a)},${axes})`)})`;
    }
    if (kind !== 'facet')
      return splineSurface(
        kind.net.map((row) => row.map(point)),
        kind.breaks,
      );
    const [p11, p12, p21, p22] = Object.values(beyond).map((weights) =>
      point(combine(nodes.map(at), weights)),
    );
    return splineSurface(
      [
        [corner(a), control(c, ca, a), corner(c)],
        [control(a, ab, b), p11, p12],
        [corner(b), p21, p22],
      ],
      [0, 1],
    );
  };
  const written = faces.map((face) => {
    const bounds = face.loops.map((loop, i) =>
      add(
        `FACE_${i === 0 ? 'OUTER_' : ''}BOUND('',${add(`EDGE_LOOP('',${stepList(loop.map(orientedEdge))})`)},.T.)`,
      ),
    );
    return add(
      `ADVANCED_FACE(${stepString(face.facet.boundary ?? '')},${stepList(bounds)},${add(surface(face))},.T.)`,
    );
  });
  return add(`CLOSED_SHELL('',${stepList(written)})`);
}

/** The entities that make a part of some solids, with lengths in millimetres. */
function writeProduct(add: Add, name: string, solids: string[], uncertainty: number): void {
  const length = add('(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))');
  const angle = add('(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))');
  const solidAngle = add('(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())');
  const accuracy = add(
    `UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(${stepReal(uncertainty)}),${length},'distance_accuracy_value','')`,
  );
  const space = add(
    `(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((${accuracy})) GLOBAL_UNIT_ASSIGNED_CONTEXT((${length},${angle},${solidAngle})) REPRESENTATION_CONTEXT('',''))`,
  );
  const frame = add(`AXIS2_PLACEMENT_3D('',${add("CARTESIAN_POINT('',(0.,0.,0.))")},$,$)`);
  const shape = add(`ADVANCED_BREP_SHAPE_REPRESENTATION(${name},${stepList([frame, ...solids])},${space})`);
  const application = add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
  add(`APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,${application})`);
  const product = add(
    `PRODUCT(${name},${name},'',(${add(`PRODUCT_CONTEXT('',${application},'mechanical')`)}))`,
  );
  add(`PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(${product}))`);
  const version = add(`PRODUCT_DEFINITION_FORMATION('','',${product})`);
  const stage = add(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`);
  const definition = add(`PRODUCT_DEFINITION('design','',${version},${stage})`);
  add(`SHAPE_DEFINITION_REPRESENTATION(${add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`)},${shape})`);
}

/** `scale` is the mesh's unit in millimetres. */
export function writeSkinStep(
  mesh: Mesh,
  bodies: Body[],
  name: string,
  scale: number,
): { content: string; fittingError: number } {
  const entities: string[] = [];
  const add: Add = (entity) => `#${entities.push(`#${entities.length + 1}=${entity};\n`)}`;
  const size = extentOf(mesh);
  const shortestEdge = skinPoints(mesh, bodies).reduce(
    (least, [a, b, c]) => Math.min(least, norm(minus(a, b)), norm(minus(b, c)), norm(minus(c, a))),
    size,
  );
  // A reader merges vertices that are as close as the gaps between faces.
  const fitted = Math.min(closeness * size, 1e-3 * meanDepth(mesh, bodies), shortestEdge / 20);
  let fittingError = 0;
  const closedShell = (shell: Shell): string => {
    const faces = shellFaces(mesh, shell, { flat: flatness * size, fitted });
    for (const { error } of faces) fittingError = Math.max(fittingError, error);
    return writeShell(add, mesh, faces, scale);
  };
  const solids = bodies.map(([outer, ...cavities]) => {
    const voids = cavities.map((cavity) =>
      add(`ORIENTED_CLOSED_SHELL('',*,${closedShell(insideOut(cavity))},.F.)`),
    );
    const shell = closedShell(outer);
    return add(
      voids.length > 0
        ? `BREP_WITH_VOIDS('',${shell},${stepList(voids)})`
        : `MANIFOLD_SOLID_BREP('',${shell})`,
    );
  });
  writeProduct(add, stepString(name), solids, Math.max(1e-7, 2 * scale * fittingError));
  const header = [
    "FILE_DESCRIPTION((''),'2;1')",
    `FILE_NAME(${stepString(name)},'${new Date().toISOString().slice(0, 19)}',(''),(''),'Swage','Swage','')`,
    "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'))",
  ];
  const content = `ISO-10303-21;\nHEADER;\n${header.join(';\n')};\nENDSEC;\nDATA;\n${entities.join('')}ENDSEC;\nEND-ISO-10303-21;\n`;
  return { content, fittingError };
}
