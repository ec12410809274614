/** `swage inspect`. A new kind of file is one more entry in `kinds`. */
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../../solver/errors.ts';
import { onFile } from '../project/faults.ts';
import { withReferences } from '../project/stored-files.ts';
import { airfoilExtensions, readAirfoilFile } from '../workspace/airfoil-file.ts';
import { meansProject, readCaseFile } from '../workspace/cases.ts';
import { geometryExtensions } from '../workspace/geometry-file.ts';
import { Workspace } from '../workspace/workspace.ts';
import { inspectDrawing } from './inspect-drawing.ts';
import { inspectMesh } from './inspect-mesh.ts';
import { counted, figure, type Result, table } from './output.ts';

export interface Findings extends Pick<Result, 'data' | 'lines'> {
  repairs: readonly string[];
}

interface FileKind {
  kind: string;
  extensions: string[];
  /** For a file that shows its kind under any name. */
  recognizes?(file: string): boolean;
  read(file: string): Findings | Promise<Findings>;
}

async function readProject(file: string): Promise<Findings> {
  const workspace = new Workspace();
  try {
    const state = await workspace.openStored(file);
    await workspace.verifyStored();
    const cases = state.cases.map(({ id, case: { name }, note }) => ({
      id,
      name: name ?? null,
      note: note ?? null,
    }));
    const runs = [];
    for (const entry of state.runs) {
      const { history, best, fullSolves, seconds, sweep, training, timeline } = await workspace.run({
        runId: entry.id,
      });
      const objective = history.find(({ iteration }) => iteration === best)?.objective ?? null;
      runs.push({
        ...entry,
        name: entry.name ?? null,
        note: entry.note ?? null,
        objective,
        fullSolves,
        seconds,
        ...(sweep && { parameter: sweep.parameter, values: sweep.values }),
        ...(training && { snapshots: training.snapshots.length, model: training.model ?? null }),
        ...(timeline && { frames: timeline.frames }),
      });
    }
    const rows = runs.map(({ id, kind, method, status, iterations, objective, caseId, name }) => [
      String(id),
      method ?? kind,
      status,
      kind === 'optimize' ? String(iterations) : '',
      objective?.toPrecision(8) ?? '',
      cases.find((each) => each.id === caseId)?.name ?? String(caseId),
      name ?? '',
    ]);
    const named = runs.some(({ name }) => name !== null);
    const noted = (owner: string, note: string | null): string[] =>
      note === null ? [] : [`${owner}: ${note.replace(/\s+/g, ' ')}`];
    const lines = [
      `A project with ${counted(cases.length, 'case')} and ${counted(runs.length, 'run')}.`,
      ...(cases.length > 1 || rows.length === 0
        ? table([['case', 'name'], ...cases.map(({ id, name }) => [String(id), name ?? ''])])
        : []),
      ...(rows.length > 0
        ? table([
            ['run', 'method', 'status', 'iterations', 'objective', 'case', named ? 'name' : ''],
            ...rows,
          ])
        : []),
      ...runs.flatMap(({ id, snapshots, model, frames = [] }) => [
        ...(snapshots === undefined
          ? []
          : [
              `Run ${id} has ${counted(snapshots, 'snapshot')} and ${model ? `a model of ${counted(model.modes, 'mode')} over ${model.inputs.map(({ name }) => name).join(', ')}` : 'no model yet'}.`,
            ]),
        ...frames
          .slice(-1)
          .map(({ time }) => `Run ${id} has ${counted(frames.length, 'frame')}, up to time ${figure(time)}.`),
      ]),
      ...cases.flatMap(({ id, name, note }) => noted(`Note on case ${id}${name ? `, ${name}` : ''}`, note)),
      ...runs.flatMap(({ id, note }) => noted(`Note on run ${id}`, note)),
    ];
    return { data: { cases, runs }, lines, repairs: [] };
  } finally {
    await workspace.dispose();
  }
}

function readCase(file: string): Findings {
  const { case: read, repairs } = readCaseFile(file);
  const lines = [
    `A case${read.name === undefined ? '' : `: ${read.name}`}.`,
    ...table([
      ['geometry', read.geometry.kind],
      ['physics', read.physics.kind],
      ['outputs', Object.keys(read.outputs ?? {}).join(', ') || 'none'],
      ['objective', String(read.design?.minimize ?? read.design?.maximize ?? 'none')],
    ]),
  ];
  return { data: { case: withReferences(read) }, lines, repairs };
}

function readAirfoil(file: string): Findings {
  const { name, section, points, repairs } = readAirfoilFile(file);
  const data = { points, thickness: section.thickness(), area: section.area(), gap: section.gap };
  const lines = [
    `An airfoil${name === undefined ? '' : `: ${name}`}.`,
    ...table([
      ['points', String(points)],
      ['thickness', data.thickness.toFixed(5)],
      ['area', data.area.toFixed(5)],
      [
        'trailing edge',
        data.gap > 0 ? `open by ${data.gap.toFixed(5)}; closed for inviscid flow only` : 'sharp',
      ],
    ]),
  ];
  return { data: { name: name ?? null, ...data }, lines, repairs };
}

const kinds: FileKind[] = [
  { kind: 'project', extensions: ['.swage'], recognizes: meansProject, read: readProject },
  { kind: 'case', extensions: ['.json', '.jsonc'], read: readCase },
  { kind: 'drawing', extensions: geometryExtensions.drawing, read: inspectDrawing },
  { kind: 'mesh', extensions: geometryExtensions.mesh, read: inspectMesh },
  { kind: 'airfoil', extensions: airfoilExtensions, read: readAirfoil },
];

export async function inspect(file: string): Promise<Result> {
  onFile(file, 'read', () => statSync(file));
  const extension = extname(file).toLowerCase();
  const found = kinds.find((each) => each.recognizes?.(file) || each.extensions.includes(extension));
  if (!found) {
    const known = kinds.map(({ kind, extensions }) => `${kind} (${extensions.join(', ')})`).join(', ');
    throw new InputError(`${file} is of no kind that Swage reads. Name one of these: ${known}.`);
  }
  const { data, lines, repairs } = await found.read(file);
  return {
    data: { kind: found.kind, repairs, ...data },
    lines: [...lines, ...repairs.map((repair) => `Repaired: ${repair}`)],
  };
}
