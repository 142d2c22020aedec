/** From iconv-lite's names to codecs. */

import { guessingCodec } from "./byte_order.ts";
import { codecOf, type Defaults, type OwnCodec, type Rules } from "./codec.ts";
import { ALIASES, DOUBLE_BYTE, PAGES } from "./data.ts";
import { doubleByteRules } from "./double_byte.ts";
import { pageRules, rulesForCharacters } from "./pages.ts";
import type { Definition, Description } from "./types.ts";
import { base64, binary, cesu8, hex, ucs2, utf8, utf16be, utf32 } from "./unicode.ts";
import { utf7 } from "./utf7.ts";

type Library = Defaults & Parameters<typeof guessingCodec>[1];

export function canonicalize(encoding: unknown): string {
  return `${encoding}`.toLowerCase().replace(/:\d{4}$|[^0-9a-z]/g, "");
}

/** A program may add to this. */
export function definitions(): Record<string, Definition> {
  const all: Record<string, Definition> = Object.create(null);
  for (const [codec, aliases] of Object.entries(ALIASES)) {
    all[codec] = { type: codec in PAGES ? "_sbcs" : codec in DOUBLE_BYTE ? "_dbcs" : "_internal", builtIn: codec };
    for (const alias of aliases.match(/\w+/g) ?? []) all[alias] = codec;
  }
  return all;
}

const OTHERS: Record<string, (defaults: Defaults) => Rules> = {
  utf8: () => utf8,
  ucs2: () => ucs2,
  utf16be,
  utf32le: (defaults) => utf32(false, defaults),
  utf32be: (defaults) => utf32(true, defaults),
  cesu8,
  binary: () => binary,
  base64: () => base64,
  hex: () => hex,
};

/** Undefined for a description that this cannot use. */
export function makeCodec({ chars, builtIn: key = "" }: Partial<Description>, iconv: Library): OwnCodec | undefined {
  const ascii = (): string => String.fromCharCode(...Array(128).keys());
  if (chars) return codecOf(rulesForCharacters(chars.length === 128 ? ascii() + chars : chars, iconv));
  if (!Object.hasOwn(ALIASES, key)) return undefined;
  if (key === "utf16" || key === "utf32") return guessingCodec(key === "utf16" ? 2 : 4, iconv);
  if (key === "utf7" || key === "utf7imap") return utf7(key === "utf7imap");
  return codecOf(
    key in PAGES ? pageRules(PAGES[key], iconv) : key in DOUBLE_BYTE ? doubleByteRules(key, iconv) : OTHERS[key](iconv),
  );
}
