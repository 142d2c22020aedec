/** A form's fields, in the encoding of the page that sent them. */

import { withCode, wrongType, wrongValue } from "../core/messages.ts";
import type { Source } from "../core/types.ts";
import { byteLengthOf, bytesOf, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { TextDecoder } from "./decoder.ts";
import { nameOfLabel } from "./labels.ts";

const [AMPERSAND, EQUALS, PERCENT, PLUS, SPACE] = [0x26, 0x3d, 0x25, 0x2b, 0x20];

const MOST_BODY_BYTES = 2 ** 27;
const MOST_FIELDS = 2 ** 23;

/** NaN for any byte but a hexadecimal digit. */
function digitOf(byte: number): number {
  const letter = (byte | 0x20) - 0x61;
  return byte >= 0x30 && byte <= 0x39 ? byte - 0x30 : letter >= 0 && letter < 6 ? 10 + letter : Number.NaN;
}

/** Unescapes each name and value in place, end to end, and returns where each starts. */
function splitFields(body: Uint8Array): Uint32Array {
  const starts = new Uint32Array(Math.min(body.length + 2, 2 * MOST_FIELDS + 1));
  let [count, length] = [1, 0];
  for (let at = 0; at < body.length; at++) {
    if (body[at] === AMPERSAND) continue;
    if (count > 2 * MOST_FIELDS) throw new RangeError(`src may have at most ${MOST_FIELDS} fields`);
    let nameEnd = -1;
    for (; at < body.length && body[at] !== AMPERSAND; at++) {
      // A percent sign that escapes nothing stays.
      const escaped = body[at] === PERCENT ? 16 * digitOf(body[at + 1]) + digitOf(body[at + 2]) : Number.NaN;
      if (body[at] === EQUALS && nameEnd < 0) nameEnd = length;
      else body[length++] = escaped >= 0 ? escaped : body[at] === PLUS ? SPACE : body[at];
      if (escaped >= 0) at += 2;
    }
    starts[count++] = nameEnd < 0 ? length : nameEnd;
    starts[count++] = length;
  }
  return starts.subarray(0, count);
}

/** Every encoding of the standard that a form may have reads these bytes as they are. */
function isPrintableAscii(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] < SPACE || bytes[at] > 0x7e) return false;
  return true;
}

/**
 * Parses `application/x-www-form-urlencoded`, which `URLSearchParams` itself can read only as UTF-8.
 *
 * @param charset A label. The default is that in the field `_charset_`, if there is one, and else UTF-8.
 * @throws {RangeError} If the Encoding Standard has no such label; or past 128 MiB or 8,388,608 fields.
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
  const length = byteLengthOf(bytes);
  if (length > MOST_BODY_BYTES) throw wrongValue("src.byteLength", `at most ${MOST_BODY_BYTES}`, length);
  const body = range(bytes, 0, length).slice();
  const starts = splitFields(body);
  const latin1 = runtime.strings.make(body, 0, starts[starts.length - 1], false);
  const rawPart = (index: number): string => latin1.slice(starts[index], starts[index + 1]);
  function ownLabel(): string {
    for (let index = 0; index + 1 < starts.length; index += 2)
      if (starts[index + 1] - starts[index] === 9 && /^_charset_$/i.test(rawPart(index))) return rawPart(index + 1);
    return "";
  }
  const name = typeof charset === "string" ? nameOfLabel(charset) : (nameOfLabel(ownLabel()) ?? "utf-8");
  if (!name) throw withCode(wrongValue("charset", "the label of an encoding", charset), "ERR_ENCODING_NOT_SUPPORTED");
  // A page in UTF-16 sends UTF-8.
  const decoder = new TextDecoder(name.startsWith("utf-") ? "utf-8" : name, { ignoreBOM: true });
  const part = (index: number): string =>
    isPrintableAscii(body, starts[index], starts[index + 1])
      ? rawPart(index)
      : decoder.decode(body.subarray(starts[index], starts[index + 1]));
  const form = new URLSearchParams();
  for (let index = 0; index + 1 < starts.length; index += 2) form.append(part(index), part(index + 1));
  return form;
}
