/** The Encoding Standard's meanings of the labels. */

import { idOf } from "../core/encodings.ts";
import { aliases } from "../core/names.ts";
import { UTF8 } from "../core/rows.ts";

/** Where the standard reads a name as another encoding, or as none. */
const MEANINGS: Record<string, string> = {
  "utf-16": "utf-16le",
  ascii: "windows-1252",
  latin1: "windows-1252",
  "iso-8859-9": "windows-1254",
  "iso-8859-11": "windows-874",
  "tis-620": "windows-874",
  "koi8-ru": "koi8-u",
  "big5-hkscs": "big5",
};
/** The same bytes as `iso-8859-8`, under a name of their own. */
const LOGICAL_HEBREW = ["csiso88598i", "iso-8859-8-i", "logical"];

/** Trims ASCII white space and folds ASCII letters, and no others. Undefined if it cannot be a label. */
export function normalizeLabel(label: string): string | undefined {
  return /^[\t\n\f\r ]*([!-~]+)[\t\n\f\r ]*$/.exec(label)?.[1].toLowerCase();
}

interface Labelled {
  readonly id: number;
  readonly name: string;
}

let byLabel: Map<string, string> | undefined;
/** The labels that have been asked for. A program that has only UTF-8 never lists the others. */
const known = new Map<string, Labelled>([["utf-8", { id: UTF8, name: "utf-8" }]]);

function tableOfLabels(): Map<string, string> {
  return new Map(
    Object.entries(aliases()).flatMap(([canonical, [labels]]) =>
      labels.split(" ").map((label): [string, string] => [label, MEANINGS[canonical] ?? canonical]),
    ),
  );
}

/** The standard's name for what a label means, as it is written. */
export function nameOfLabel(label: string): string | undefined {
  return label === "" ? undefined : (encodingOfLabel(label) ?? encodingOfLabel(normalizeLabel(label) ?? " "))?.name;
}

export function encodingOfLabel(normalized: string): Labelled | undefined {
  return known.get(normalized) ?? lookUp(normalized);
}

function lookUp(label: string): Labelled | undefined {
  byLabel ??= tableOfLabels();
  const name = byLabel.get(label);
  if (name === undefined) return undefined;
  known.set(label, { id: idOf(name), name: LOGICAL_HEBREW.includes(label) ? "iso-8859-8-i" : name });
  return known.get(label);
}
