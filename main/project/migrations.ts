/** The changes of the project file's format. A new file is made in format 1 and goes through them all. */
import { existsSync } from 'node:fs';
import { format, parse } from 'node:path';
import type { Database } from 'better-sqlite3';

interface Migration {
  /** SQL that changes a file of the format before. */
  upgrade: string;
  /**
   * By name, the queries that let a file of the format before be read unchanged: each stands in for a table that
   * the upgrade adds or alters. They read from `main.`, and replace those of earlier entries.
   */
  standIns: Record<string, string>;
}

/** The first leads to format 2. */
const migrations: Migration[] = [
  {
    upgrade: `
      CREATE TABLE files (sha256 TEXT PRIMARY KEY, bytes BLOB NOT NULL) STRICT;
      CREATE TABLE case_notes (case_id INTEGER PRIMARY KEY REFERENCES cases ON DELETE CASCADE, note TEXT) STRICT;
      CREATE TABLE run_notes (
        run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE, name TEXT, note TEXT) STRICT;
      CREATE TABLE window_state (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT`,
    standIns: {
      files: 'SELECT NULL AS sha256, NULL AS bytes WHERE false',
      case_notes: 'SELECT NULL AS case_id, NULL AS note WHERE false',
      run_notes: 'SELECT NULL AS run_id, NULL AS name, NULL AS note WHERE false',
      window_state: 'SELECT NULL AS key, NULL AS value WHERE false',
    },
  },
  {
    upgrade: `
      CREATE TABLE array_parts (
        array_id INTEGER NOT NULL REFERENCES arrays ON DELETE CASCADE, part INTEGER NOT NULL, bytes BLOB NOT NULL,
        PRIMARY KEY (array_id, part)) STRICT;
      CREATE TABLE models (
        run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE, version INTEGER NOT NULL,
        summary TEXT NOT NULL, sample TEXT, content TEXT NOT NULL) STRICT;
      CREATE TABLE frames (
        run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE, frame INTEGER NOT NULL,
        mesh_id INTEGER REFERENCES meshes, moments TEXT NOT NULL, content TEXT, PRIMARY KEY (run_id, frame)) STRICT;
      CREATE TABLE checkpoints (
        run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE, content TEXT NOT NULL) STRICT`,
    standIns: {
      array_parts: 'SELECT NULL AS array_id, NULL AS part, NULL AS bytes WHERE false',
      models:
        'SELECT NULL AS run_id, NULL AS version, NULL AS summary, NULL AS sample, NULL AS content WHERE false',
      frames:
        'SELECT NULL AS run_id, NULL AS frame, NULL AS mesh_id, NULL AS moments, NULL AS content WHERE false',
      checkpoints: 'SELECT NULL AS run_id, NULL AS content WHERE false',
    },
  },
];

export const formatVersion = migrations.length + 1;

export const formatOf = (database: Database): number =>
  database.pragma('user_version', { simple: true }) as number;

const pending = (database: Database, version = formatVersion): Migration[] =>
  migrations.slice(formatOf(database) - 1, version - 1);

function showStandIns(database: Database, shown: readonly Migration[]): void {
  for (const name of migrations.flatMap(({ standIns }) => Object.keys(standIns)))
    database.exec(`DROP VIEW IF EXISTS temp.${name}`);
  for (const [name, query] of new Map(shown.flatMap(({ standIns }) => Object.entries(standIns))))
    database.exec(`CREATE TEMP VIEW ${name} AS ${query}`);
}

/** Temporary views belong to the connection, so the file may be read-only. */
export const presentAsCurrent = (database: Database): void => showStandIns(database, pending(database));

/** In one transaction. */
export function upgrade(database: Database, version = formatVersion): void {
  database.transaction(() => {
    showStandIns(database, []);
    for (const migration of pending(database, version)) database.exec(migration.upgrade);
    database.pragma(`user_version = ${version}`);
  })();
}

/** A free name beside the project, such as `bracket.format-1.swage`. */
export function backupPath(project: string, version: number): string {
  const { dir, name, ext } = parse(project);
  for (let copy = 1; ; copy++) {
    const path = format({ dir, name: `${name}.format-${version}${copy > 1 ? `-${copy}` : ''}`, ext });
    if (!existsSync(path)) return path;
  }
}
