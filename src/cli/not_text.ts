/** Knows a file that the user named not to be text, by its signature or by its control codes. */

import { unitBytes } from "../core/encodings.ts";
import { SKIPPING } from "../core/options.ts";
import { UTF16BE, UTF32BE } from "../core/rows.ts";
import { decodeWhole } from "../strings/decoding.ts";

const SIGNATURE_BYTES = 264;

/** Only of formats that can have too few kinds of control code to be known by those. */
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: they are what the signatures are made of.
const SIGNATURES: [RegExp, string][] = [
  [/^\x1f[\x8b\x9d]/, "compressed (gzip)"],
  [/^(BZh[1-9](1AY&SY|\x17rE8P\x90)|\xfd7zXZ\0|\(\xb5\/\xfd|\x04"M\x18)/, "compressed"],
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, "a compressed ZIP archive, such as an .xlsx or .docx file"],
  [/^.{257}ustar(\0| {2}\0)/s, "a tar archive"],
  [/^\x89PNG\r\n\x1a\n/, "a PNG image"],
  [/^%PDF-\d\.\d/, "a PDF document"],
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above.

export function kindBySignature(head: Uint8Array): string | undefined {
  const start = String.fromCharCode(...head.subarray(0, SIGNATURE_BYTES));
  return SIGNATURES.find(([pattern]) => pattern.test(start))?.[1];
}

/** Bell to carriage return, the shifts, end of file, escape and the four separators all occur in real text. */
const USUAL_CONTROLS = 0xfc00ff80;
const BLOCK_UNITS = 4096;

/**
 * Counts control codes a block at a time, so that data after any amount of text still shows. Text that has
 * such codes uses one or two, as separators; data has many different ones, or is mostly NULs.
 */
export class ControlCount {
  #units = 0;
  #unusual = 0;
  #kinds = 0;
  #nuls = 0;
  /** Padding at the very end is no sign of data, so NULs count only once something follows them. */
  #trailingNuls = 0;
  #total = 0;
  #hasFoundData = false;
  /** The unit in hand, and how many of its bytes are. */
  #unit = 0;
  #held = 0;
  readonly #size: number;
  readonly #isBigEndian: boolean;
  /** For each unit below 256, the control code that it is; 32 for none. */
  readonly #codes: Uint8Array;

  constructor(encoding: number) {
    this.#size = unitBytes(encoding);
    this.#isBigEndian = encoding === UTF16BE || encoding === UTF32BE;
    const isAscii = this.#size > 1 || decodeWhole(encoding, SKIPPING, Uint8Array.of(0x41)) === "A";
    this.#codes = Uint8Array.from({ length: 256 }, (_, unit) =>
      Math.min(32, isAscii ? unit : (decodeWhole(encoding, SKIPPING, Uint8Array.of(unit)).codePointAt(0) ?? 32)),
    );
  }

  feed(bytes: Uint8Array): void {
    for (let index = 0; index < bytes.length; index++) {
      this.#unit |= bytes[index] << (8 * (this.#isBigEndian ? this.#size - 1 - this.#held : this.#held));
      if (++this.#held < this.#size) continue;
      this.#count(this.#unit >>> 8 ? 32 : this.#codes[this.#unit]);
      this.#unit = this.#held = 0;
    }
  }

  get isData(): boolean {
    return this.#hasFoundData || this.#isBlockData();
  }

  get isMostlyNuls(): boolean {
    return this.#nuls >= 16 && 3 * this.#nuls > this.#total - this.#trailingNuls;
  }

  #count(code: number): void {
    this.#total++;
    if (code === 0) this.#trailingNuls++;
    else {
      this.#nuls += this.#trailingNuls;
      this.#trailingNuls = 0;
    }
    if (code < 32 && !((USUAL_CONTROLS >>> code) & 1)) {
      this.#kinds |= 1 << code;
      this.#unusual++;
    }
    if (++this.#units < BLOCK_UNITS) return;
    this.#hasFoundData ||= this.#isBlockData();
    this.#units = this.#unusual = this.#kinds = 0;
  }

  #isBlockData(): boolean {
    const kinds = this.#kinds.toString(2).replaceAll("0", "").length;
    return kinds >= 8 || (kinds >= 4 && 50 * this.#unusual > this.#units);
  }
}
