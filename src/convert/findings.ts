/** The questions that `zig/core/detect.zig` answers about the Unicode encodings. */

import { JOB_DETECT, JOB_FIND_CHANGE, MIXED, UTF8 } from "../core/abi.ts";
import { runtime } from "../runtime/current.ts";
import { continued, modeOf } from "../runtime/mode.ts";

export interface Finding {
  verdict: number;
  encoding: number;
  rival: number;
  /** Of the BOM; or the bytes needed; or the offset of a change. */
  length: number;
}

function ask(job: number, encoding: number, src: Uint8Array, start: number, end: number, isWhole: boolean): Finding {
  const [mode, notes] = [modeOf(encoding, encoding), [start, 0]];
  const { code, consumed } = runtime.call(job, isWhole ? mode : continued(mode), notes, src, 0, end);
  return { verdict: code, encoding: notes[0], rival: notes[1], length: consumed };
}

/** What the start of a text points to. Without a BOM, that stands only for as long as the text is valid in it. */
export function examine(src: Uint8Array, end: number, isWhole: boolean): Finding {
  return ask(JOB_DETECT, UTF8, src, 0, end, isWhole);
}

/** The first place from `start` where text in `encoding` goes on in another. */
export function findChange(encoding: number, src: Uint8Array, start: number, isWhole: boolean): Finding | undefined {
  const finding = ask(JOB_FIND_CHANGE, encoding, src, start, src.length, isWhole);
  return finding.verdict === MIXED ? finding : undefined;
}
