/** Kills a run again and again at seeded moments, and checks its project after each kill and at the end. */
import { copyFileSync, existsSync, readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect } from 'vitest';
import { cli, scratchFolder, start } from './command-line.ts';
import { randomSource } from './unit/linalg-random.ts';

const project = 'p.swage';
const namesSolver = `data:text/javascript,
  import { subscribe } from 'node:diagnostics_channel';
  subscribe('child_process', ({ process: child }) => child.on('spawn', () => console.error('Solver ' + child.pid)));`;
const progressLine = /^(?: +(\d+) +-?\d|Point (\d+),)/gm;

function launch(folder, args) {
  return start(
    folder,
    [...args, '--threads', '1', '--json'],
    [process.execPath, '--import', namesSolver, cli],
  );
}

function prepare({ settings, fixture }) {
  const folder = scratchFolder();
  if (fixture) copyFileSync(fixture, join(folder, project));
  else writeFileSync(join(folder, 'case.json'), JSON.stringify(settings));
  return folder;
}

const nextCommand = (folder, { command: [name, ...flags] = [] }) =>
  existsSync(join(folder, project))
    ? ['resume', project]
    : [name, 'case.json', '--project', project, ...flags];

/** From a copy, so that it is Swage that has to undo an unfinished transaction. */
function storedRecords(folder) {
  if (!existsSync(join(folder, project))) return [];
  const copy = join(scratchFolder(), project);
  for (const suffix of ['', '-journal'].filter((suffix) => existsSync(join(folder, project + suffix))))
    copyFileSync(join(folder, project + suffix), copy + suffix);
  const database = new Database(copy);
  try {
    expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
    expect(database.pragma('foreign_key_check')).toEqual([]);
    const select = 'SELECT record FROM iterates WHERE run_id = (SELECT max(id) FROM runs) ORDER BY iteration';
    return database.prepare(select).pluck().all();
  } finally {
    database.close();
  }
}

async function unbrokenRun(scenario) {
  const [folder, began] = [prepare(scenario), performance.now()];
  const command = launch(folder, nextCommand(folder, scenario));
  // A run may have no iteration left to take.
  await command.said(new RegExp(progressLine.source, 'm')).catch(() => undefined);
  const startUp = performance.now() - began;
  const json = JSON.parse((await command.ended).stdout);
  expect(json.status).toBe('converged');
  const iteration = (performance.now() - began - startUp) / (json.history ?? json.points).length;
  return { json, startUp, iteration };
}

/** Moments by the clock would seldom fall in a write, so half of them follow a change in the folder. */
function moment(command, folder, { startUp, iteration }, random, isFirst) {
  const kind = random();
  if (kind < (isFirst ? 0.8 : 0.4)) {
    let changes = Math.ceil(random() * (isFirst ? 16 : 40));
    return new Promise((resolve) => {
      const watcher = watch(folder, () => --changes === 0 && resolve());
      void command.ended.then(() => watcher.close());
    });
  }
  const share = random();
  if (isFirst || kind < 0.6) return sleep(share * startUp);
  return command.said(new RegExp(progressLine.source, 'm')).then(() => sleep(3 * share * iteration));
}

/** Returns what was killed, or nothing if the command ended first. */
async function strike(command, due, choice) {
  const victim = ['solver', 'command', 'both'][Math.floor(3 * choice)];
  const solver = victim === 'solver' ? command.said(/Solver (\d+)\n/) : undefined;
  try {
    const [named] = await Promise.race([Promise.all([solver, due]), command.ended.then(() => [])]);
    if (command.child.exitCode !== null) return undefined;
    if (named) process.kill(Number(named[1]), 'SIGKILL');
    else if (victim === 'both') command.signalAll('SIGKILL');
    else command.child.kill('SIGKILL');
  } catch {
    // It has ended by itself.
  }
  return (await command.ended).status === 0 ? undefined : victim;
}

const figures = (json) =>
  json.points?.flatMap(({ outputs }) => Object.values(outputs)) ?? [json.objective.final];

function checkEnd(folder, { stdout }, scenario, unbroken) {
  const json = JSON.parse(stdout);
  expect(json.status, json.reason).toBe('converged');
  const [reached, wanted] = [figures(json), figures(unbroken)];
  expect(reached).toHaveLength(wanted.length);
  const error = Math.max(...reached.map((value, i) => Math.abs(value / wanted[i] - 1)));
  expect.soft(error).toBeLessThan(1e-6);
  const others = readdirSync(folder).filter((name) => ![project, 'case.json'].includes(name));
  expect(others.length > 0).toBe(scenario.fixture !== undefined);
  for (const backup of others) {
    expect(backup).toMatch(/^p\.format-1(-\d+)?\.swage$/);
    expect(readFileSync(join(folder, backup)).equals(readFileSync(scenario.fixture))).toBe(true);
  }
  return error;
}

/**
 * A scenario is `{ settings, command }`, or `{ fixture }` to resume an older project. A run that ends between two
 * kills is followed by a new one.
 */
export async function survives(scenario, count, seed) {
  const signed = randomSource(seed);
  const random = () => Math.abs(signed());
  const unbroken = await unbrokenRun(scenario);
  const [kills, errors] = [[], []];
  while (kills.length < count) {
    const folder = prepare(scenario);
    let records = storedRecords(folder);
    let killed, ended;
    const atFirst = records.length;
    do {
      const command = launch(folder, nextCommand(folder, scenario));
      const isFirst = scenario.fixture
        ? readdirSync(folder).length === 1
        : !existsSync(join(folder, project));
      killed =
        kills.length < count &&
        (await strike(command, moment(command, folder, unbroken, random, isFirst), random()));
      ended = await command.ended;
      const left = readdirSync(folder);
      const stored = storedRecords(folder);
      const shown = [...ended.stderr.matchAll(progressLine)].map((line) => Number(line[1] ?? line[2]));
      expect(stored.slice(0, records.length)).toEqual(records);
      expect(stored.length).toBeGreaterThan(Math.max(-1, ...shown));
      records = stored;
      if (killed === 'solver') expect(ended.stderr).toContain('ended unexpectedly');
      if (killed) {
        const inWrite = left.some((name) => /(-journal|\.tmp)$/.test(name));
        kills.push({ killed, inWrite, beforeIterates: stored.length === atFirst });
      }
    } while (killed);
    errors.push(checkEnd(folder, ended, scenario, unbroken.json));
  }
  return { kills, error: Math.max(...errors), unbroken: unbroken.json };
}
