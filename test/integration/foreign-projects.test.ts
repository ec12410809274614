/** A project may come from anyone, and in any condition. */
import { copyFileSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { Connection } from '../../main/project/connection.ts';
import { Project } from '../../main/project/project.ts';
import { verify } from '../../main/project/verify.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { InputError } from '../../solver/errors.ts';
import { scratchFolder, swageJson } from '../command-line.ts';

const fixture = 'test/fixtures/format-2.swage';
let folder;
let path;
let other;
let workspace;

beforeEach(() => {
  folder = scratchFolder();
  [path, other] = [join(folder, 'p.swage'), join(scratchFolder(), 'private.msh')];
  copyFileSync(fixture, path);
  writeFileSync(other, 'private words');
  workspace = new Workspace({ threads: 1 });
  onTestFinished(() => workspace.dispose());
});

function sql(statements) {
  const database = new Database(path);
  database.unsafeMode().exec(statements).close();
}

const resumed = (runId) =>
  new Promise((resolve, reject) => {
    workspace.onEvent(({ kind }) => kind === 'finished' && resolve(workspace.run({ runId })));
    workspace.resumeRun({ runId }).catch(reject);
  });

describe('a project saved in format 2', () => {
  it('opens whole, and is not changed by being read', async () => {
    expect(await workspace.openProject({ path })).toMatchObject({
      cases: [
        { case: { name: 'Slab on a mesh' }, note: 'T = power (1 − x²) / 2' },
        { case: { name: 'Section Ø' } },
      ],
      runs: [
        { kind: 'solve', status: 'converged', outdated: false },
        { kind: 'sweep', status: 'converged', iterations: 2 },
        { kind: 'sweep', status: 'cancelled', iterations: 1, resumable: true },
        {
          kind: 'optimize',
          status: 'budget',
          name: 'First try',
          note: 'Stopped early.\nTo be resumed.',
          resumable: true,
        },
      ],
      remembered: { case: '2', '2.step': '"Design"' },
    });
    await workspace.verifyStored();
    for (const [place, power] of [
      [{ runId: 1 }, 3],
      [{ runId: 2, iteration: 1 }, 6],
    ]) {
      const { mesh, fields } = await workspace.design(place);
      expect(fields[0].values).toHaveLength(25);
      fields[0].values.forEach((value, node) =>
        expect(value).toBeCloseTo((power / 2) * (1 - mesh.nodes[2 * node] ** 2), 10),
      );
    }
    expect((await workspace.run({ runId: 4 })).history.map(({ objective }) => objective)).toEqual([
      0.4155479538530717, 0.4734301923838201,
    ]);
    expect(readFileSync(path).equals(readFileSync(fixture))).toBe(true);
    expect(readdirSync(folder)).toEqual(['p.swage']);
  });

  it('resumes its optimization, and its sweep on the stored mesh', async () => {
    await workspace.openProject({ path });
    const { status, history } = await resumed(4);
    const { heat, area } = history.at(-1).outputs;
    // The disc, as nearly as so coarse a mesh has it.
    expect([status, (8 * Math.PI * heat) / area ** 2]).toEqual(['converged', expect.closeTo(1, 2)]);
    expect(area / history[0].outputs.area).toBeCloseTo(1, 6);
    const { sweep, ...run } = await resumed(3);
    expect(run).toMatchObject({ status: 'converged', reason: '4 of 4 values converged.', fullSolves: 4 });
    expect(sweep.points.map(({ outputs }) => outputs.heat)).toEqual(
      [0.5, 1, 1.5, 2].map((heat) => expect.closeTo(heat, 9)),
    );
  });
});

describe('a damaged project', () => {
  const whole = readFileSync(fixture);

  /** All the figures and settings in it. Names, notes and costs have no checksum. */
  function substance() {
    const project = new Project(Connection.open(path));
    try {
      verify(project.connection);
      const { cases, runs } = project.state();
      const details = runs.map(({ id }) => project.run(id));
      return JSON.stringify([
        cases.map((entry) => project.wholeCase(entry.case)),
        details.map((run) => [run.case, run.summary, run.sweep, run.history, project.design(run.id)]),
      ]);
    } finally {
      project.close();
    }
  }

  it('is refused, or has all its figures, wherever it is cut or a bit has changed', () => {
    const intact = substance();
    const used = [...whole.keys()].filter((position) => whole[position] !== 0);
    const flipped = fc
      .tuple(
        fc.oneof(
          fc.nat(99),
          fc.nat(whole.length - 1),
          fc.nat(used.length - 1).map((at) => used[at]),
        ),
        fc.nat(7),
      )
      .map(([at, bit]) => whole.with(at, whole[at] ^ (1 << bit)));
    const cut = fc.oneof(
      fc.nat(whole.length - 1),
      fc.nat(9).map((less) => whole.length - 1 - less),
    );
    const spoiled = fc.oneof(
      { arbitrary: flipped, weight: 6 },
      { arbitrary: cut.map((end) => whole.subarray(0, end)), weight: 1 },
    );
    fc.assert(
      fc.property(fc.noShrink(fc.noBias(spoiled)), (bytes) => {
        writeFileSync(path, bytes);
        let found = intact;
        try {
          found = substance();
          expect(bytes.length).toBe(whole.length);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).toMatch(/p\.swage (is damaged|is not a Swage project|was saved by a newer)/);
        }
        expect(found === intact).toBe(true);
        expect(readFileSync(path).equals(bytes)).toBe(true);
        expect(readdirSync(folder)).toEqual(['p.swage']);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  it('is not resumed from a changed digit, and inspect finds a changed array', async () => {
    for (const [command, change] of [
      ['resume', `UPDATE iterates SET checkpoint = replace(checkpoint, '"stage":0', '"stage":1')`],
      ['inspect', 'UPDATE arrays SET bytes = zeroblob(length(bytes)) WHERE id = 1'],
    ]) {
      copyFileSync(fixture, path);
      sql(change);
      const bytes = readFileSync(path);
      const { status, json } = await swageJson(folder, command, 'p.swage');
      expect([status, json.error.message]).toEqual([
        2,
        expect.stringMatching(/^p.swage is damaged: .* has changed/),
      ]);
      expect(readFileSync(path).equals(bytes)).toBe(true);
    }
  });
});

describe("someone else's project", () => {
  it.each([
    'ALTER TABLE runs ADD COLUMN more ANY CHECK (length(randomblob(9)))',
    'ALTER TABLE cases ADD COLUMN more ANY AS (zeroblob(9))',
    'CREATE INDEX more ON runs (hex(definition))',
    'CREATE VIRTUAL TABLE more USING fts5(words)',
    `DROP TABLE window_state; CREATE VIEW window_state AS SELECT 'a' AS key, '1' AS value;
     PRAGMA writable_schema = ON; UPDATE sqlite_schema SET rootpage = 1 WHERE type = 'view'`,
  ])('runs no code after %s', async (statements) => {
    sql(statements);
    await expect(workspace.openProject({ path })).rejects.toThrow('is damaged');
  });

  it('is still one file after another program has analysed it and changed its journal', async () => {
    sql('ANALYZE; PRAGMA journal_mode = WAL');
    await workspace.openProject({ path });
    await workspace.labelRun({ runId: 1, name: 'Mine' });
    expect(readdirSync(folder)).toEqual(['p.format-2.swage', 'p.swage', 'p.swage-lock']);
  });

  async function expectNotRead() {
    await workspace.dispose();
    expect(readFileSync(path).includes('private words')).toBe(false);
  }

  it('reads no file that its cases and runs name', async () => {
    const named = `json_set(json_remove(definition, '$.files', '$.crc'), '$.geometry.file', '${other}')`;
    sql(
      `UPDATE cases SET definition = ${named} WHERE id = 1; UPDATE runs SET definition = ${named} WHERE case_id = 1`,
    );
    const [{ case: stored }] = (await workspace.openProject({ path })).cases;
    await expect(workspace.meshCase({ caseId: 1 })).rejects.toThrow('holds no copy');
    await workspace.newCase({ copyOf: 1 });
    // An edit that names no file, and its undoing.
    await workspace.updateCase({
      caseId: 1,
      case: { ...stored, geometry: { kind: 'airfoil', naca: '0012' } },
    });
    await workspace.updateCase({ caseId: 1, case: stored });
    for (const caseId of [1, 3])
      await workspace.updateCase({
        caseId,
        case: { ...stored, geometry: { kind: 'airfoil', naca: '0012' } },
      });
    await workspace.openProject({ path });
    await workspace.seedCase({ runId: 1 });
    await expectNotRead();
  });

  it('reads no file that an edit in the state of its window names', async () => {
    const [{ case: stored }] = (await workspace.openProject({ path })).cases;
    const value = { ...stored, geometry: { kind: 'mesh', file: other } };
    sql(`INSERT INTO window_state VALUES ('1.unsent', '${JSON.stringify({ value })}'), ('broken', '{')`);
    await workspace.openProject({ path });
    await workspace.updateCase({ caseId: 1, case: value });
    await expectNotRead();
  });

  it('makes no file through a link in the place of its lock', async () => {
    symlinkSync(`${other}.new`, `${path}-lock`);
    await workspace.openProject({ path });
    await expect(workspace.labelRun({ runId: 1, name: 'Mine' })).rejects.toThrow('is in the way');
    expect(existsSync(`${other}.new`)).toBe(false);
  });

  it('is not opened with a journal that names another file', async () => {
    const [magic, name, sizes] = [
      Buffer.from('d9d505f920a163d7', 'hex'),
      Buffer.from(other),
      Buffer.alloc(8),
    ];
    sizes.writeUInt32BE(name.length);
    sizes.writeUInt32BE(
      name.reduce((sum, byte) => sum + byte),
      4,
    );
    writeFileSync(`${path}-journal`, Buffer.concat([magic, Buffer.alloc(504), name, sizes, magic]));
    await expect(workspace.openProject({ path })).rejects.toThrow('was not written by Swage');
    expect(readFileSync(other, 'utf8')).toBe('private words');
  });
});
