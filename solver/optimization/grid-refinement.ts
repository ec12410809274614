/** Which index of a sparse grid to refine, by the surpluses of its frontier (Gerstner and Griebel, 2003). */
import { isRefinable, refinedAt, indicesOf, type Grid, type Quadrature, type Rule } from './sparse-grid.ts';

export interface GridSetup {
  readonly quadrature: Quadrature;
  /** On the sum of the shares of the frontier. */
  readonly tolerance: number;
  /** A grid stays as it is if the next would have more nodes. */
  readonly mostNodes: number;
  /** False if the case fixes the grid. */
  readonly adaptive: boolean;
}

export const gridError = (
  { quadrature }: GridSetup,
  { frontier }: Grid,
  share: (surplus: Rule) => number,
): number => frontier.reduce((sum, index) => sum + share(quadrature.surplus(index)), 0);

/** The next grid. Undefined if this one meets the tolerance, or can be refined no further. */
export function finerGrid(setup: GridSetup, grid: Grid, share: (surplus: Rule) => number): Grid | undefined {
  const { quadrature } = setup;
  const open = grid.frontier.filter(isRefinable);
  if (!setup.adaptive || !(gridError(setup, { ...grid, frontier: open }, share) > setup.tolerance))
    return undefined;
  const shares = open.map((index) => share(quadrature.surplus(index)));
  const finer = refinedAt(grid, open[shares.indexOf(Math.max(...shares))]);
  return quadrature.rule(indicesOf(finer)).size <= setup.mostNodes ? finer : undefined;
}
