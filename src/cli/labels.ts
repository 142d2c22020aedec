/** Finds the labels by which a file names its own encoding: XML's, HTML's, and any other by one loose pattern. */

import { wholeText } from "../api/whole.ts";
import { AUTO, findEncoding, isEbcdic, unitBytes } from "../core/encodings.ts";
import { REPLACING } from "../core/settings.ts";
import { type Declaration, scanMarkup, xmlDeclaration } from "../detect/markup.ts";
import { LATIN1, UTF8 } from "../generated/rows.ts";
import { nameOfLabel } from "../web/labels.ts";

/** How many characters the loose pattern sees at the start, and at the end, where editors look too. */
const [LOOSE_REACH, LOOSE_END_REACH] = [8192, 3000];
const LOOSE_LABEL =
  /(?:char(?:acter)?[ _-]?set|coding|code[ _-]?page|ansicpg|chcp|^1 char|set names|^set(?= \S+\s*$)|usepackage(?=.\w+..inputenc))[^\w\n]{0,8}(?=(\w[\w.:-]*))/gim;
/** What Emacs and MySQL add to a name, and the end of a sentence or a comment. */
const AFFIXES = /^iso-(?=latin)|(-unix|-dos|-mac|mb[34])?[.:-]?-?-?$/gi;
/** ISO 646's variants are also named `de`, `it`, `no` and so on, which are words far more often. */
const SHORT_WORD = /^[a-z]{2}$/i;
/** Names in GEDCOM, OFX, Python and LaTeX for encodings that are not Unicode. */
const VAGUE_LABEL = /^(ansi|ansel|ibmpc|mbcs|ansinew|applemac)$/i;
/** No more are edited, since finding each one's line takes a pass over the text before it. */
const MOST_METAS = 100;

export interface Label extends Declaration {
  /** `"none"` is the place in an XML declaration that names no encoding, and so means UTF-8. */
  form: "xml" | "none" | "meta" | "other";
  /** Undefined if zutf does not know it. */
  encoding: number | undefined;
  line(): number;
}

/** A character for each unit: its own if that is ASCII. */
export function asciiView(bytes: Uint8Array, encoding = LATIN1): string {
  const read = (part: Uint8Array): string => wholeText(encoding, REPLACING, part);
  if (unitBytes(encoding) === 2) return read(bytes);
  if (unitBytes(encoding) === 4) return read(bytes).replace(/[^\0-\uffff]/gu, "\x80");
  if (!isEbcdic(encoding)) return wholeText(LATIN1, REPLACING, bytes);
  const codes = Array.from({ length: 256 }, (_, byte) => read(Uint8Array.of(byte)).codePointAt(0) ?? 0x80);
  return asciiView(bytes.map((byte) => Math.min(codes[byte], 0x80)));
}

/** `head` is an `asciiView`. Those that are not `"other"` are in order. */
export function labelsIn(head: string): Label[] {
  const labels = new Map<number, Label>();
  function add(form: Label["form"], { label, start }: Declaration): void {
    // A `<meta>` means what it does to a browser.
    const id = form === "none" ? UTF8 : findEncoding((form === "meta" && nameOfLabel(label)) || label);
    const encoding = id === AUTO ? undefined : id;
    // An unknown name in XML may be a real one, unless it is a template's.
    const isName = encoding !== undefined || (form === "xml" ? /^[\w.:-]+$/ : VAGUE_LABEL).test(label);
    const line = (): number => head.slice(0, start).split(/\r\n?|\n/).length;
    if (isName && !labels.has(start)) labels.set(start, { form, label, start, encoding, line });
  }
  const [xml, opening, isMarkup] = [xmlDeclaration(head), head.slice(0, LOOSE_REACH), /^\s*</.test(head)];
  const version = /^<\?xml\s+version\s*=\s*(["'])[\d.]+\1(?![^>]*encoding)/.exec(head);
  if (xml) add("xml", xml);
  else if (version) add("none", { label: "", start: version[0].length });
  const { metas, hidden, textStart } = scanMarkup(/<meta\s[^<>]*charset/i.test(head) ? head : opening, true);
  // After text, it may be a template's, or quoted by a program or a manual.
  for (const { label, start } of metas) {
    const form = start < textStart && labels.size < MOST_METAS ? "meta" : "other";
    add(form, { label: label.trim(), start: start + label.search(/\S|$/) });
  }
  for (const from of isMarkup ? [0] : [0, Math.max(LOOSE_REACH, head.length - LOOSE_END_REACH)])
    for (const { 0: key, 1: word, index } of head.slice(from, from + LOOSE_REACH).matchAll(LOOSE_LABEL)) {
      const label = word.replace(AFFIXES, "");
      const isHidden = isMarkup && hidden.some(([start, end]) => start <= index && index < end);
      if (!isHidden && !SHORT_WORD.test(label)) add("other", { label, start: from + index + key.length });
    }
  return [...labels.values()];
}

/** Whether a declaration may yet follow these first bytes. */
export function isInMarkupHead(bytes: Uint8Array): boolean {
  return (
    /^\s*</.test(asciiView(bytes.subarray(0, 64))) && scanMarkup(asciiView(bytes), true).textStart === bytes.length
  );
}
