/** A form's fields, in the encoding of the page that sent them. */

import { withCode, wrongType, wrongValue } from "../core/messages.ts";
import type { Source } from "../core/types.ts";
import { byteLengthOf, bytesOf, range } from "../core/views.ts";
import { TextDecoder } from "./decoder.ts";
import { nameOfLabel } from "./labels.ts";

const [AMPERSAND, EQUALS, PERCENT, PLUS, SPACE] = [0x26, 0x3d, 0x25, 0x2b, 0x20];

function digitOf(byte: number | undefined): number {
  return byte === undefined ? Number.NaN : Number.parseInt(String.fromCharCode(byte), 16);
}

/** In place. A percent sign that escapes nothing stays. */
function unescaped(bytes: Uint8Array): Uint8Array {
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const escaped = bytes[at] === PERCENT ? 16 * digitOf(bytes[at + 1]) + digitOf(bytes[at + 2]) : Number.NaN;
    bytes[length++] = escaped >= 0 ? escaped : bytes[at] === PLUS ? SPACE : bytes[at];
    if (escaped >= 0) at += 2;
  }
  return bytes.subarray(0, length);
}

function fieldsOf(body: Uint8Array): Uint8Array[][] {
  const fields: Uint8Array[][] = [];
  for (let start = 0; start < body.length; ) {
    const end = body.indexOf(AMPERSAND, start);
    const field = body.subarray(start, end < 0 ? body.length : end);
    const split = field.includes(EQUALS) ? field.indexOf(EQUALS) : field.length;
    if (field.length > 0) fields.push([field.subarray(0, split), field.subarray(split + 1)].map(unescaped));
    start += field.length + 1;
  }
  return fields;
}

/**
 * Parses `application/x-www-form-urlencoded`, which `URLSearchParams` itself can read only as UTF-8.
 *
 * @param charset A label. The default is that in the field `_charset_`, if there is one, and else UTF-8.
 * @throws {RangeError} If the Encoding Standard has no such label.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { encode } from "zutf";
 * import { parseForm } from "zutf/web";
 *
 * assert.equal(parseForm(encode("q=%93%FA%96%7B+1"), "shift_jis").get("q"), "日本 1");
 * ```
 */
export function parseForm(src: Source, charset?: string | null): URLSearchParams {
  if (typeof (charset ?? "") !== "string") throw wrongType("charset", "a string", charset);
  const bytes = bytesOf(src, "src");
  const fields = fieldsOf(new Uint8Array(range(bytes, 0, byteLengthOf(bytes))));
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  const ownLabel = (): string =>
    utf8.decode(fields.find(([name]) => name.length === 9 && /^_charset_$/i.test(utf8.decode(name)))?.[1]);
  const name = typeof charset === "string" ? nameOfLabel(charset) : (nameOfLabel(ownLabel()) ?? "utf-8");
  if (!name) throw withCode(wrongValue("charset", "the label of an encoding", charset), "ERR_ENCODING_NOT_SUPPORTED");
  // A page in UTF-16 sends UTF-8.
  const decoder = name.startsWith("utf-") ? utf8 : new TextDecoder(name);
  const form = new URLSearchParams();
  for (const [key, value] of fields) form.append(decoder.decode(key), decoder.decode(value));
  return form;
}
