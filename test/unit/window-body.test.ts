import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  centredOn,
  fitted,
  orbitedAbout,
  panned,
  standardViews,
  toScreen,
  zoomed,
} from '../../renderer/viewport/camera.ts';
import { placeLabels } from '../../renderer/viewport/labels.ts';
import { automaticFactor } from '../../renderer/viewport/model/deformation.ts';
import { outlineOf } from '../../renderer/viewport/bounds.ts';
import { deformationOf } from '../../renderer/viewport/scalars.ts';
import { rectangle } from '../jobs.ts';
import { geometryOf } from './bodies.ts';
import { between, block, drawn, fieldOf, near, rod, sum, triples } from './drawn.ts';

const seeded = { seed: 1, numRuns: 6 };

describe('the surface of a body', () => {
  it('follows the curved elements, with their normals', () => {
    const { area, points, normal } = drawn({ mesh: rod }).layer('surface');
    expect(area / (10 * Math.PI)).toBeCloseTo(1, 2);
    const misses = triples(normal).map((own, at) =>
      Math.abs(own[0]) > 0.5
        ? 1 - Math.abs(own[0])
        : 1 - Math.abs(own[1] * points[at][1] + own[2] * points[at][2]),
    );
    expect(Math.max(...misses)).toBeLessThan(5e-3);
  });

  it('has lines on its sharp edges and nowhere else', () => {
    const unnamed = { ...block, facetBoundary: block.facetBoundary.map(() => -1) };
    expect(drawn({ mesh: unnamed }).layer('outline').length).toBeCloseTo(16, 5);
    expect(drawn({ mesh: rod }).layer('outline').length / (4 * Math.PI)).toBeCloseTo(1, 2);
  });

  it('shows its start only where it has moved, and not where nodes have slid', () => {
    const moved = (move) => ({ ...block, nodes: Float64Array.from(triples(block.nodes).flatMap(move)) });
    const ghost = (move) => drawn({ mesh: moved(move), startOutline: outlineOf(block) });
    expect(ghost(([x, y, z]) => [x + 0.1 * x * (2 - x), y, z]).layer('start').length).toBe(0);
    const longer = ghost(([x, y, z]) => [1.1 * x, y, z]);
    expect([longer.layer('start').length, longer.layer('ghost').area]).toEqual(near([4, 1], 5));
  });
});

describe('a cut', () => {
  it('through a curved body is an ellipse, and has the field that lies there', () => {
    const formula = ([x, y, z]) => 2 * x - y + 3 * z + 10;
    const fields = [fieldOf(rod, formula)];
    fc.assert(
      fc.property(between(0, 0.8), between(0, 7), fc.constantFrom(1, -1), (slant, turn, side) => {
        const direction = [
          Math.cos(slant),
          Math.sin(slant) * Math.cos(turn),
          Math.sin(slant) * Math.sin(turn),
        ];
        const { layer, legend } = drawn({
          mesh: rod,
          fields,
          scalar: 'F',
          clip: { direction, at: 2 * direction[0], side },
        });
        const cap = layer('cap');
        expect((cap.area * direction[0]) / Math.PI).toBeCloseTo(1, 2);
        const misses = triples(cap.reference).map(([s, t, u], site) => {
          const b = [1 - s - t - u, s, t, u];
          const corners = b.map((own, k) => own * (2 * own - 1) * cap.cornerValues[4 * site + k]);
          const middles = [0, 1, 2].map(
            (k) =>
              4 * b[k] * (b[(k + 1) % 3] * cap.edgeValues[3 * site + k] + u * cap.riserValues[3 * site + k]),
          );
          const { low, high } = legend.scale;
          return Math.abs(low + (high - low) * sum([...corners, ...middles]) - formula(cap.points[site]));
        });
        expect(Math.max(...misses)).toBeLessThan(1e-4);
      }),
      seeded,
    );
  });

  it.each([1, -1])('along the faces of elements is covered once, from side %i', (side) => {
    const { layer } = drawn({ mesh: block, clip: { direction: [0, 0, 1], at: 0.5, side } });
    expect([layer('cap').area, layer('rim').length]).toEqual(near([2, 6], 4));
  });

  it('stays in the body, and leaves its last face', () => {
    const { clip, layer } = drawn({ mesh: block, clip: { direction: [1, 0, 0], at: -9, side: 1 } });
    expect([clip.at, layer('cap').area]).toEqual(near([0, 1], 4));
  });

  it('goes lengthwise through the middle, if left to itself', () => {
    const { clip, layer } = drawn({ mesh: rod, clip: {} });
    expect([clip.direction[0], clip.at, layer('cap').area]).toEqual(near([0, 0, 8], 1));
  });
});

