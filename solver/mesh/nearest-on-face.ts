/** The point of a curved triangle in space that is nearest to another. */
import { clamp } from '../geometry/point.ts';
import { dot, minus, norm, plus, scaled, tripleAt, type Triple } from '../geometry/triple.ts';

const MOST_STEPS = 20;

/** The (s, t) of the reference triangle at which |offset + s u + t v| is least. */
function nearestOnFlat(offset: Triple, u: Triple, v: Triple): number[] {
  const [uu, uv, vv, ou, ov] = [dot(u, u), dot(u, v), dot(v, v), dot(offset, u), dot(offset, v)];
  const determinant = uu * vv - uv * uv;
  const [s, t] = [(uv * ov - vv * ou) / determinant, (uv * ou - uu * ov) / determinant];
  if (s >= 0 && t >= 0 && s + t <= 1) return [s, t];
  const far = clamp((ou - ov + uu - uv) / (uu - 2 * uv + vv), 0, 1);
  const cost = ([a, b]: number[]): number => a * (a * uu + 2 * (b * uv + ou)) + b * (b * vv + 2 * ov);
  const onEdges = [
    [clamp(-ou / uu, 0, 1), 0],
    [0, clamp(-ov / vv, 0, 1)],
    [1 - far, far],
  ];
  return onEdges.reduce((best, each) => (cost(each) < cost(best) ? each : best));
}

/** By Gauss-Newton steps. `face` has its six nodes, and `shares` are barycentric coordinates. */
export function nearestOnFace(
  nodes: Float64Array,
  face: Int32Array,
  point: ArrayLike<number>,
): { shares: number[]; distance: number } {
  const origin = tripleAt(nodes, face[0]);
  const [b, c, ab, bc, ca] = Array.from(face.subarray(1), (node) => minus(tripleAt(nodes, node), origin));
  // From the point, the face is start + u s + v t + uu s^2 + vv t^2 + uv s t.
  const start = minus(origin, tripleAt(point, 0));
  const [u, v] = [minus(scaled(ab, 4), b), minus(scaled(ca, 4), c)];
  const [uu, vv, uv] = [minus(b, u), minus(c, v), scaled(minus(bc, plus(ab, ca)), 4)];
  const bend = (s: number, t: number): Triple => plus(plus(scaled(uu, s * s), vv, t * t), uv, s * t);
  const offset = (s: number, t: number): Triple => plus(plus(plus(start, u, s), v, t), bend(s, t));
  let [s, t] = nearestOnFlat(start, b, c);
  for (let step = 0, change = 1; step < MOST_STEPS && change > 1e-11; step++) {
    const [byS, byT] = [plus(plus(u, uu, 2 * s), uv, t), plus(plus(v, vv, 2 * t), uv, s)];
    const next = nearestOnFlat(minus(start, bend(s, t)), byS, byT);
    const [ds, dt] = [next[0] - s, next[1] - t];
    // Far outside a convex face the step overshoots, by the distance times the curvature.
    const stride = plus(scaled(byS, ds), byT, dt);
    const excess = (2 * dot(offset(s, t), bend(ds, dt))) / dot(stride, stride);
    const share = excess > 0 ? 1 / (1 + excess) : 1;
    change = Math.abs(ds) + Math.abs(dt);
    [s, t] = [s + share * ds, t + share * dt];
  }
  return { shares: [1 - s - t, s, t], distance: norm(offset(s, t)) };
}
