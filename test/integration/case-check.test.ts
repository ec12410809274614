import { describe, expect, it } from 'vitest';
import { commonOutputs, withOutput } from '../../renderer/forms/common-outputs.ts';
import { initialNames } from '../../renderer/forms/equations.ts';
import { gapsOf } from '../../renderer/forms/gaps.ts';
import { caseField, memberOf } from '../../renderer/forms/sections.ts';
import { firstOfVariant, withEntry } from '../../renderer/forms/starters.ts';
import { withValueAt } from '../../renderer/forms/values.ts';
import { resolved } from '../../renderer/forms/variants.ts';
import { templates } from '../../renderer/start/templates.ts';
import { CaseGeometry } from '../../solver/case/geometry.ts';
import { caseProblems } from '../../solver/case/validate.ts';
import { findFacets } from '../../solver/discretization/cells.ts';
import { Arena } from '../../solver/linalg/heap.ts';
import { motionFault, movedNodes } from '../../solver/mesh/moving.ts';
import { surveyMesh } from '../../solver/mesh/survey.ts';
import { runJob } from '../../solver/process/jobs.ts';
import { disc, rectangle, ring, section, solve } from '../jobs.ts';

function preview(value, also = 'check') {
  expect(caseProblems(value)).toEqual([]);
  let mesh;
  const outcome = runJob({ kind: 'mesh', case: value, also }, (event) => (mesh ??= event.mesh));
  return { ...outcome, mesh };
}
function sceneOf(value) {
  const { mesh, report } = preview(value);
  return { value, mesh, landmarks: report, fields: report.fields };
}
function expectSound(value) {
  const scene = sceneOf(value);
  expect([...scene.landmarks.problems, ...gapsOf(scene)]).toEqual([]);
  return scene;
}

const box = rectangle(0, 0, 3, 1);
const holed = {
  ...box,
  curves: [...box.curves, { name: 'hole', circle: { center: [2, 0.5], radius: 0.2 } }],
};
const blank = (geometry) => ({
  geometry,
  mesh: { size: 0.4 },
  physics: { kind: 'heat', conductivity: 1, boundaries: {} },
});
const choice = memberOf(caseField, 'physics').field;
const withPhysics = (value, kind) => ({
  ...value,
  physics: firstOfVariant(undefined, resolved(choice, { kind }), ['physics'], sceneOf(value)),
});
const added = (scene, owner, path) => ({
  ...scene,
  value: withEntry(memberOf(owner, path.at(-1)).field, path, scene),
});

describe('the check of a case', () => {
  const flow = withPhysics(blank(holed), 'incompressible');

  it('finds the faults of every part at once, and none that follow from them', () => {
    const { report } = preview({
      ...flow,
      physics: {
        ...flow.physics,
        viscosity: 'mu',
        boundaries: { left: { velocity: ['4 *', 0] }, lid: 'wall' },
      },
      outputs: { a: { max: 'pp' }, b: { force: 'hol', direction: [1, 0] }, c: 'a + bb', d: 'c + a' },
      design: {
        shape: [{ kind: 'bspline', on: 'no', count: 4 }],
        minimize: 'dd',
        subjectTo: ['d <= 1', 'e >= 2', 'a'],
      },
    });
    expect(report.problems.map(({ path }) => path.join('.')).sort()).toEqual([
      'design.minimize',
      'design.shape.0.on',
      'design.subjectTo.1',
      'design.subjectTo.2',
      'outputs.a.max',
      'outputs.b.force',
      'outputs.c',
      'physics.boundaries.left.velocity.0',
      'physics.boundaries.lid',
      'physics.viscosity',
    ]);
  });

  it('counts the unknowns of the solve', () => {
    expect(preview(flow).report.unknowns).toBe(solve(flow).unknowns);
  });

  it('tells a missing condition from a fault', () => {
    const divided = {
      ...box,
      curves: [
        ...box.curves,
        {
          name: 'seam',
          line: [
            [1, 0],
            [1, 1],
          ],
        },
      ],
      regions: [...box.regions, { name: 'far', at: [2, 0.5] }],
    };
    const scene = sceneOf(
      withValueAt(blank(divided), ['physics', 'boundaries'], { left: 'insulated', top: 'insulated' }),
    );
    expect(scene.landmarks.problems).toEqual([]);
    expect(
      gapsOf(scene)
        .map(({ path }) => path[2])
        .sort(),
    ).toEqual(['bottom', 'right']);
    const insulated = withValueAt(blank(disc()), ['physics', 'boundaries', 'rim'], 'insulated');
    expect(preview(insulated).report.problems).toMatchObject([{ path: ['physics', 'boundaries'] }]);
  });
});

