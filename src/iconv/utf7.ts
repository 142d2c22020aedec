/** iconv-lite's UTF-7, which refuses nothing and ends every run with a hyphen. */

import { Buffer } from "node:buffer";
import { holdText, type Rules } from "./codec.ts";

function toBase64(text: string): string {
  return Buffer.from(text, "utf16le").swap16().toString("base64").replace(/=+$/, "");
}

/** A U+FEFF at the start of any run is dropped. */
function fromBase64(digits: string): string {
  // A digit left over holds no byte, and older versions of Deno throw on it.
  const bytes = Buffer.from(digits.slice(0, digits.length % 4 === 1 ? -1 : undefined).replaceAll(",", "/"), "base64");
  return bytes
    .subarray(0, bytes.length & ~1)
    .swap16()
    .toString("utf16le")
    .replace(/^\ufeff/, "");
}

function decoder(shift: string, runs: RegExp): Rules["decode"] {
  return (bytes, tail) => {
    const source = bytes.toString("latin1").replace(/[\x80-\xff]/g, "\ufffd");
    return source.replace(runs, (_, digits: string, hyphen: string, start: number) => {
      if (hyphen || start + 1 + digits.length < source.length)
        return digits === "" && hyphen ? shift : fromBase64(digits);
      // Eight digits are three units. What is left of an open run is read as if it began anew.
      const done = Math.max(0, digits.length - (tail ? 1 : 0)) & ~7;
      if (!tail) return fromBase64(digits.slice(0, done)) + fromBase64(digits.slice(done));
      tail.held = Buffer.from(shift + digits.slice(done));
      return fromBase64(digits.slice(0, done));
    });
  };
}

export const utf7: Rules = {
  bomAware: true,
  decode: decoder("+", /\+([A-Za-z0-9+/]*)(-?)/g),
  encode: (text) =>
    Buffer.from(text.replace(/[^A-Za-z0-9'(),\-./:? \n\r\t]+/g, (run) => `+${run === "+" ? "" : toBase64(run)}-`)),
};

/** A run that may go on waits whole for its end. */
function openRunStart(text: string): number {
  let start = text.length;
  while (start > 0 && (text.charCodeAt(start - 1) < 0x20 || text.charCodeAt(start - 1) > 0x7e)) start--;
  return start;
}

export const utf7imap: Rules = {
  bomAware: true,
  decode: decoder("&", /&([A-Za-z0-9+/,]*)(-?)/g),
  encode(text, tail) {
    const ready = tail ? holdText(text, openRunStart(text), tail) : text;
    return Buffer.from(
      ready.replace(/&|[^ -~]+/g, (run) => `&${run === "&" ? "" : toBase64(run).replaceAll("/", ",")}-`),
    );
  },
};