it('redoes only what a change bears on', () => {
  const { modeller } = drawn({ mesh: block, fields: [fieldOf(block, ([x]) => x)], clip: {} });
  const redone = (changes) =>
    modeller.update(changes).buffers.map(([name, { indices }]) => (indices ? `${name} triangles` : name));
  expect(redone({ scalar: 'F' })).toEqual(['surface', 'cap']);
  expect(redone({ clip: { at: 0.3 } })).toEqual(['cap triangles', 'cap', 'cap', 'rim triangles']);
});

describe('the sight of a body', () => {
  const size = { width: 400, height: 300 };
  const bounds = { low: [0, 0, 0], high: [2, 1, 1] };
  const pose = fitted(standardViews.Oblique, size, bounds, 0.8);

  it('names the faces toward the viewer', () => {
    const names = drawn({ mesh: block })
      .modeller.look({ pose, size })
      .map(({ name }) => name);
    expect(names.sort()).toEqual(['back', 'bottom', 'right']);
  });

  it('picks the point under a pixel, on the cut if there is one', () => {
    const point = [0.7, 0.4, 0.6];
    const { modeller } = drawn({ mesh: block, clip: { direction: [0, 0, 1], at: 0.6 } });
    const under = { pose: centredOn(pose, size, toScreen(pose, size, point)), size: { width: 1, height: 1 } };
    expect(modeller.look(under)[0].point).toEqual(near(point, 3));
  });

  it('keeps the point under the cursor through a turn and a zoom, and follows a drag', () => {
    const points = fc.tuple(between(0, 2), between(0, 1), between(0, 1));
    fc.assert(
      fc.property(points, between(-3, 3), between(-3, 3), (point, turn, tilt) => {
        const [x, y] = toScreen(pose, size, point);
        const turned = zoomed(orbitedAbout(pose, size, point, turn, tilt), size, [x, y], 3, bounds);
        expect(toScreen(panned(turned, 30, -7), size, point)).toEqual(near([x + 30, y - 7]));
      }),
      seeded,
    );
  });
});

it('names each boundary of a plane mesh that has no curves', () => {
  const mesh = geometryOf(rectangle(0, 0, 2, 1), { size: 0.5 }).mesh();
  const size = { width: 600, height: 400 };
  const pose = fitted({ turn: 0, tilt: 0 }, size, { low: [0, 0], high: [2, 1] }, 0.7);
  const labels = placeLabels({ ...mesh, facetCurve: mesh.facetCurve.map(() => -1) }, [], pose, size);
  expect(labels.map(({ name }) => name).sort()).toEqual(['bottom', 'left', 'right', 'top']);
});

describe('a deformation', () => {
  const field = (name, deforms, most = 1) => ({
    name,
    deforms,
    components: 2,
    values: Float64Array.of(0, 0, 0, most),
  });

  it('is magnified to a tenth of the size at most, and a displacement is never shrunk', () => {
    const factors = [3e-5, 50, 0].map((most) => automaticFactor(field('u', 'displacement', most), 10));
    expect(factors).toEqual([20_000, 1, 1]);
    expect(automaticFactor(field('mode1', 'mode', 50), 10)).toBe(0.02);
  });

  it('is that of the load case or the mode on show', () => {
    const fields = ['a', 'b'].flatMap((load) => [
      field(`${load}.sxx`),
      field(`${load}.displacement`, 'displacement'),
    ]);
    const mode = field('mode1', 'mode');
    expect([fields[2], mode].map((shown) => deformationOf([...fields, mode], shown))).toEqual([
      fields[3],
      mode,
    ]);
  });
});