describe('new entries', () => {
  const solid = blank({ ...holed, extrude: { length: 0.4 } });
  const design = memberOf(caseField, 'design').field;

  it.each([
    ...['incompressible', 'compressible', 'heat', 'elastic', 'equations'].map((kind) => [
      kind,
      'a plane',
      blank(holed),
    ]),
    ...['incompressible', 'heat', 'elastic'].map((kind) => [kind, 'a body', solid]),
    ...['heat', 'elastic'].map((kind) => [kind, 'a disc', blank(disc())]),
    ['compressible', 'an airfoil', section('0012', { mach: 0.5 })],
  ])('make a whole %s study of %s', (kind, _, value) => {
    let scene = expectSound(withPhysics(value, kind));
    for (const key of ['shape', 'subjectTo', 'subjectTo']) scene = added(scene, design, ['design', key]);
    for (const key of ['outputs', 'parameters', 'points']) scene = added(scene, caseField, [key]);
    scene = added(scene, design, ['design', 'vary']);
    scene = added(scene, memberOf(caseField, 'mesh').field, ['mesh', 'sizeOn']);
    const whole = commonOutputs(scene).reduce(withOutput, scene.value);
    expectSound({ ...whole, mesh: value.mesh });
  });

  it('make a whole study of equations on an interval', () => {
    let scene = expectSound(withPhysics(blank({ kind: 'interval', from: 1, to: 3 }), 'equations'));
    const [geometry, physics] = ['geometry', 'physics'].map((key) =>
      resolved(memberOf(caseField, key).field, scene.value[key]),
    );
    for (const key of ['regions', 'regions', 'points']) scene = added(scene, geometry, ['geometry', key]);
    for (const key of ['fields', 'define']) scene = added(scene, physics, ['physics', key]);
    scene = added(scene, design, ['design', 'fields']);
    expect(expectSound(scene.value).value.physics.boundaries.left).toEqual({
      u: { value: 0 },
      v: { value: 0 },
    });
  });

  it.each(['incompressible', 'compressible', 'heat', 'elastic', 'equations'])(
    'offer the initial values of %s',
    (kind) => {
      const value = withPhysics(blank(box), kind);
      const initial = Object.fromEntries(initialNames(value, 2).map((name) => [name, 1]));
      const physics = kind === 'heat' ? { ...value.physics, capacity: 1 } : value.physics;
      expectSound({ ...value, physics, time: { end: 1, initial } });
    },
  );

  it.each(templates.filter(({ physics }) => physics.kind === 'equations'))('are sound in $name', (value) => {
    expectSound(value);
  });

  it('are valid for each kind of condition, output, support and load', () => {
    const scene = sceneOf(withPhysics(blank(holed), 'elastic'));
    const physics = resolved(choice, scene.value.physics);
    const variants = (owner, path, count) =>
      memberOf(owner, path.at(-2))
        .field.item.variants.slice(0, count)
        .map((variant) => withValueAt(scene.value, path, firstOfVariant(undefined, variant, path, scene)));
    const [expression, integral, , ...others] = variants(caseField, ['outputs', 'own'], 7);
    for (const value of [
      ...variants(physics, ['physics', 'boundaries', 'hole']),
      ...[expression, integral, ...others],
      ...['supports', 'loads', 'loadCases', 'regions'].map(
        (key) => added(scene, physics, ['physics', key]).value,
      ),
    ])
      expectSound(value);
  });

  const measured = (value) => solve(commonOutputs(sceneOf(value)).reduce(withOutput, value)).outputs;

  it('give the pressure drop and the area of plane Poiseuille flow', () => {
    const boundaries = {
      left: { velocity: ['4 * y * (1 - y)', 0] },
      right: 'outflow',
      top: 'wall',
      bottom: 'wall',
    };
    const outputs = measured({
      ...blank(box),
      physics: { kind: 'incompressible', density: 1, viscosity: 0.5, boundaries },
    });
    expect(outputs.pressureDrop).toBeCloseTo(8 * 0.5 * 3, 7);
    expect(outputs.area).toBeCloseTo(3, 10);
  });

  it.each([
    [{ temperature: 20 }, 80 / 3],
    [{ convection: { h: '1 + 1', ambient: -5 } }, 105 / 3.5],
  ])('give the heat flow through a slab to %j', (right, exact) => {
    const boundaries = { left: { temperature: 100 }, right, top: 'insulated', bottom: 'insulated' };
    expect(measured(withValueAt(blank(box), ['physics', 'boundaries'], boundaries)).heatFlow).toBeCloseTo(
      exact,
      7,
    );
  });
});

