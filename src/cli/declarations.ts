/** Reads an input as its XML or HTML declares, and keeps the output's labels true. */

import { encodeWhole } from "../api/whole.ts";
import { encodingName, extendsAscii, findEncoding, hasBom, littleEndian, unitBytes } from "../core/encodings.ts";
import { REPLACING, type Settings, STRICT } from "../core/settings.ts";
import { NO_BYTES } from "../core/views.ts";
import { asciiEnd } from "../engine/converter.ts";
import { joined } from "../engine/memory.ts";
import { ASCII, LATIN1 } from "../generated/rows.ts";
import { CHUNK_BYTES } from "./input.ts";
import { asciiView, type Label, labelsIn } from "./labels.ts";
import { readsBetterIn } from "./likelier_encoding.ts";
import type { Stage } from "./stages.ts";

/** XML parsers take `shift_jis` and `euc-kr` to lack Microsoft's characters. */
const XML_NAMES: Record<string, string> = { shift_jis: "windows-31j", "euc-kr": "windows-949" };
const USUAL_NAMES: Record<string, string> = { latin1: "iso-8859-1", ascii: "us-ascii" };

export interface Declared {
  encoding: number;
  /** Such as `line 1 declares koi8-r`. */
  claim: string;
  contradiction?: string;
}

/** What an input declares, unless that is Unicode, which is detected. */
export function declaredIn(head: Uint8Array, { fallback }: Settings): Declared | undefined {
  if (!/^\s*</.test(asciiView(head.subarray(0, 4096)))) return undefined;
  const isLegacy = ({ form, encoding = ASCII }: Label): boolean =>
    form !== "other" && !hasBom(encoding) && encoding !== ASCII;
  const [first, ...rest] = labelsIn(asciiView(head)).filter(isLegacy);
  if (first?.encoding === undefined) return undefined;
  const claimOf = ({ line, label }: Label): string => `line ${line()} declares ${label}`;
  const isWestern = (id?: number): boolean => id === LATIN1 || id === findEncoding("windows-1252");
  const other = rest.find(({ encoding: id }) => id !== first.encoding && !(isWestern(id) && isWestern(first.encoding)));
  const text = head.subarray(Math.max(0, asciiEnd(head, 0, head.length) - 1));
  // Editors write a Western label into pages of any language, so it does not outweigh the user's word.
  const isOverruled =
    typeof fallback === "number" &&
    (isWestern(first.encoding) ? !isWestern(fallback) : readsBetterIn(fallback, first.encoding, text));
  const contradiction = other ? claimOf(other) : isOverruled ? `--fallback says ${encodingName(fallback)}` : undefined;
  return { encoding: first.encoding, claim: claimOf(first), contradiction };
}

/** Looks at the start of the output, corrects what it may of the labels that have become false, and notes the rest. */
export class DeclarationCheck implements Stage {
  /** The input's encoding, as far as that is known; undefined if it has two. */
  source: number | undefined;
  /** A BOM outweighs a label, so one that was harmless beside it is not without it. */
  sourceHasBom = false;
  /** A line for each label that was corrected. */
  readonly edits: string[] = [];
  readonly #to: number;
  readonly #corrects: boolean;
  readonly #write: (bytes: Uint8Array) => void;
  #left: Label[] = [];
  #isAllAscii = true;
  #hasBom = false;
  /** Undefined once it has been looked at. */
  #head: Uint8Array[] | undefined = [];
  #headBytes = 0;

  constructor(to: number, corrects: boolean, write: (bytes: Uint8Array) => void) {
    [this.#to, this.#corrects, this.#write] = [to, corrects, write];
  }

  write(bytes: Uint8Array): void {
    if (this.#head || this.#left.length > 0) this.#isAllAscii &&= asciiEnd(bytes, 0, bytes.length) === bytes.length;
    // Output that is not corrected need not wait.
    if (!this.#head || !this.#corrects) this.#write(bytes);
    this.#head?.push(bytes.slice());
    this.#headBytes += bytes.length;
    // What lay in the input's first chunk may have moved this far.
    if (this.#head && this.#headBytes >= 4 * CHUNK_BYTES) this.#examine(joined(this.#head), false);
  }

  end(): void {
    if (this.#head) this.#examine(joined(this.#head), true);
  }

  /** Once all has been written: the first label that is left false. */
  get falseLabel(): Label | undefined {
    return this.#left.find((label) => this.#isMadeFalse(label, true));
  }

  #examine(head: Uint8Array, isWhole: boolean): void {
    this.#head = undefined;
    const [to, size] = [littleEndian(this.#to), unitBytes(this.#to)];
    const bom = hasBom(to) ? encodeWhole("\ufeff", to, STRICT) : NO_BYTES;
    const start = bom.every((byte, index) => head[index] === byte) ? bom.length : 0;
    this.#hasBom = start > 0;
    const labels = labelsIn(asciiView(head.subarray(start), to));
    this.#left = labels.filter(({ form }) => !this.#corrects || form === "other");
    if (!this.#corrects) return;
    let written = 0;
    for (const found of labels) {
      if (found.form === "other" || !this.#isMadeFalse(found, isWhole)) continue;
      const own = encodingName(this.#to);
      const name = (found.form !== "meta" && XML_NAMES[own]) || (USUAL_NAMES[own] ?? own);
      const label = /[A-Z]/.test(found.label) ? name.toUpperCase() : name;
      this.#write(head.subarray(written, start + size * found.start));
      this.#write(encodeWhole(found.form === "none" ? ` encoding="${label}"` : label, to, REPLACING));
      written = start + size * (found.start + found.label.length);
      this.edits.push(`line ${found.line()}: the declared encoding changes from ${found.label || "none"} to ${label}`);
    }
    this.#write(head.subarray(written));
  }

  #isMadeFalse({ form, label, encoding }: Label, isWhole: boolean): boolean {
    const to = this.#to;
    const isAscii = this.#isAllAscii && extendsAscii(to);
    if (encoding === to || findEncoding(label) === to) return false;
    const isSame = this.source === to && (this.#hasBom || !this.sourceHasBom);
    // Until the first byte beyond ASCII, the source is not known.
    if (isSame && (isWhole || !isAscii)) return false;
    if (isAscii && (isWhole || to === ASCII) && (encoding === undefined || extendsAscii(encoding))) return false;
    // Beside other characters, a mention of ASCII was never true of the file.
    if (form === "other" && encoding === ASCII && extendsAscii(to)) return false;
    // With a BOM, `UTF-16` is true of either byte order, and XML need not name it.
    if (form === "none") return !this.#hasBom || unitBytes(to) !== 2;
    const named = findEncoding(label) ?? ASCII;
    return !(this.#hasBom && named !== littleEndian(named) && unitBytes(named) === unitBytes(to));
  }
}
