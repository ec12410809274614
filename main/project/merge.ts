/** Joins project files. The shards of a sweep become one run; all else is copied, unless the target has it already. */
import { existsSync, rmSync } from 'node:fs';
import { z } from 'zod';
import type { Sweep } from '../../solver/process/protocol.ts';
import { positionsIn } from '../../solver/process/shards.ts';
import type { RunDetail, RunStatus } from '../workspace/api.ts';
import { Connection } from './connection.ts';
import { onFile } from './faults.ts';
import { realPath } from './files.ts';
import { Project } from './project.ts';
import { copyDesigns, meshesOf } from './run-copy.ts';
import { substanceOf } from './run-rows.ts';
import { sealedJson } from './seal.ts';
import { storeFiles } from './stored-files.ts';

export interface JoinedSweep {
  run: number;
  parameter: string;
  status: RunStatus;
  reason: string;
  missingValues: number[];
  /** Those that are absent or unfinished, among as many as the shards that were given say there are. */
  missingShards: number[];
  /** More than one if the shards did not arrive at the same mesh. */
  meshes: number;
}

export interface Merged {
  cases: number;
  copiedRuns: number;
  sweeps: JoinedSweep[];
}

type Run = Omit<RunDetail, 'best'>;

interface Joint {
  runId: number;
  sweep: Sweep;
  /** By position, whether the value converged. */
  points: Map<number, boolean>;
  meshes: Map<string, number>;
  cost: Pick<Run, 'fullSolves' | 'seconds' | 'notices'>;
  shards?: number;
}

/** Equal for the shards of one sweep, and for copies of any other run. */
const identityOf = ({ sweep, kind, started, seconds, case: settings }: Run): string =>
  JSON.stringify([
    substanceOf(settings, kind),
    sweep?.shard ? [sweep.parameter, sweep.values] : [kind, started, seconds],
  ]);

class Merger {
  readonly #target: Project;
  /** The target's runs, by identity. */
  readonly #known = new Map<string, number>();
  readonly #joints = new Map<number, Joint>();
  #copiedRuns = 0;

  constructor(target: Project) {
    this.#target = target;
    for (const { id } of target.state().runs) this.#known.set(identityOf(target.run(id)), id);
  }

