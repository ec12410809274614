/** Moves a mesh to the newest design that it is told of, and once the designs pause, checks it. */
import type { ShapeModes } from '../../solver/case/findings.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import { motionFault, movedNodes, type MotionFault } from '../../solver/mesh/moving.ts';

export type MotionOrder = { mesh: Mesh; modes: ShapeModes } | { changes: number[] };
export type MotionNews = { nodes: Float64Array } | { fault: MotionFault | undefined };

const pauseMilliseconds = 40;
const tell = (news: MotionNews): void => postMessage(news);
let held: { mesh: Mesh; modes: ShapeModes };
let timer: ReturnType<typeof setTimeout> | undefined;

addEventListener('message', ({ data }: MessageEvent<MotionOrder>) => {
  if ('mesh' in data) return void (held = data);
  const { mesh, modes } = held;
  clearTimeout(timer);
  timer = setTimeout(() => {
    const nodes = movedNodes(mesh, modes, data.changes);
    tell({ nodes });
    timer = setTimeout(() => tell({ fault: motionFault(mesh, nodes, modes.axisRadius) }), pauseMilliseconds);
  });
});
