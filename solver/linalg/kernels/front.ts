/** The description of a front, as front-plan.ts lays it out: every field is one word. */
import { Ints } from './arrays';

@unmanaged
export class Front {
  pivots: i32;
  border: i32;
  /** The unknowns of the pivots, then those of the border. */
  unknowns: Ints;
  /** Where each unknown of the border lies in the parent: the first `split` among its pivots, the rest in its border. */
  positions: Ints;
  split: i32;
  firstChild: Front;
  nextSibling: Front;
  couplings: usize;
  couplingsEnd: usize;
  /** Counts numbers from the start of either factor. */
  factorOffset: i32;
  /** The number of pivots in earlier fronts. */
  pivotOffset: i32;
  /** The place of the Schur complement, and that of the rows passed on by a forward solve; see `placed`. */
  updatePlace: i32;
  rowsPlace: i32;
}

/** The address zero ends a list of children. */
export function exists(front: Front): bool {
  return changetype<usize>(front) !== 0;
}

export function frontAt(fronts: usize, index: i32): Front {
  return changetype<Front>(fronts + <usize>index * offsetof<Front>());
}

/** A place counts units on the thread's stack or, with its bits inverted, in the area that threads share. */
export function placed(place: i32, stack: usize, shared: usize, unitBytes: usize): usize {
  return place < 0 ? shared + <usize>~place * unitBytes : stack + <usize>place * unitBytes;
}

/** The two blocks of the matrix that join a node among the pivots to a node that is not before it. */
@unmanaged
export class Coupling {
  /** Where the block in the first node's rows starts among the values, and the length of those rows. */
  source: i32;
  stride: i32;
  /** The same for the mirrored block. */
  mirrorSource: i32;
  mirrorStride: i32;
  /** The nodes' positions in the front, and their numbers of unknowns. */
  row: u16;
  column: u16;
  height: u16;
  width: u16;
}
