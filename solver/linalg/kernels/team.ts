/** Sharing the steps of one piece of work among threads. Globals belong to an instance, and so to a thread. */

declare function barrier(): void;
declare function claim(): i32;

let together = false;
let ticket = 0;

/** Whether all threads of the task run the calls that follow, or this one runs them alone. */
export function workTogether(value: bool): void {
  together = value;
  ticket = 0;
}

/** The next share of the current step that nobody has taken. */
export function nextShare(): i32 {
  return together ? claim() : ticket++;
}

export function finishStep(): void {
  if (together) barrier();
  ticket = 0;
}
