/**
 * Signals, while there are temporary files. A handler runs only when the event loop turns, so work must pause for it.
 */

import { system } from "#system";
import { runtime } from "../runtime/current.ts";
import { SIGNAL_NUMBERS, type Signal } from "./system/interface.ts";

const MOST_DEAF_MILLISECONDS = 20;

let isWatching = false;
let lastHeeded = 0;

export function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** From now on, a signal ends the command only after `cleanUp`. */
export function watchSignals(cleanUp: () => void): void {
  if (isWatching) return;
  isWatching = true;
  lastHeeded = Date.now();
  for (const [signal, number] of Object.entries(SIGNAL_NUMBERS)) {
    // `nohup` and a shell's `&` ignore the first three, whose numbers are the same everywhere.
    if (number > 3 || !runtime.native.zutf_js_is_ignored(number)) system.onSignal(signal as Signal, cleanUp);
  }
  system.surviveSizeLimit();
}

/** Puts off, until `work` is done, the signals that have no handler here and would end the process at once. */
export function undisturbed(work: () => void): void {
  runtime.native.zutf_js_hold_signals(1);
  try {
    work();
  } finally {
    runtime.native.zutf_js_hold_signals(0);
  }
}

/** Does not return if a signal has come. */
export async function heedSignals(): Promise<void> {
  if (!isWatching) return;
  // The first turn may begin after the loop has already polled.
  for (let turn = 0; turn < 2; turn++) await new Promise<void>(runtime.nextTurn);
  lastHeeded = Date.now();
}

export async function heedSignalsIfDue(): Promise<void> {
  if (Math.abs(Date.now() - lastHeeded) >= MOST_DEAF_MILLISECONDS) await heedSignals();
}
