/**
 * Labels by which a file names its own encoding. XML's declaration and HTML's `<meta>` are read and corrected. Any
 * other is only found, by a loose pattern, so that a conversion does not make it false.
 */

import { asciiEnd } from "../convert/calls.ts";
import { type Declaration, scanMarkup, xmlDeclaration } from "../convert/markup.ts";
import { joined } from "../convert/memory.ts";
import {
  AUTO,
  encodingName,
  extendsAscii,
  findEncoding,
  hasBom,
  idOf,
  isEbcdic,
  isOpen,
  isSingleByte,
  littleEndian,
  unitBytes,
} from "../core/encodings.ts";
import { REPLACING, type Settings, SKIPPING, STRICT } from "../core/options.ts";
import { ASCII, LATIN1, UTF8 } from "../core/rows.ts";
import { NO_BYTES } from "../core/views.ts";
import { decodeWhole } from "../strings/decoding.ts";
import { encodeWhole } from "../strings/encoding.ts";
import { nameOfLabel } from "../web/labels.ts";
import { inert } from "./failure.ts";
import { CHUNK_BYTES } from "./input.ts";
import type { Stage } from "./stages.ts";

/** How many characters the loose pattern sees at the start, and at the end, where editors look too. */
const [LOOSE_REACH, LOOSE_END_REACH] = [8192, 3000];
const LOOSE_LABEL =
  /(?:char(?:acter)?[ _-]?set|coding|code[ _-]?page|ansicpg|^1 char|^set(?: names)?|usepackage(?=.\w+..inputenc))[^\w\n]{0,8}(?=(\w[\w.:-]*))/gim;
/** No more are edited, since finding each one's line takes a pass over the text before it. */
const MOST_METAS = 100;
/** Names in GEDCOM and OFX for encodings that are not Unicode. */
const VAGUE_LABEL = /^(ansi|ansel|ibmpc)$/i;
/** XML parsers take `shift_jis` and `euc-kr` to lack Microsoft's characters. */
const XML_NAMES: Record<string, string> = { shift_jis: "windows-31j", "euc-kr": "windows-949" };
const USUAL_NAMES: Record<string, string> = { latin1: "iso-8859-1", ascii: "us-ascii" };

interface Label extends Declaration {
  /** `"none"` is the place in an XML declaration that names no encoding, and so means UTF-8. */
  form: "xml" | "none" | "meta" | "other";
  /** Undefined if zutf does not know it. */
  encoding: number | undefined;
  line: number;
}

