/** An `ffd` entry on a 3D mesh: a lattice moves some boundaries, flat ones may slide, and the rest stay. */
import { findFacets, type Facet } from '../discretization/cells.ts';
import { InputError, type CasePath } from '../errors.ts';
import { clamp } from '../geometry/point.ts';
import { areaVector, dot, minus, norm, scaled, tripleAt, unit, type Triple } from '../geometry/triple.ts';
import { matrix, type Matrix } from '../linalg/dense.ts';
import { nodeCount, type Mesh } from '../mesh/mesh.ts';
import { facesWhere, outerFaces } from '../mesh/tetrahedra.ts';
import { unknownName } from '../suggest.ts';
import { variableCount, type ShapeSettings } from './entry.ts';
import { spreadElastically, spreadToEdges } from './motion.ts';
import { planesOf, restrained, type Plane } from './planes.ts';
import { Skin } from './skin.ts';
import { chooseLattice, SolidLattice, type Box, type Sample } from './solid-lattice.ts';

const AXES: readonly Triple[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** Where a given box cuts the surface, the displacement fades over this share of it. */
const BOX_FADE = 0.25;
/** Where a unit displacement changes the shape by less than this, it only moves nodes within the surface. */
const LEAST_REACH = 0.02;
/** Up to so many nodes inside the mesh, quadratic elements cost little. */
const FEW_NODES = 3000;

/** What an entry does on one mesh, but for the lattice. */
interface Layout {
  readonly skin: Skin;
  readonly planes: readonly Plane[];
  /** The nodes that stay where they are. */
  readonly fixed: ReadonlySet<number>;
}

function tightBox({ points }: Skin): Box {
  const box = AXES.map((_, k) =>
    [Math.min, Math.max].map((pick) => points.reduce((end, point) => pick(end, point[k]), points[0][k])),
  );
  const extent = Math.max(...box.map(([low, high]) => high - low));
  return box.map(([low, high]) => [low, high - low > 1e-6 * extent ? high : low]);
}

/** Twice the volume over the surface that does not slide: that of a plate, or half that of a rod. */
function thickness(mesh: Mesh, planes: readonly Plane[]): number {
  const faces = outerFaces(mesh).nodes;
  const origin = tripleAt(mesh.nodes, 0);
  let [volume, area] = [0, 0];
  for (let at = 0; at < faces.length; at += 6) {
    const [a, b, c] = [0, 1, 2].map((k) => tripleAt(mesh.nodes, faces[at + k]));
    volume += dot(minus(origin, a), areaVector(a, b, c)) / 6;
    if (!planes.some(({ nodes }) => nodes.has(faces[at + 3]) && nodes.has(faces[at + 4])))
      area += norm(areaVector(a, b, c)) / 2;
  }
  return (2 * Math.abs(volume)) / area;
}

/** 1 well inside the box, and 0 with no slope at those of its sides that cut the surface. */
function boxFade(box: Box, tight: Box): (point: Triple) => number {
  const play = 0.01 * Math.max(...tight.map(([low, high]) => high - low));
  const cuts = box.flatMap(([low, high], k) => [
    ...(tight[k][0] < low - play ? [{ k, from: low, width: BOX_FADE * (high - low) }] : []),
    ...(tight[k][1] > high + play ? [{ k, from: high, width: -BOX_FADE * (high - low) }] : []),
  ]);
  return (point) =>
    cuts.reduce((product, { k, from, width }) => {
      const t = width === 0 ? 0 : clamp((point[k] - from) / width, 0, 1);
      return product * t * t * (3 - 2 * t);
    }, 1);
}

export class FreeForm {
  readonly settings: ShapeSettings;
  readonly boundaries: readonly string[];
  /** A change of a variable that counts as large. */
  readonly span: number;
  readonly #symmetries: readonly string[];
  readonly #path: CasePath;
  readonly #boxFade: (point: Triple) => number;
  readonly #weightsAt: ReturnType<SolidLattice['variables']>;
  #blendLength?: number;

  /** The lattice is chosen on `reference`, so that the variables mean the same on any other mesh of the body. */
  constructor(reference: Mesh, settings: ShapeSettings, symmetries: readonly string[], path: CasePath) {
    this.settings = settings;
    this.boundaries = [settings.on].flat();
    this.#symmetries = symmetries;
    this.#path = path;
    const layout = this.#layout(reference, findFacets(reference));
    const { skin } = layout;
    const tight = tightBox(skin);
    const box = this.#givenBox() ?? tight;
    this.#boxFade = boxFade(box, tight);
    const groups = this.#vectors(layout);
    const samples = skin.points.flatMap((point, i): Sample[] => {
      const reach = Math.hypot(...groups.map((vectors) => dot(vectors[i], skin.normals[i])));
      return reach > LEAST_REACH ? [{ point, weight: reach * Math.sqrt(skin.areas[i]) }] : [];
    });
    this.#weightsAt = this.#lattice(box, samples).variables(settings.count);
    this.span = Math.min(Math.sqrt(skin.area) / 8, thickness(reference, layout.planes));
  }

  /** For each variable, the displacement of every node. The inside follows the surface elastically. */
  modes(mesh: Mesh, facets: readonly Facet[]): Matrix {
    const layout = this.#layout(mesh, facets);
    const { skin, planes, fixed } = layout;
    const modes = matrix(mesh.nodes.length, variableCount(this.settings));
    const { values, columns } = modes;
    const groups = this.#vectors(layout);
    skin.nodes.forEach((node, i) => {
      for (const [variable, weight] of this.#weightsAt(skin.points[i])) {
        groups.forEach((vectors, group) => {
          const column = group * this.settings.count + variable;
          for (let k = 0; k < 3; k++) values[(3 * node + k) * columns + column] += weight * vectors[i][k];
        });
      }
    });

    const held = new Set([...fixed, ...skin.nodes]);
    // In a thin part, straight edges inside would cut through faces that bend.
    const onSurface = new Set(mesh.facets.filter((node) => node < mesh.vertexCount)).size;
    const order = nodeCount(mesh) - held.size < FEW_NODES || onSurface > 0.8 * mesh.vertexCount ? 2 : 1;
    spreadElastically(
      mesh,
      order,
      modes,
      held,
      planes.flatMap((plane) => plane.facets),
    );
    for (const node of new Set(planes.flatMap(({ nodes }) => [...nodes])).difference(held)) {
      const restraints = planes.flatMap(({ nodes, normal }) =>
        nodes.has(node) ? [{ normal, slack: 0 }] : [],
      );
      for (let column = 0; column < columns; column++) {
        const entries = AXES.map((_, k) => (3 * node + k) * columns + column);
        const free = tripleAt(
          entries.map((entry) => values[entry]),
          0,
        );
        restrained(free, restraints).forEach((value, k) => (values[entries[k]] = value));
      }
    }
    if (order === 1) spreadToEdges(mesh, modes, held);
    return modes;
  }

  #refuse(key: string, message: string): never {
    throw new InputError(message, [...this.#path, key]);
  }

  #layout(mesh: Mesh, facets: readonly Facet[]): Layout {
    const byName = Map.groupBy(facets, ({ boundary }) => boundary);
    const named = (name: string, key: string): Facet[] =>
      byName.get(name) ??
      this.#refuse(
        key,
        mesh.boundaries.includes(name)
          ? `"${name}" lies on the axis, so it is no face of the body. Name another boundary.`
          : unknownName('boundary', name, mesh.boundaries),
      );
    const moving = [...new Set(this.boundaries)].flatMap((name) => named(name, 'on'));
    const { slide = [] } = this.settings;
    const planes = [...new Set([...slide, ...this.#symmetries])].flatMap((name) => {
      if (!slide.includes(name))
        return this.boundaries.includes(name) ? [] : (planesOf(mesh, byName.get(name) ?? []) ?? []);
      if (this.boundaries.includes(name))
        this.#refuse('slide', `"${name}" is moved by this entry, so it cannot slide too. Remove it here.`);
      return (
        planesOf(mesh, named(name, 'slide')) ??
        this.#refuse('slide', `"${name}" is not flat, so it cannot slide. Remove it here, or add it to "on".`)
      );
    });

    // Faces with no name and borders between regions may have no facets.
    const loose = new Set(
      [...moving, ...planes.flatMap((plane) => plane.facets)].map(({ nodes }) => faceKey(mesh, nodes)),
    );
    const { elementRegion } = mesh;
    const borders = facesWhere(
      mesh,
      (beyond, own) => beyond < 0 || elementRegion[beyond] > elementRegion[own],
    );
    const fixed = new Set<number>();
    for (const faces of [mesh.facets, borders.nodes]) {
      for (let at = 0; at < faces.length; at += 6) {
        const nodes = faces.subarray(at, at + 6);
        if (!loose.has(faceKey(mesh, nodes))) for (const node of nodes) fixed.add(node);
      }
    }
    return { skin: new Skin(mesh, moving), planes, fixed };
  }

  /**
   * For each direction, what a unit displacement of the lattice does at each node of the skin. It fades with no slope
   * toward what is fixed, and turns into a plane as it nears it.
   */
  #vectors({ skin, planes, fixed }: Layout): Triple[][] {
    const fade = skin.fade(fixed);
    const clearances = planes.map(({ nodes }) => skin.fade(nodes));
    return this.#directions(skin).map((directions) =>
      directions.map((direction, i) =>
        restrained(
          scaled(direction, fade[i] ** 2 * this.#boxFade(skin.points[i])),
          planes.map(({ normal }, k) => ({ normal, slack: clearances[k][i] / (1 - clearances[k][i]) })),
        ),
      ),
    );
  }

  #directions(skin: Skin): Triple[][] {
    const { direction = 'normal' } = this.settings;
    if (direction === 'normal') return [skin.blendedNormals((this.#blendLength ??= skin.blendLength()))];
    const everywhere = (vector: Triple): Triple[] => skin.points.map(() => vector);
    if (typeof direction === 'string') return AXES.slice(0, direction.length).map(everywhere);
    const largest = Math.max(...direction.map(Math.abs));
    if (largest === 0) this.#refuse('direction', 'Give a direction that is not zero, such as [0, 0, 1].');
    const [x, y, z = 0] = direction.map((share) => share / largest);
    return [everywhere(unit([x, y, z]))];
  }

  #givenBox(): Box | undefined {
    const { box } = this.settings;
    if (box?.some(({ length }) => length !== 3))
      this.#refuse('box', 'The body is 3D. Give each corner x, y and z.');
    return box && AXES.map((_, k) => box.map((corner) => corner[k]).sort((a, b) => a - b));
  }

  #lattice(box: Box, samples: readonly Sample[]): SolidLattice {
    const { count, lattice, direction } = this.settings;
    if (samples.length === 0) {
      const [key, advice] = this.settings.box
        ? ['box', 'Let the box hold a part of it that the direction leads out of.']
        : direction && direction !== 'normal'
          ? ['direction', 'Give a direction that leads out of the surface.']
          : ['on', 'All its nodes are on boundaries that stay. Refine the mesh there, or let those "slide".'];
      this.#refuse(key, `This entry cannot change the shape of its boundary. ${advice}`);
    }
    if (!lattice) {
      return (
        chooseLattice(box, samples, count) ??
        this.#refuse(
          'count',
          `The mesh of this boundary is too coarse for ${count} variables. Ask for fewer, or use smaller elements there.`,
        )
      );
    }
    if (lattice.length !== 3)
      this.#refuse('lattice', 'The body is 3D. Give the control points along x, y and z.');
    const given = new SolidLattice(box, lattice, samples, count, true);
    if (given.useful.length === count) return given;
    return this.#refuse(
      'lattice',
      `Only ${given.useful.length} control points of a lattice of ${lattice.join(' by ')} move this boundary independently. Make "count" at most that, or leave the lattice out.`,
    );
  }
}

/** Two of its middle nodes tell a face. */
const faceKey = (mesh: Mesh, [, , , a, b, c]: Int32Array): number =>
  Math.min(a, b, c) * nodeCount(mesh) + Math.max(a, b, c);
