/** XML declarations and `<meta charset>`: they name an input's encoding, and must not lie about the output's. */

import { asciiEnd } from "../convert/calls.ts";
import { type Declaration, PRESCAN_BYTES, prescan, xmlDeclaration } from "../convert/markup.ts";
import { joined } from "../convert/memory.ts";
import { AUTO, encodingName, extendsAscii, findEncoding, hasBom, littleEndian, unitBytes } from "../core/encodings.ts";
import { REPLACING, STRICT } from "../core/options.ts";
import { ASCII, LATIN1 } from "../core/rows.ts";
import { NO_BYTES } from "../core/views.ts";
import { decodeWhole } from "../strings/decoding.ts";
import { encodeWhole } from "../strings/encoding.ts";
import { nameOfLabel } from "../web/labels.ts";
import { type Stage, stageOf } from "./stages.ts";

/** What the input declared within the prescan's reach may have moved this far. */
const OUTPUT_REACH = 4 * PRESCAN_BYTES;

/** A `<meta>` means what it does to a browser. */
function meaningOf(label: string, isXml: boolean): number | undefined {
  const id = findEncoding((isXml ? undefined : nameOfLabel(label)) ?? label);
  return id === AUTO ? undefined : id;
}

/** Only text that starts with a tag is markup: a program or a manual may well quote one. */
function declarationIn(head: string): Declaration | undefined {
  if (!/^\s*</.test(head)) return undefined;
  return xmlDeclaration(head) ?? prescan(head, (label) => meaningOf(label, false) !== undefined);
}

/** The encoding that an input declares, unless that is Unicode, which is detected. */
export function declaredEncoding(head: Uint8Array): number | undefined {
  const found = declarationIn(decodeWhole(LATIN1, STRICT, head.subarray(0, PRESCAN_BYTES)));
  const id = found && meaningOf(found.label, found.isXml);
  return id !== undefined && !hasBom(id) && id !== ASCII ? id : undefined;
}

/** A character for each unit: its own if that is ASCII. */
function asciiView(bytes: Uint8Array, encoding: number): string {
  const size = unitBytes(encoding);
  const known = new Map<number, string>();
  let view = "";
  for (let at = 0; at + size <= bytes.length; at += size) {
    const unit = bytes.subarray(at, at + size);
    const key = unit.reduce((value, byte) => 256 * value + byte, 0);
    if (!known.has(key)) known.set(key, /^[\0-\x7f]$/.exec(decodeWhole(encoding, REPLACING, unit))?.[0] ?? "\x80");
    view += known.get(key);
  }
  return view;
}

const USUAL_NAMES: Record<string, string> = { latin1: "iso-8859-1", ascii: "us-ascii" };

/** Looks at the start of the output, and corrects a declaration that is false, or else only notes it. */
export class DeclarationCheck {
  readonly stage: Stage;
  readonly #to: number;
  /** The label that is false, if it has been left. */
  #stale: string | undefined;
  #isAllAscii = true;
  #head: Uint8Array | undefined = NO_BYTES;

  constructor(to: number, corrects: boolean, next: Stage) {
    this.#to = to;
    const reach = OUTPUT_REACH * unitBytes(to);
    this.stage = stageOf((bytes, isLast) => {
      if (this.#head || this.#stale) this.#isAllAscii &&= asciiEnd(bytes, 0, bytes.length) === bytes.length;
      // Output that is not corrected need not wait.
      if (!this.#head || !corrects) next.write(bytes);
      if (!this.#head) return;
      const head = joined([this.#head, corrects ? bytes : bytes.subarray(0, reach)]);
      this.#head = head.length < reach && !isLast ? head : undefined;
      if (this.#head) return;
      const parts = this.#corrected(head, reach, corrects);
      if (corrects) for (const part of parts) next.write(part);
    }, next);
  }

  /** Why the output may be misread. In plain ASCII, a false label does no harm. */
  get warning(): string | undefined {
    const isHarmless = this.#isAllAscii && extendsAscii(this.#to);
    return this.#stale && !isHarmless
      ? `the output still declares the encoding ${this.#stale}, and is ${encodingName(this.#to)}`
      : undefined;
  }

  #corrected(head: Uint8Array, reach: number, corrects: boolean): Uint8Array[] {
    const [to, size] = [littleEndian(this.#to), unitBytes(this.#to)];
    const bom = hasBom(to) ? encodeWhole("\ufeff", to, STRICT) : NO_BYTES;
    const start = bom.every((byte, index) => head[index] === byte) ? bom.length : 0;
    const isMarkup = /^\s*(<|$)/.test(asciiView(head.subarray(start, start + 4 * size), to));
    const found = isMarkup ? declarationIn(asciiView(head.subarray(start, reach), to)) : undefined;
    if (!found || this.#isTrue(found, start > 0)) return [head];
    if (!corrects) this.#stale = found.label;
    const name = USUAL_NAMES[encodingName(this.#to)] ?? encodingName(this.#to);
    const label = encodeWhole(/[A-Z]/.test(found.label) ? name.toUpperCase() : name, to, REPLACING);
    const at = start + size * found.start;
    return [head.subarray(0, at), label, head.subarray(at + size * found.label.length)];
  }

  #isTrue({ label, isXml }: Declaration, hasMark: boolean): boolean {
    const [named, meant] = [meaningOf(label, true), meaningOf(label, isXml)];
    if (named === this.#to || meant === this.#to || (this.#to === ASCII && meant !== undefined && extendsAscii(meant)))
      return true;
    // With a BOM, `UTF-16` is true of either byte order.
    return hasMark && named !== undefined && named !== littleEndian(named) && unitBytes(named) === unitBytes(this.#to);
  }
}
