import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { pointOf } from '../../main/cli/model-inputs.ts';
import { Connection } from '../../main/project/connection.ts';
import { mergeProjects } from '../../main/project/merge.ts';
import { Project } from '../../main/project/project.ts';
import { runBytes } from '../../main/project/thinning.ts';
import { verify } from '../../main/project/verify.ts';
import { storedModel } from '../../main/workspace/models.ts';
import { predictedDesign } from '../../main/workspace/predicted-design.ts';
import { frameView } from '../../main/workspace/views.ts';
import { scratchFolder, slab } from '../command-line.ts';

const [f64, i32] = [Float64Array, Int32Array].map((type) => type.of.bind(type));
const mesh = {
  dimension: 1,
  nodes: f64(0, 1, 0.5),
  vertexCount: 2,
  elements: i32(0, 1, 2),
  elementRegion: i32(0),
  regions: ['body'],
  facets: i32(0, 1),
  facetBoundary: i32(0, 1),
  boundaries: ['left', 'right'],
  facetCurve: i32(-1, -1),
  facetParameter: f64(0, 0),
};
const solution = (value) => ({
  nodes: mesh.nodes,
  fields: [{ name: 'u', components: 1, values: f64(value, value, value) }],
  state: f64(value),
});
const summary = {
  inputs: [{ name: 'power', kind: 'parameter', value: 3, range: [1, 9] }],
  outputs: ['heat'],
  unknowns: 1,
  elements: 1,
  samples: 1,
  modes: 1,
  spectra: { u: { modes: 1, singularValues: [1] } },
  projection: 'galerkin',
  hyperreduction: 'none',
  innerProduct: 'h1',
  sampledElements: 1,
  onlineSeconds: 1e-4,
};
const model = (basis) => ({ summary, memory: '{"size":1}', arrays: { basis, components: i32(7) } });
const snapshot = (iteration, role = 'sample') => ({
  record: { iteration, point: [iteration], role, converged: true, outputs: { heat: iteration } },
  arrays: [f64(iteration, 2)],
});
const frame = (...steps) => ({
  moments: steps.map((step) => ({ step, time: step / 4, outputs: { heat: step } })),
  solution: solution(steps.at(-1)),
  checkpoint: { memory: '{}', arrays: [f64(...steps)] },
});
const cost = { fullSolves: 1, seconds: 1 };
const ended = { status: 'converged', reason: '', seconds: 1 };

let folder;
let project;
beforeEach(() => {
  folder = scratchFolder();
  project = open('p.swage');
});

function open(name) {
  const opened = new Project(Connection.open(join(folder, name), { create: true }));
  onTestFinished(() => opened.close());
  return opened;
}

function sql(statement) {
  const database = new Database(join(folder, 'p.swage'));
  onTestFinished(() => void database.close());
  const prepared = database.prepare(statement);
  return prepared.reader ? prepared.pluck().get() : prepared.run();
}

function begin(kind, settings = slab()) {
  const runId = project.beginRun(project.addCase(settings), kind);
  project.extendRun(runId, cost, ({ meshes }) => meshes.add(mesh));
  return runId;
}

function trained(basis = f64(1, 2)) {
  const runId = begin('train');
  project.extendRun(runId, cost, (parts) => parts.model.addSnapshot(snapshot(0), solution(0)));
  project.endRun(runId, {
    ...ended,
    trained: { model: model(basis), sample: { elements: i32(0), weights: f64(2) } },
  });
  return runId;
}

function inTime(...frames) {
  const runId = begin('solve', { ...slab(), time: { end: 1 } });
  for (const each of frames) project.extendRun(runId, cost, (parts) => parts.frames.add(each));
  project.endRun(runId, { ...ended, status: 'cancelled' });
  return runId;
}

describe('a stored training', () => {
  it('keeps the points of an enrichment until they are solved, and then only the new model', () => {
    const runId = trained();
    const arrays = sql('SELECT count(*) FROM arrays');
    project.reopen(runId, (parts) => parts.model.order([[1], [2]]));
    project.extendRun(runId, cost, (parts) => parts.model.addSnapshot(snapshot(1, 'added')));
    expect(project.readRun(runId, (parts) => parts.model.progress())).toEqual({
      resume: { mesh, snapshots: [snapshot(0), snapshot(1, 'added')] },
      add: [[2]],
    });
    expect(project.design(runId).sample.weights).toEqual(f64(2));
    project.endRun(runId, { ...ended, trained: { model: model(f64(3)) } });
    expect(storedModel(project, runId).model).toEqual(model(f64(3)));
    expect(project.state().runs[0].modelVersion).toBe(2);
    expect(sql('SELECT count(*) FROM arrays')).toBe(arrays + 1 - 2);
  });

  it('splits an array that is too long for one row', () => {
    const basis = new Float64Array(2 ** 23 + 3).fill(1, -5);
    const runId = trained(basis);
    expect(sql('SELECT length(bytes) FROM array_parts')).toBe(24);
    expect(runBytes(project.connection).get(runId)).toBeGreaterThan(basis.byteLength);
    expect(storedModel(project, runId).model.arrays.basis.slice(-6)).toEqual(basis.slice(-6));
    sql('DELETE FROM array_parts');
    expect(() => storedModel(project, runId)).toThrow('is damaged');
  });

  it.each([
    "content = json_set(json_remove(content, '$.crc'), '$.memory', 'no JSON')",
    "content = json_set(json_remove(content, '$.crc'), '$.arrays[0][1]', 999)",
    "summary = json_set(json_remove(summary, '$.crc'), '$.inputs[0].range[0]', 99)",
    'summary = replace(summary, \'"modes":1\', \'"modes":2\')',
  ])('is refused as damaged after %s', (change) => {
    const runId = trained();
    sql(`UPDATE models SET ${change}`);
    expect(() => storedModel(project, runId)).toThrow('is damaged');
  });
});

