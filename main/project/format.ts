/**
 * The project file's format; docs/project-file.md describes it. Every later version must open these files, so a
 * change that they would not fit takes an entry in migrations.ts.
 */
import Sqlite, { type Database } from 'better-sqlite3';
import { z } from 'zod';
import { InputError } from '../../solver/errors.ts';
import { Damage } from './faults.ts';
import { formatOf, formatVersion, upgrade } from './migrations.ts';
import { unseal } from './seal.ts';

/** "Swag" in ASCII. */
export const applicationId = 0x53776167;

/** Those of format 1. Long values come last in their rows, where SQLite need not read them to reach the others. */
const tables = {
  cases: `
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    definition TEXT NOT NULL`,
  runs: `
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    case_id INTEGER NOT NULL REFERENCES cases,
    kind TEXT NOT NULL,
    method TEXT,
    started TEXT NOT NULL,
    status TEXT NOT NULL,
    reason TEXT,
    fault TEXT,
    full_solves INTEGER NOT NULL DEFAULT 0,
    seconds REAL NOT NULL DEFAULT 0,
    summary TEXT,
    notices TEXT NOT NULL DEFAULT '[]',
    definition TEXT NOT NULL`,
  arrays: `
    id INTEGER PRIMARY KEY,
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    type TEXT NOT NULL,
    checksum INTEGER NOT NULL,
    bytes BLOB NOT NULL`,
  meshes: `
    id INTEGER PRIMARY KEY,
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    content TEXT NOT NULL`,
  solutions: `
    id INTEGER PRIMARY KEY,
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    mesh_id INTEGER NOT NULL REFERENCES meshes,
    content TEXT NOT NULL`,
  iterates: `
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    iteration INTEGER NOT NULL,
    solution_id INTEGER REFERENCES solutions,
    record TEXT NOT NULL,
    basis TEXT NOT NULL,
    sample TEXT,
    checkpoint TEXT NOT NULL,
    PRIMARY KEY (run_id, iteration)`,
};

/** Readers and the writer take turns, and one iterate on a slow disk can take a while. */
const patienceMilliseconds = 20_000;

export function connect(file: string): Database {
  // Opened for writing where that is allowed, since rolling back after a kill is a write.
  const database = new Sqlite(file, { timeout: patienceMilliseconds });
  database.pragma('trusted_schema = OFF');
  return database;
}

export function createTables(database: Database, version = formatVersion): void {
  // Arrays make up nearly all of a file, and larger pages move them faster.
  database.pragma('page_size = 16384');
  // The space of a mesh that is dropped goes back to the disk.
  database.pragma('auto_vacuum = INCREMENTAL');
  database.transaction(() => {
    database.pragma(`application_id = ${applicationId}`);
    database.pragma('user_version = 1');
    for (const [name, columns] of Object.entries(tables))
      database.exec(`CREATE TABLE ${name} (${columns}) STRICT`);
    upgrade(database, version);
  })();
}

/** Without the spaces, and without the statistics that ANALYZE adds. */
function schemaOf(database: Database): string {
  const select = 'SELECT sql FROM main.sqlite_schema WHERE sql IS NOT NULL ORDER BY name';
  return (database.prepare(select).pluck().all() as unknown[])
    .map((sql) => String(sql).replace(/\s/g, ''))
    .filter((sql) => !/^CREATETABLEsqlite_stat\d\([a-z,]*\)$/.test(sql))
    .join(';');
}

function schemaOfFormat(version: number): string {
  const model = connect(':memory:');
  createTables(model, version);
  const schema = schemaOf(model);
  model.close();
  return schema;
}

export function checkFormat(database: Database, name: string): void {
  const version = formatOf(database);
  if (version > formatVersion) {
    throw new InputError(
      `${name} was saved by a newer version of Swage (format ${version}; this version reads up to format ` +
        `${formatVersion}). Update Swage to open it.`,
    );
  }
  if (version < 1) throw new Damage('it has no format version');
  // A view, trigger, index, default, check or computed column would run code that came with the file.
  if (schemaOf(database) !== schemaOfFormat(version))
    throw new Damage('its tables have been changed, or it holds views or triggers, which Swage never writes');
}

/** Text that holds JSON of the given shape. */
export const json = <Value>(content: z.ZodType<Value>): z.ZodType<Value> =>
  z
    .string()
    .transform((text): unknown => JSON.parse(unseal(text)))
    .pipe(content);

/** JSON writes null for a number that is not finite. */
export const real = z
  .number()
  .nullable()
  .transform((value) => value ?? NaN);
export const count = z.int().min(0);
/** SQL's NULL as an absent value. */
export const maybe = <Value>(content: z.ZodType<Value>): z.ZodType<Value | undefined> =>
  content.nullable().transform((value) => value ?? undefined);
