/** Where a document says what its encoding is: in a BOM, in its Content-Type or in its markup. */

import { remembering } from "../core/remembering.ts";
import { byteLengthOf } from "../core/views.ts";
import { type Declaration, scanMarkup, xmlDeclaration } from "../detect/markup.ts";
import { runtime } from "../runtime/current.ts";
import { nameOfLabel } from "./labels.ts";

/** What named a document's encoding. */
export type DocumentSource = "bom" | "header" | "markup" | "detected" | "fallback";

export interface Choice {
  encoding: string;
  source: DocumentSource;
}

/** What a Content-Type says. */
export interface MediaType {
  charset: string | undefined;
  /** Undefined without a type. */
  markup?: "html" | "xml" | "none";
}

/** How many bytes the HTML Standard's prescan reads. */
const PRESCAN_BYTES = 1024;

const TOKEN = "[!#$%&'*+.^`|~\\w-]+";
const ESSENCE = new RegExp(`^[\\t\\n\\r ]*(${TOKEN}/${TOKEN})[\\t\\n\\r ]*(?=;|$)`);
const PARAMETER = /;[\t\n\r ]*([^;=]*)(?:=(?:"((?:\\.|[^"])*)"?[^;]*|([^;]*)))?/gs;

/** The first one counts. */
function charsetIn(contentType: string): string {
  PARAMETER.lastIndex = 0;
  for (let match = PARAMETER.exec(contentType); match; match = PARAMETER.exec(contentType)) {
    const { 1: name, 2: quoted, 3: bare } = match;
    if (name.toLowerCase() !== "charset") continue;
    if (quoted !== undefined) return quoted.replace(/\\(.)/gs, "$1");
    if (bare?.trim()) return bare;
  }
  return "";
}

/** As the MIME Sniffing Standard parses it. */
function parse(contentType: string): MediaType {
  const essence = ESSENCE.exec(contentType)?.[1].toLowerCase();
  if (!essence) return { charset: undefined };
  return {
    charset: nameOfLabel(charsetIn(contentType)),
    markup: essence === "text/html" ? "html" : /^(text|application)\/xml$|\+xml$/.test(essence) ? "xml" : "none",
  };
}

/** A server sees few different headers, and parsing one takes longer than decoding a short body. */
export const parseMediaType = remembering(parse);

type Starts = [start: string, encoding: string][];

// biome-ignore format: short pairs.
const BOMS: Starts = [["\xef\xbb\xbf", "utf-8"], ["\xfe\xff", "utf-16be"], ["\xff\xfe", "utf-16le"]];
// biome-ignore format: short pairs.
const WIDE_DECLARATIONS: Starts = [["<\0?\0x\0", "utf-16le"], ["\0<\0?\0x", "utf-16be"]];

const byStart = (head: string, starts: Starts): string | undefined =>
  starts.find((entry) => head.startsWith(entry[0]))?.[1];

const nameIn = (declaration: Declaration | undefined): string | undefined =>
  declaration && nameOfLabel(declaration.label);

function declared(head: string, { markup }: MediaType): string | undefined {
  const inXml = nameIn(xmlDeclaration(head));
  const isMetaRead = markup === "html" || (markup === undefined && !inXml);
  const inMeta =
    isMetaRead && /<meta/i.test(head) ? scanMarkup(head, false).metas.map(nameIn).find(Boolean) : undefined;
  const name = inMeta === "x-user-defined" ? "windows-1252" : (inMeta ?? inXml);
  // A label that could be read as ASCII is not in UTF-16.
  return byStart(head, WIDE_DECLARATIONS) ?? (name?.startsWith("utf-16") ? "utf-8" : name);
}

/** How many bytes `sniff` reads. */
export function bytesToSniff({ charset, markup }: MediaType): number {
  return charset || markup === "none" ? 3 : PRESCAN_BYTES;
}

/** Undefined if the document does not say. */
export function sniff(bytes: Uint8Array, type: MediaType): Choice | undefined {
  const length = Math.min(byteLengthOf(bytes), bytesToSniff(type));
  // Most responses have a charset, and start with no byte that a BOM does.
  const head = length > 3 || bytes[0] >= 0xef ? runtime.strings.make(bytes, 0, length, false) : "";
  const byBom = bytes[0] >= 0xef && byStart(head, BOMS);
  if (byBom) return { encoding: byBom, source: "bom" };
  if (type.charset) return { encoding: type.charset, source: "header" };
  const encoding = type.markup === "none" ? undefined : declared(head, type);
  return encoding ? { encoding, source: "markup" } : undefined;
}