  add(source: Project): void {
    const { cases, runs } = source.state();
    const caseIds = new Map(
      cases.map(({ id, case: stored, note }) => [id, this.#addCase(source.wholeCase(stored), note)]),
    );
    for (const { id } of runs) {
      const run = source.run(id);
      const known = this.#known.get(identityOf(run));
      if (known !== undefined && !run.sweep?.shard) continue;
      const runId = known ?? this.#addRun(source, run, caseIds.get(run.caseId));
      const from = { connection: source.connection, runId: id };
      const to = { connection: this.#target.connection, runId };
      if (!run.sweep?.shard) {
        copyDesigns(from, to);
        this.#copiedRuns++;
        continue;
      }
      const { points, shard } = run.sweep;
      const joint = this.#joint(runId, known === undefined);
      const added = points.filter(({ iteration }) => !joint.points.has(iteration));
      copyDesigns(from, to, {
        wanted: new Set(added.map(({ iteration }) => iteration)),
        shared: joint.meshes,
      });
      for (const { iteration, converged } of added) joint.points.set(iteration, converged);
      const share = added.length / Math.max(1, points.length);
      joint.cost.fullSolves += Math.round(share * run.fullSolves);
      joint.cost.seconds += share * run.seconds;
      joint.cost.notices.push(...run.notices);
      if (shard.count > 1) joint.shards = shard.count;
    }
  }

  finish(): Merged {
    const sweeps = [...this.#joints.values()].map((joint) => this.#close(joint));
    return { cases: this.#target.state().cases.length, copiedRuns: this.#copiedRuns, sweeps };
  }

  /** A note that the target has on an equal case stays. */
  #addCase(whole: Run['case'], note: string | undefined): number {
    const caseId = this.#target.addCase(whole);
    if (note !== undefined && !this.#target.state().cases.find(({ id }) => id === caseId)?.note)
      this.#target.labelCase(caseId, { note });
    return caseId;
  }

  #addRun(source: Project, run: Run, caseId: number | undefined): number {
    const { connection } = this.#target;
    storeFiles(connection, source.wholeCase(run.case));
    const columns = 'kind, method, started, fault, full_solves, seconds, summary, notices, definition';
    const [row] = source.connection.read(() =>
      source.connection.rows(z.looseObject({}), `SELECT ${columns} FROM runs WHERE id = ?`, run.id),
    );
    const [status, reason] =
      run.status === 'running'
        ? ['interrupted', 'The run was copied while it was going on.']
        : [run.status, run.reason ?? null];
    const values = [caseId ?? null, status, reason, ...Object.values(row)];
    const insert = `INSERT INTO runs (case_id, status, reason, ${columns}) VALUES (${values.map(() => '?').join()})`;
    const runId = connection.change(insert, ...values);
    if (run.name ?? run.note) this.#target.labelRun(runId, run);
    this.#known.set(identityOf(run), runId);
    return runId;
  }

  #joint(runId: number, isNew: boolean): Joint {
    const joint = this.#joints.get(runId);
    if (joint) return joint;
    const { sweep, fullSolves, seconds, notices } = this.#target.run(runId);
    if (!sweep) throw new Error(`Run ${runId} is no sweep`);
    const meshes = meshesOf({ connection: this.#target.connection, runId });
    this.#joints.set(runId, {
      runId,
      // As the one shard of itself, it takes those that come late.
      sweep: { parameter: sweep.parameter, values: sweep.values, shard: { index: 1, count: 1 } },
      points: new Map(sweep.points.map(({ iteration, converged }) => [iteration, converged])),
      meshes: new Map(meshes.map(({ digest, id }) => [digest, id])),
      cost: { notices, ...(isNew ? { fullSolves: 0, seconds: 0 } : { fullSolves, seconds }) },
    });
    return this.#joint(runId, isNew);
  }

  #close({ runId, sweep, points, meshes, cost, shards: count = 0 }: Joint): JoinedSweep {
    const { parameter, values } = sweep;
    const missingValues = values.filter((_, position) => !points.has(position));
    const missingShards = Array.from({ length: count }, (_, at) => at + 1).filter((index) =>
      positionsIn({ ...sweep, shard: { index, count } }).some((position) => !points.has(position)),
    );
    const converged = [...points.values()].filter(Boolean).length;
    const ending = converged === values.length ? 'converged' : converged > 0 ? 'partial' : 'failed';
    const status = missingValues.length > 0 ? 'interrupted' : ending;
    const gap = missingValues.length > 0 ? ` Missing: ${missingValues.length}.` : '';
    const reason = `${converged} of ${values.length} values converged.${gap}`;
    const notices = new Set(cost.notices);
    if (meshes.size > 1) notices.add('The shards were not all solved on the same mesh.');
    this.#target.connection.change(
      `UPDATE runs SET status = ?, reason = ?, fault = NULL, full_solves = ?, seconds = ?, summary = ?, notices = ?
      WHERE id = ?`,
      ...[status, reason, cost.fullSolves, cost.seconds, sealedJson(sweep), JSON.stringify([...notices])],
      runId,
    );
    return { run: runId, parameter, status, reason, missingValues, missingShards, meshes: meshes.size };
  }
}

function withProject<Value>(path: string, create: boolean, work: (project: Project) => Value): Value {
  const project = new Project(Connection.open(path, { create }));
  try {
    return work(project);
  } finally {
    project.close();
  }
}

/** All of it or nothing. The target is made if it is missing, and the sources are only read. */
export function mergeProjects(sources: readonly string[], path: string): Merged {
  const real = (name: string): string => onFile(name, 'read', () => realPath(name));
  let made = false;
  try {
    for (const name of sources) withProject(name, false, () => undefined);
    const isNew = !existsSync(path);
    return withProject(path, true, (target) =>
      target.write(() => {
        made = isNew;
        const merger = new Merger(target);
        for (const name of sources.filter((source) => real(source) !== real(path)))
          withProject(name, false, (source) =>
            source.connection.read(() => target.write(() => merger.add(source))),
          );
        return merger.finish();
      }),
    );
  } catch (error) {
    if (made) rmSync(path, { force: true });
    throw error;
  }
}