/** `head` has a character for each unit. In order, but for the `"other"` labels, which come last. */
function labelsIn(head: string): Label[] {
  const labels: Label[] = [];
  const starts = new Set<number>();
  function add(form: Label["form"], { label, start }: Declaration): void {
    // A `<meta>` means what it does to a browser.
    const id = form === "none" ? UTF8 : findEncoding((form === "meta" && nameOfLabel(label)) || label);
    const encoding = id === AUTO ? undefined : id;
    // An unknown name in XML may be a real one, where `${name}` is a template's.
    if (encoding === undefined && !(form === "xml" ? /^[\w.:-]+$/ : VAGUE_LABEL).test(label)) return;
    if (starts.has(start)) return;
    starts.add(start);
    labels.push({
      form,
      label,
      start,
      encoding,
      get line() {
        return head.slice(0, start).split(/\r\n?|\n/).length;
      },
    });
  }
  const xml = xmlDeclaration(head);
  const version = /^<\?xml\s+version\s*=\s*(["'])[\d.]+\1(?![^>]*encoding)/.exec(head);
  if (xml) add("xml", xml);
  else if (version) add("none", { label: "", start: version[0].length });
  const { metas, hidden, textStart } = scanMarkup(
    /<meta\s[^<>]*charset/i.test(head) ? head : head.slice(0, LOOSE_REACH),
    true,
  );
  // After text, it may be a template's, or quoted by a program or a manual.
  for (const [index, meta] of metas.entries())
    add(meta.start < textStart && index < MOST_METAS ? "meta" : "other", meta);
  const isMarkup = /^\s*</.test(head);
  const endStart = isMarkup ? head.length : Math.max(LOOSE_REACH, head.length - LOOSE_END_REACH);
  for (const [from, to] of [
    [0, LOOSE_REACH],
    [endStart, head.length],
  ])
    for (const { 0: key, 1: word, index } of head.slice(from, to).matchAll(LOOSE_LABEL))
      if (!isMarkup || !hidden.some(([start, end]) => start <= index && index < end))
        add("other", { label: word.replace(/(-unix|-dos|-mac)?[.:-]?-?-?$/, ""), start: from + index + key.length });
  return labels;
}

const latin1 = (bytes: Uint8Array): string => decodeWhole(LATIN1, STRICT, bytes);

/** Whether a declaration may yet follow these first bytes. */
export function isInMarkupHead(bytes: Uint8Array): boolean {
  const head = latin1(bytes.subarray(0, 64));
  return /^\s*</.test(head) && scanMarkup(latin1(bytes), true).textStart === bytes.length;
}

/** What an input declares in XML or HTML, unless that is Unicode, which is detected; and what contradicts it. */
export class DeclaredEncoding {
  readonly encoding: number;
  readonly #label: Label;
  #contradiction: string | undefined;

  static find(head: Uint8Array, settings: Settings): DeclaredEncoding | undefined {
    if (!/^\s*</.test(latin1(head.subarray(0, LOOSE_REACH)))) return undefined;
    const labels = labelsIn(latin1(head)).filter(
      ({ form, encoding: id }) => form !== "other" && id !== undefined && !hasBom(id) && id !== ASCII,
    );
    return labels.length > 0 ? new DeclaredEncoding(labels, settings) : undefined;
  }

  private constructor(labels: Label[], { fallback }: Settings) {
    const inBrowsers = (id: number | undefined): number | undefined => (id === LATIN1 ? idOf("windows-1252") : id);
    this.#label = labels[0];
    this.encoding = labels[0].encoding as number;
    const meant = inBrowsers(this.encoding);
    const other = labels.find(({ encoding }) => inBrowsers(encoding) !== meant);
    if (other) this.#contradiction = `line ${other.line} declares ${other.label}`;
    // Editors write this label into pages of any language, so it does not outweigh the user's word.
    else if (meant === idOf("windows-1252") && typeof fallback === "number" && inBrowsers(fallback) !== meant)
      this.#contradiction = `--fallback says ${encodingName(fallback)}`;
  }

  see(chunk: Uint8Array): void {
    if (
      !this.#contradiction &&
      isSingleByte(this.encoding) &&
      /[\x80-\x9f]/.test(decodeWhole(this.encoding, SKIPPING, chunk))
    )
      this.#contradiction = "some of its bytes are control codes in that";
  }

  /** Why the text should not be read as it declares. `sign` is one that was found elsewhere. */
  doubt(sign: string | undefined): string | undefined {
    const { line, label } = this.#label;
    const reason = this.#contradiction ? `line ${line} declares ${label}, but ${this.#contradiction}` : sign;
    return reason && `${reason}; name its encoding with -f`;
  }
}

/** A character for each unit: its own if that is ASCII. */
function asciiView(bytes: Uint8Array, encoding: number): string {
  if (unitBytes(encoding) === 2) return decodeWhole(encoding, REPLACING, bytes);
  if (unitBytes(encoding) === 4) return decodeWhole(encoding, REPLACING, bytes).replace(/[^\0-\uffff]/gu, "\x80");
  if (!isEbcdic(encoding)) return latin1(bytes);
  const codes = Array.from({ length: 256 }, (_, byte) =>
    decodeWhole(encoding, SKIPPING, Uint8Array.of(byte)).charCodeAt(0),
  );
  return latin1(bytes.map((byte) => Math.min(codes[byte], 0x80)));
}

/** Looks at the start of the output, corrects what it may of the labels that have become false, and notes the rest. */
export class DeclarationCheck implements Stage {
  /** The input's encoding, as far as that is known; undefined if it has two. */
  source: number | undefined;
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

  /** Once all has been written: the first label that is left false, and the encoding that it names. */
  get falseLabel(): { message: string; encoding: number | undefined } | undefined {
    const found = this.#left.find((label) => this.#isMadeFalse(label, true));
    if (!found) return undefined;
    const label = found.form === "none" ? "utf-8 by naming none" : inert(found.label);
    return { message: `the encoding ${label} on line ${found.line}`, encoding: found.encoding };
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
      this.edits.push(
        `line ${found.line}: the declared encoding changes from ${inert(found.label) || "none"} to ${label}`,
      );
    }
    this.#write(head.subarray(written));
  }

  #isMadeFalse({ form, label, encoding }: Label, isWhole: boolean): boolean {
    const to = this.#to;
    const isAscii = this.#isAllAscii && extendsAscii(to);
    if (encoding === to || findEncoding(label) === to) return false;
    // Until the first byte beyond ASCII, the source is not known.
    if (this.source === to && (isWhole || !isAscii)) return false;
    if (isAscii && (isWhole || to === ASCII) && (encoding === undefined || extendsAscii(encoding))) return false;
    // Beside other characters, a mention of ASCII was never true of the file.
    if (form === "other" && encoding === ASCII && extendsAscii(to)) return false;
    // With a BOM, `UTF-16` is true of either byte order, and XML need not name it.
    if (form === "none") return !this.#hasBom || unitBytes(to) !== 2;
    const named = findEncoding(label);
    return !(this.#hasBom && named !== undefined && isOpen(named) && unitBytes(named) === unitBytes(to));
  }
}
