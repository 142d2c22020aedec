/** From iconv-lite's names to codecs. */

import { hasBom, isSingleByte } from "../core/encodings.ts";
import { ALIASES, PRIVATE_ROWS } from "../generated/iconv_data.ts";
import { base64, plain, ucs2, utf8, utf16be } from "./buffers.ts";
import { guessingCodec } from "./byte_order.ts";
import type { Defaults, OwnCodec } from "./codec.ts";
import { nativeCodec, rowFor } from "./native.ts";
import { nativePageCodec, pageCodec } from "./pages.ts";
import type { Definition, Description } from "./types.ts";
import { utf7 } from "./utf7.ts";

type Library = Defaults & Parameters<typeof guessingCodec>[1];

export function canonicalize(encoding: unknown): string {
  return `${encoding}`.toLowerCase().replace(/:\d{4}$|[^0-9a-z]/g, "");
}

/** A program may add to this. */
export function definitions(): Record<string, Definition> {
  const tabled = Object.keys(PRIVATE_ROWS)
    .map(Number)
    .filter((id) => !hasBom(id));
  const types = new Map(tabled.map((id) => [PRIVATE_ROWS[id][0], isSingleByte(id) ? "_sbcs" : "_dbcs"]));
  const all: Record<string, Definition> = Object.create(null);
  for (const [codec, aliases] of Object.entries(ALIASES)) {
    all[codec] = { type: types.get(`iconv-${codec}`) ?? "_internal", builtIn: codec };
    for (const alias of aliases.match(/\w+/g) ?? []) all[alias] = codec;
  }
  return all;
}

const OTHERS: Record<string, (iconv: Library) => OwnCodec> = {
  utf8,
  ucs2,
  utf16be,
  utf16: (iconv) => guessingCodec(2, iconv),
  utf32: (iconv) => guessingCodec(4, iconv),
  utf7: () => utf7(false),
  utf7imap: () => utf7(true),
  binary: () => plain("latin1"),
  hex: () => plain("hex"),
  base64,
};

/** Undefined for a description that this cannot use. */
export function makeCodec({ chars, builtIn = "" }: Partial<Description>, iconv: Library): OwnCodec | undefined {
  if (chars) return pageCodec(chars.length === 128 ? String.fromCharCode(...Array(128).keys()) + chars : chars, iconv);
  const id = rowFor(builtIn);
  if (id === undefined) return Object.hasOwn(OTHERS, builtIn) ? OTHERS[builtIn](iconv) : undefined;
  return isSingleByte(id)
    ? nativePageCodec(id, iconv)
    : { ...nativeCodec(id, iconv), bomAware: hasBom(id) || undefined };
}
