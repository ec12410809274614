import { type JoinedSweep, mergeProjects } from '../project/merge.ts';
import { counted, figure, type Result } from './output.ts';

const mostListed = 20;

function describe({ run, parameter, reason, missingValues, missingShards, meshes }: JoinedSweep): string[] {
  const listed = missingValues.slice(0, mostListed).map((value) => figure(value));
  if (missingValues.length > mostListed) listed.push('…');
  return [
    `Run ${run}, the sweep of ${parameter}: ${reason}`,
    ...(listed.length > 0 ? [`  Missing values: ${listed.join(', ')}`] : []),
    ...(missingShards.length > 0 ? [`  Missing or unfinished shards: ${missingShards.join(',')}`] : []),
    ...(listed.length > 0
      ? ['  Run those shards and merge again, or solve them here with "swage resume".']
      : []),
    ...(meshes > 1
      ? [`  Its shards have ${meshes} different meshes. Did all have one version of Swage?`]
      : []),
  ];
}

export function merge(projects: string[], { to }: { to: string }): Result {
  const merged = mergeProjects(projects, to);
  const { cases, copiedRuns, sweeps } = merged;
  const complete = sweeps.every(({ missingValues }) => missingValues.length === 0);
  const copied = copiedRuns > 0 ? ` Copied ${counted(copiedRuns, 'run')}.` : '';
  return {
    data: { project: to, complete, ...merged },
    lines: [
      `Merged ${counted(projects.length, 'project')} into ${to}, which has ${counted(cases, 'case')}.${copied}`,
      ...sweeps.flatMap(describe),
    ],
  };
}
