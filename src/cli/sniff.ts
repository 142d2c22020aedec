/** What the first bytes of a file say, beside what the user says. */

import { UTF8, UTF16LE, UTF32LE } from "../core/abi.ts";
import { candidateFor } from "../core/detection.ts";
import { AUTO, encodingName } from "../core/encodings.ts";
import type { Charset } from "./charsets.ts";

export interface Sniffed {
  /** The encoding to read, or `AUTO`. */
  source: number;
  /** Of a BOM that belongs to `source`. */
  bomLength: number;
  /** Why `source` is probably wrong. */
  doubt?: string;
}

/**
 * A word of Russian or Arabic in UTF-16 has no zero byte and is valid UTF-8, so detection takes it
 * for that. But every other byte is then the same control code, which no real text is like.
 */
function isAlphabetInUtf16(head: Uint8Array): boolean {
  if (head.length < 4 || head.length % 2 !== 0) return false;
  return [0, 1].some((parity) => {
    const high = head[parity];
    const isControl = high > 0 && high < 0x20 && ![0x09, 0x0a, 0x0d, 0x1b].includes(high);
    return isControl && head.every((byte, index) => index % 2 !== parity || byte === high);
  });
}

/** `head` has at least four bytes, unless the input is shorter. */
export function sniff(head: Uint8Array, { id, bigEndianId }: Charset): Sniffed {
  const { encoding, bomLength } = candidateFor(head, head.length, true);
  if (id === AUTO) {
    const isSuspect = encoding === UTF8 && isAlphabetInUtf16(head);
    return {
      source: AUTO,
      bomLength,
      doubt: isSuspect
        ? "every other byte is the same control code, as in UTF-16 without a byte order mark"
        : undefined,
    };
  }
  const source = bomLength > 0 && encoding === bigEndianId ? encoding : id;
  if (encoding === source || (encoding === UTF8 && bomLength === 0)) return { source, bomLength };
  const evidence = bomLength > 0 ? "its byte order mark says" : "its zero bytes suggest";
  // UTF-32LE's BOM is also UTF-16LE's and a NUL.
  const sharesBom = bomLength > 0 && encoding === UTF32LE && source === UTF16LE;
  return {
    source,
    bomLength: sharesBom ? 2 : 0,
    doubt: `it is read as ${encodingName(source)}, but ${evidence} ${encodingName(encoding)}`,
  };
}