describe('the survey of a mesh', () => {
  // prettier-ignore
  it.each([
    ['a regular triangle', [[0, 0], [1, 0], [0.5, Math.sqrt(0.75)]], 1],
    ['half a square', [[0, 0], [2, 0], [0, 2]], Math.sqrt(0.75)],
    ['an inverted triangle', [[0, 0], [0, 1], [1, 0]], 0],
    ['a regular tetrahedron', [[1, 1, 1], [-1, 1, -1], [1, -1, -1], [-1, -1, 1]], 1],
    ["a cube's corner", [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], 2 ** (4 / 3) / 3],
  ])('gives the mean ratio of %s', (_, vertices, exact) => {
    const dimension = vertices.length - 1;
    const edges = ['01', '12', '20', '03', '13', '23'].slice(0, 3 * dimension - 3);
    const nodes = [...vertices, ...edges.map(([a, b]) => vertices[a].map((x, k) => (x + vertices[b][k]) / 2))];
    const mesh = { dimension, nodes: Float64Array.from(nodes.flat()), elements: Int32Array.from(nodes.keys()), elementRegion: [0] };
    const { worst, histogram } = surveyMesh(mesh);
    expect(worst[0].quality).toBeCloseTo(exact, 12);
    expect(histogram.indexOf(1)).toBe(Math.min(9, Math.floor(10 * exact)));
  });
});

describe("the modes of a mesh's motion", () => {
  it.each([
    ['bspline', ring(1, 2)],
    ['bspline', { ...ring(1, 2), extrude: { length: 1 } }],
    ['ffd', { ...ring(1, 2), extrude: { length: 1 } }],
  ])('move it as a run does, for a %s', (kind, geometry) => {
    const value = {
      ...blank(geometry),
      design: { shape: [{ kind, on: 'inner', count: 8, bounds: [-3, 3] }] },
    };
    const { mesh, modes } = preview(value, 'modes');
    const variables = modes.start.map((_, j) => 0.1 * Math.sin(j + 1));
    using arena = new Arena();
    const exact = arena.copyF64(mesh.nodes);
    new CaseGeometry(value, {}, () => {}).shape
      .motion(arena, mesh, findFacets(mesh), new Float64Array(8))
      .positions(Float64Array.from(variables), exact);
    const nodes = movedNodes(mesh, modes, variables);
    expect(Math.max(...nodes.map((x, i) => Math.abs(x - exact[i])))).toBeLessThan(1e-7);
    expect(motionFault(mesh, nodes)).toBeUndefined();
    expect(motionFault(mesh, movedNodes(mesh, modes, variables.with(0, -30)))).toBe('collapse');
  });
});
