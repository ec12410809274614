import {
  chmodSync,
  copyFileSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { Connection } from '../../main/project/connection.ts';
import { Project } from '../../main/project/project.ts';
import { bestIteration } from '../../main/workspace/best-design.ts';
import { InputError } from '../../solver/errors.ts';
import { scratchFolder, slab } from '../command-line.ts';

const mesh = (size = 1) => ({
  dimension: 2,
  nodes: Float64Array.of(0, 0, 1, 0, 0, 1, 0.5, 0, 0.5, 0.5, 0, 0.5).map((x) => size * x),
  vertexCount: 3,
  elements: Int32Array.of(0, 1, 2, 3, 4, 5),
  elementRegion: Int32Array.of(0),
  regions: ["it's; DROP TABLE runs"],
  facets: Int32Array.of(0, 1, 3),
  facetBoundary: Int32Array.of(0),
  boundaries: ['край'],
  facetCurve: Int32Array.of(0),
  facetParameter: Float64Array.of(0, 1, 0.5),
});
const solution = (value) => ({
  nodes: mesh(value).nodes,
  fields: [{ name: 'T', components: 1, values: new Float64Array(6).fill(value / 3) }],
  state: Float64Array.of(value, -0, 1e-310),
});
const record = (iteration, more = {}) => ({
  iteration,
  objective: 1 / (iteration + 3),
  violation: 0,
  outputs: { heat: Math.PI, undefinedRatio: NaN },
  variables: [0.1 * iteration],
  fullSolves: iteration + 1,
  seconds: iteration,
  model: 'eqp',
  basisSize: 2,
  sampledFraction: 1,
  accepted: true,
  remeshed: false,
  ...more,
});
const iterate = (iteration, more = {}) => ({
  record: record(iteration),
  solution: solution(iteration + 1),
  checkpoint: `{"at":${iteration}}`,
  ...more,
});
const vector = (value) => Float64Array.of(value, value, value);
const sample = { elements: Int32Array.of(0), weights: Float64Array.of(1 / 7) };

let folder;
let path;

function open(options, file = path) {
  const project = new Project(Connection.open(file, options));
  onTestFinished(() => project.close());
  return project;
}

function sql(statement) {
  const database = new Database(path);
  try {
    const prepared = database.prepare(statement);
    return prepared.reader ? prepared.pluck().get() : prepared.run();
  } finally {
    database.close();
  }
}

function readWhole(file = path) {
  const project = new Project(Connection.open(file));
  try {
    return project.state().runs.map(({ id }) => {
      const run = project.run(id);
      return { run, designs: run.history.map(({ iteration }) => project.design(id, iteration)) };
    });
  } finally {
    project.close();
  }
}

beforeEach(() => {
  folder = scratchFolder();
  path = join(folder, 'p.swage');
  const project = open({ create: true });
  const runId = project.beginRun(project.addCase(slab()), 'optimize', 'eqp');
  project.addIterate(runId, iterate(0), mesh());
  project.addIterate(runId, iterate(1, { basis: { kept: 0, added: [vector(1), vector(2)] }, sample }));
  project.addIterate(runId, iterate(2, { solution: undefined, basis: { kept: 1, added: [vector(3)] } }));
  project.endRun(runId, { status: 'budget', reason: 'Enough.', seconds: 5 });
  project.close();
});

describe('what is stored', () => {
  it('is one file that gives back every number exactly', () => {
    expect(readdirSync(folder)).toEqual(['p.swage']);
    expect(sql('PRAGMA user_version')).toBe(3);
    const copy = join(folder, 'copy.swage');
    copyFileSync(path, copy);
    const [{ run, designs }] = readWhole(copy);
    expect(run).toMatchObject({ status: 'budget', resumable: true, fullSolves: 3, seconds: 5, case: slab() });
    expect(run.history).toEqual([0, 1, 2].map((iteration) => record(iteration)));
    const { state, ...shown } = solution(2);
    expect(designs[1]).toEqual({ mesh: mesh(), firstMesh: mesh(), solution: shown, sample });
    expect(designs[2].solution).toEqual(shown);
    expect(open({}, copy).reopenRun(1)).toEqual({
      record: record(2),
      checkpoint: '{"at":2}',
      mesh: mesh(),
      state,
      basis: [vector(1), vector(3)],
    });
  });

  it('keeps each iterate with its own mesh, and no basis from the mesh before', () => {
    const project = open();
    project.reopenRun(1);
    project.addIterate(1, iterate(3), mesh(2));
    expect(project.design(1, 2).mesh).toEqual(mesh());
    expect(project.design(1, 3)).toMatchObject({ mesh: mesh(2), firstMesh: mesh() });
    expect(project.reopenRun(1)).toMatchObject({ mesh: mesh(2), basis: [] });
  });

  it('takes one transaction an iteration, and nothing of one that fails', () => {
    const project = open();
    project.reopenRun(1);
    // Bytes 24 to 27 of an SQLite file count its transactions.
    const transactions = () => readFileSync(path).readUInt32BE(24);
    const before = transactions();
    project.addIterate(1, iterate(3, { basis: { kept: 0, added: [vector(4)] }, sample }), mesh(2));
    expect(transactions()).toBe(before + 1);
    const bytes = readFileSync(path);
    expect(() => project.addIterate(1, iterate(3), mesh(3))).toThrow(InputError);
    expect(readFileSync(path).equals(bytes)).toBe(true);
  });

  it('goes with its run', () => {
    open().removeRun(1, false);
    for (const table of ['arrays', 'meshes', 'solutions', 'iterates']) {
      expect(sql(`SELECT count(*) FROM ${table}`)).toBe(0);
    }
    expect(sql('SELECT count(*) FROM cases')).toBe(1);
  });
});

describe('two instances', () => {
  it('share one writer, under any name of the file, and both read', () => {
    const link = join(folder, 'link.swage');
    symlinkSync(path, link);
    const [writer, reader] = [open(), open({}, link)];
    writer.reopenRun(1);
    writer.addIterate(1, iterate(3));
    expect(reader.run(1)).toMatchObject({ status: 'running', iterations: 3, resumable: false });
    expect(() => reader.reopenRun(1)).toThrow('another instance');
    const unsaved = new Project(Connection.temporary());
    expect(() => unsaved.saveAs(path, true)).toThrow('another instance');
    unsaved.close();
    writer.close();
    expect(reader.run(1)).toMatchObject({ status: 'interrupted', resumable: true });
    expect(reader.reopenRun(1).record.iteration).toBe(3);
  });

  it('do not write to a file that was replaced or deleted, but can save what they had open', () => {
    const project = open();
    rmSync(path);
    expect(() => project.addCase({ ...slab(), name: 'Other' })).toThrow('moved or deleted');
    project.saveAs(path, false);
    expect(readWhole()[0].designs).toHaveLength(3);
  });
});

describe('a file that cannot be used', () => {
  const cut = (length) => writeFileSync(path, readFileSync(path).subarray(0, length));

  it.each([
    ['is newer', () => sql('PRAGMA user_version = 4'), 'newer version of Swage'],
    ['is text', () => writeFileSync(path, 'x,y\n'.repeat(99)), 'not a Swage project'],
    ["is another program's database", () => sql('PRAGMA application_id = 0'), 'not a Swage project'],
    ['is cut short', () => cut(40_000), 'is damaged'],
    ['is cut inside its header', () => cut(80), /damaged/],
    ['lacks a table', () => sql('DROP TABLE iterates'), 'is damaged'],
    [
      'has a trigger',
      () => sql('CREATE TRIGGER t AFTER INSERT ON runs BEGIN DELETE FROM cases; END'),
      'triggers',
    ],
  ])('and %s is refused and left as it is', (_name, spoil, cause) => {
    spoil();
    const bytes = readFileSync(path);
    expect(() => readWhole()).toThrow(cause);
    expect(() => {
      const project = new Project(Connection.open(path, { create: true }));
      try {
        project.state();
      } finally {
        project.close();
      }
    }).toThrow(cause);
    expect(readFileSync(path).equals(bytes)).toBe(true);
    expect(readdirSync(folder)).toEqual(['p.swage']);
  });

  it.each([
    'UPDATE arrays SET bytes = zeroblob(length(bytes)) WHERE id = 1',
    'DELETE FROM arrays WHERE id = 2',
    "UPDATE iterates SET record = '{' WHERE iteration = 1",
    "UPDATE runs SET definition = '{}'",
    "UPDATE meshes SET content = json_set(content, '$.boundaries', json('[]'))",
  ])('is called damaged after %s', (statement) => {
    sql(statement);
    expect(() => readWhole()).toThrow(/p\.swage is damaged: /);
  });

  it('for writing can still be read', () => {
    chmodSync(path, 0o444);
    const project = open();
    expect(() => project.reopenRun(1)).toThrow('read-only');
    expect(project.run(1).status).toBe('budget');
  });

  it('is read or refused as bad input, whichever bytes have changed', () => {
    const whole = readFileSync(path);
    const used = [...whole.keys()].filter((position) => whole[position] !== 0);
    const change = fc.tuple(fc.integer({ min: 0, max: used.length - 1 }), fc.integer({ min: 0, max: 255 }));
    fc.assert(
      fc.property(fc.array(fc.noBias(change), { minLength: 1, maxLength: 3 }), (changes) => {
        const bytes = Buffer.from(whole);
        for (const [choice, value] of changes) bytes[used[choice]] = value;
        writeFileSync(path, bytes);
        try {
          readWhole();
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
        expect(readFileSync(path).equals(bytes)).toBe(true);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('the best design', () => {
  const best = (entries, status = 'cancelled', design = { minimize: 'f' }) =>
    bestIteration({
      status,
      case: { design },
      history: entries.map(([objective, violation = 0, remeshed = false], i) =>
        record(i, { objective, violation, remeshed }),
      ),
    });

  it('is the best feasible one on the newest mesh, or else the least infeasible', () => {
    expect(best([])).toBeUndefined();
    expect(best([[3], [1], [2]])).toBe(1);
    expect(best([[1], [3], [2]], 'budget', { maximize: 'f' })).toBe(1);
    expect(best([[3], [2], [1, 1e-3]])).toBe(1);
    expect(
      best([
        [1, 0.3],
        [3, 0.1],
        [2, 0.2],
      ]),
    ).toBe(1);
    expect(best([[1], [2, 0, true], [3]])).toBe(1);
    expect(best([[1, 1e-6], [1.0001]], 'converged')).toBe(1);
  });
});
