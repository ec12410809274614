import { randomBytes } from 'node:crypto';
import { chmodSync, copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { Connection } from '../../main/project/connection.ts';
import { Project } from '../../main/project/project.ts';
import { scratchFolder, slab } from '../command-line.ts';

const fixture = 'test/fixtures/format-1.swage';
const meshed = (bytes, name = 'a.msh') => ({
  ...slab(),
  geometry: { kind: 'mesh', file: name },
  files: { [name]: bytes },
});

let folder;
let path;
beforeEach(() => {
  folder = scratchFolder();
  path = join(folder, 'p.swage');
});

function open(options) {
  const project = new Project(Connection.open(path, options));
  onTestFinished(() => project.close());
  return project;
}

function sql(statement, file = path) {
  const database = new Database(file);
  try {
    const prepared = database.prepare(statement);
    return prepared.reader ? prepared.pluck().all() : prepared.run();
  } finally {
    database.close();
  }
}

describe('the files in a project', () => {
  const [first, second] = [randomBytes(3e6), randomBytes(1000)];

  it('are stored once, kept for the runs made from them, and then dropped', () => {
    const project = open({ create: true });
    const caseId = project.addCase(meshed(first));
    expect(project.addCase(meshed(Buffer.from(first)))).toBe(caseId);
    project.updateCase(caseId, meshed(first, 'renamed.msh'));
    const runId = project.beginRun(caseId, 'solve');
    expect(JSON.stringify(project.state()).length).toBeLessThan(1000);
    expect(statSync(path).size).toBeLessThan(3.5e6);

    project.updateCase(caseId, meshed(second));
    expect(first.equals(project.wholeCase(project.run(runId).case).files['renamed.msh'])).toBe(true);
    expect(second.equals(project.wholeCase(project.case(caseId)).files['a.msh'])).toBe(true);
    project.removeRun(runId, false);
    expect(sql('SELECT length(bytes) FROM files')).toEqual([1000]);
    expect(statSync(path).size).toBeLessThan(5e5);
  });

  it('cannot be referred to if they are not there, and are checked when read', () => {
    const project = open({ create: true });
    expect(() => project.addCase(meshed({ sha256: '0'.repeat(64) }))).toThrow('no copy of a.msh');
    const stored = project.case(project.addCase(meshed(second)));
    sql('UPDATE files SET bytes = zeroblob(1000)');
    expect(() => project.wholeCase(stored)).toThrow('is damaged: its copy of a.msh');
  });
});

describe('a project in format 1', () => {
  beforeEach(() => copyFileSync(fixture, path));
  const unchanged = (file) => readFileSync(file).equals(readFileSync(fixture));

  it('is migrated by its first write, with a backup that replaces no file', () => {
    writeFileSync(join(folder, 'p.format-1.swage'), 'mine');
    const [writer, reader] = [open(), open()];
    const before = reader.run(2);
    const caseId = writer.addCase(meshed(Buffer.from('mesh')));
    writer.addCase({ ...slab(), name: 'Another' });
    writer.close();
    expect(readdirSync(folder)).toEqual(['p.format-1-2.swage', 'p.format-1.swage', 'p.swage']);
    expect(unchanged(join(folder, 'p.format-1-2.swage'))).toBe(true);
    expect(sql('PRAGMA user_version')).toEqual([3]);
    expect(reader.run(2)).toEqual(before);
    expect(String(reader.wholeCase(reader.case(caseId)).files['a.msh'])).toBe('mesh');
  });

  it('stays as it is if the migration fails', () => {
    const project = open();
    sql('CREATE TABLE files (other)');
    const bytes = readFileSync(path);
    expect(() => project.reopenRun(2)).toThrow('is damaged');
    expect(project.state().runs).toHaveLength(2);
    project.close();
    expect(readFileSync(path).equals(bytes)).toBe(true);
    expect(readdirSync(folder)).toEqual(['p.swage']);
  });

  it('is read where it may not be written, and saved elsewhere in the new format', () => {
    chmodSync(path, 0o444);
    const project = open();
    expect(project.design(2, 1).mesh.dimension).toBe(2);
    expect(() => project.reopenRun(2)).toThrow('read-only');
    project.saveAs(join(folder, 'q.swage'), false);
    expect(project.reopenRun(2).record.iteration).toBe(2);
    project.close();
    expect(sql('PRAGMA user_version', join(folder, 'q.swage'))).toEqual([3]);
    expect(readdirSync(folder)).toEqual(['p.swage', 'q.swage']);
    expect(unchanged(path)).toBe(true);
  });
});