describe('a stored run in time', () => {
  it('starts afresh at step 0, and keeps one checkpoint and one copy of nodes that stay', () => {
    const runId = inTime(frame(0), frame(1, 2, 3), frame(0), frame(1, 2));
    const { timeline, resumable } = project.run(runId);
    expect([timeline.frames.map(({ step }) => step), resumable]).toEqual([[0, 2], true]);
    expect(project.readRun(runId, ({ frames }) => frames.progress())).toEqual({
      mesh,
      moments: frame(0, 1, 2).moments,
      checkpoint: frame(1, 2).checkpoint,
    });
    // Seven of the mesh, the nodes, two fields and the checkpoint.
    expect(sql('SELECT count(*) FROM arrays')).toBe(11);
    expect(() => frameView(project, runId, 2)).toThrow('Its last is 1');
    sql("UPDATE frames SET content = replace(content, 'u', 'v')");
    expect(() => verify(project.connection)).toThrow('is damaged');
  });
});

it('counts the settings of training against trainings only', () => {
  trained();
  begin('solve');
  project.updateCase(1, { ...slab(), reduction: { samples: 3 } });
  expect(project.state().runs.map(({ outdated }) => outdated)).toEqual([true, false]);
});

it('merges and deletes models and frames', () => {
  const runIds = [trained(), inTime(frame(0), frame(1))];
  mergeProjects([join(folder, 'p.swage')], join(folder, 'q.swage'));
  const all = (from) => [
    runIds.map((runId) => from.run(runId)),
    storedModel(from, 1),
    from.design(1),
    frameView(from, 2, 1),
    from.readRun(1, (parts) => parts.model.progress()),
    from.readRun(2, ({ frames }) => frames.progress()),
  ];
  expect(all(open('q.swage'))).toEqual(all(project));
  for (const runId of runIds) project.removeRun(runId, false);
  for (const table of ['arrays', 'models', 'frames', 'checkpoints'])
    expect(sql(`SELECT count(*) FROM ${table}`)).toBe(0);
});

it('migrates format 2 at its first write, with a backup', () => {
  copyFileSync('test/fixtures/format-2.swage', join(folder, 'old.swage'));
  project = open('old.swage');
  const before = project.state().runs;
  trained();
  expect(project.state().runs.slice(0, -1)).toMatchObject(before.map(({ id, kind }) => ({ id, kind })));
  expect(
    readFileSync(join(folder, 'old.format-2.swage')).equals(readFileSync('test/fixtures/format-2.swage')),
  ).toBe(true);
});

describe('the inputs of a model', () => {
  const inputs = ['variable 1', 'variable 3', 'a', 'cruise.b'].map((name, value) => ({
    name,
    kind: name.startsWith('variable') ? 'variable' : 'parameter',
    value,
  }));
  const settings = {
    parameters: { a: 2, b: 0, c: 1 },
    points: { cruise: { parameters: { b: 3 } }, climb: {} },
    design: { vary: ['a'], shape: [{ kind: 'bezier', on: 'top', count: 3 }] },
  };

  it.each([
    [[], [0, 1, 2, 3]],
    [
      ['parameters.a=7', 'points.cruise.parameters.b.value=8'],
      [0, 1, 7, 8],
    ],
    [
      ['variables=[5,6]', 'variables[0]=4'],
      [4, 6, 2, 3],
    ],
    [['variables=[5,6,7]'], [5, 6, 7, 3]],
  ])('follow %j', (sets, point) => expect(pointOf(inputs, settings, sets, 'p')).toEqual(point));

  it.each([
    ['parameters.c=1', 'not trained over "c"'],
    ['parameters.b=1', 'points.cruise.parameters.b'],
    ['parameters.aa=1', 'Did you mean "a"'],
    ['parameters.a=fast', 'finite number'],
    ['variables=[1]', 'has 2 variables, or 3'],
    ['variables[3]=1', 'has 2 variables'],
    ['mesh.refine=2', 'train again'],
  ])('refuse %s', (set, message) => expect(() => pointOf(inputs, settings, [set], 'p')).toThrow(message));

  it('give an export its design', () => {
    expect(predictedDesign(settings, inputs, [4, 5, 6, 7])).toMatchObject({
      case: { parameters: { a: 6, b: 0 }, points: { cruise: { parameters: { b: 7 } } } },
      variables: [4, 0, 5],
    });
  });
});
