/**
 * iconv-lite 0.7's interface and results, on zutf's kernels.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import iconv from "zutf/iconv-lite";
 *
 * assert.equal(iconv.encode("あ🦊", "Shift_JIS").toString("hex"), "82a03f");
 * ```
 *
 * @module
 */

import { Buffer } from "node:buffer";
import type { Transform } from "node:stream";
import { joined } from "../engine/memory.ts";
import { asBuffer, type OwnCodec } from "./codec.ts";
import { canonicalize, definitions, makeCodec } from "./registry.ts";
import { type StreamClasses, streamClasses } from "./streams.ts";
import type {
  Codec,
  CollectingStream,
  DecodeOptions,
  DecoderStream,
  Definition,
  Description,
  EncodeOptions,
  EncoderStream,
} from "./types.ts";

export type { Codec, DecodeOptions, DecoderStream, EncodeOptions, EncoderStream };

const BOM = 0xfeff;
/** Names come from requests, so there is a limit to how many spellings are remembered. */
const MOST_SPELLINGS = 256;
const bySpelling = new Map<unknown, OwnCodec>();
let spellingsAreFor: object | undefined;

/** Follows aliases, and descriptions that add options to others. */
function resolveCodec(encoding: string): OwnCodec {
  iconv.encodings ??= definitions();
  const options: Partial<Description> = {};
  let key = canonicalize(encoding);
  let definition = iconv.encodings[key];
  for (; definition && typeof definition !== "function"; definition = iconv.encodings[key]) {
    if (iconv._codecDataCache[key]) return iconv._codecDataCache[key];
    if (typeof definition !== "string") Object.assign(options, definition).encodingName ??= key;
    key = typeof definition === "string" ? definition : definition.type;
  }
  if (iconv._codecDataCache[key]) return iconv._codecDataCache[key];
  options.encodingName ??= key;
  const codec =
    typeof definition === "function"
      ? new definition(options, iconv)
      : key.startsWith("_") && makeCodec(options, iconv);
  if (!codec) throw new Error(`Encoding not recognized: '${encoding}' (searched as: '${key}')`);
  if (!definition) codec.encodingName = options.encodingName;
  iconv._codecDataCache[options.encodingName] = codec;
  return codec;
}

function codecFor(encoding: string): OwnCodec {
  // A program replaces the cache to make new default characters count.
  const isStale = spellingsAreFor !== iconv._codecDataCache;
  const known = isStale ? undefined : bySpelling.get(encoding);
  if (known) return known;
  const codec = resolveCodec(encoding);
  if (isStale || bySpelling.size >= MOST_SPELLINGS) bySpelling.clear();
  spellingsAreFor = iconv._codecDataCache;
  if (typeof encoding === "string") bySpelling.set(encoding, codec);
  return codec;
}

/** Throws for a name that iconv-lite does not know. */
export function getCodec(encoding: string): Codec {
  return codecFor(encoding);
}

export function encodingExists(encoding: string): boolean {
  try {
    return Boolean(codecFor(encoding));
  } catch {
    return false;
  }
}

function withoutBom(text: string, options: DecodeOptions | undefined): string {
  if (text.charCodeAt(0) !== BOM || options?.stripBOM === false) return text;
  if (typeof options?.stripBOM === "function") options.stripBOM();
  return text.slice(1);
}

export function getEncoder(encoding: string, options?: EncodeOptions): EncoderStream {
  const codec = codecFor(encoding);
  const encoder = new codec.encoder(options, codec);
  if (!codec.bomAware || !options?.addBOM) return encoder;
  let bom = "\ufeff";
  return {
    write(text) {
      const marked = bom + text;
      bom = "";
      return encoder.write(marked);
    },
    end: () => encoder.end(),
  };
}

export function getDecoder(encoding: string, options?: DecodeOptions): DecoderStream {
  const codec = codecFor(encoding);
  const decoder = new codec.decoder(options, codec);
  if (!codec.bomAware) return decoder;
  let hasBegun = false;
  function stripping(text = ""): string {
    if (hasBegun || text === "") return text;
    hasBegun = true;
    return withoutBom(text, options);
  }
  return { write: (bytes) => stripping(decoder.write(bytes)), end: () => stripping(decoder.end()) };
}

/** A character that the encoding lacks becomes `?`. */
export function encode(content: string, encoding: string, options?: EncodeOptions): Buffer {
  const text = `${content || ""}`;
  const { whole, bomAware } = codecFor(encoding);
  if (whole) return whole.encode(bomAware && options?.addBOM ? `\ufeff${text}` : text);
  const encoder = getEncoder(encoding, options);
  const [bytes, rest] = [encoder.write(text), encoder.end()];
  return rest?.length ? asBuffer(joined([bytes, rest])) : bytes;
}

function bytesOfString(text: string): Buffer {
  if (!iconv.skipDecodeWarning)
    console.error(
      "iconv-lite: decode() was given a string, and reads each of its characters as a byte. Pass a Buffer.",
    );
  iconv.skipDecodeWarning = true;
  return Buffer.from(text, "latin1");
}

/** Bad text becomes U+FFFD. */
export function decode(buffer: Buffer | Uint8Array, encoding: string, options?: DecodeOptions): string {
  const bytes = typeof buffer === "string" ? bytesOfString(buffer) : asBuffer(buffer);
  const { whole, bomAware } = codecFor(encoding);
  if (whole) return bomAware ? withoutBom(whole.decode(bytes), options) : whole.decode(bytes);
  const decoder = getDecoder(encoding, options);
  return decoder.write(bytes) + (decoder.end() ?? "");
}

function streams(): StreamClasses {
  if (iconv.supportsStreams) return iconv as typeof iconv & StreamClasses;
  throw new Error("iconv-lite's streams are not enabled: call iconv.enableStreamingAPI(require('stream')) first");
}

export function encodeStream(encoding: string, options?: EncodeOptions): CollectingStream<Buffer> {
  return new (streams().IconvLiteEncoderStream)(getEncoder(encoding, options), options);
}

export function decodeStream(encoding: string, options?: DecodeOptions): CollectingStream<string> {
  return new (streams().IconvLiteDecoderStream)(getDecoder(encoding, options), options);
}

/** Needed only in a browser's bundle, which leaves the `stream` module out. */
export function enableStreamingAPI(module: { Transform: unknown }): void {
  if (iconv.supportsStreams || !module.Transform) return;
  Object.assign(iconv, streamClasses(module.Transform as typeof Transform), { supportsStreams: true });
}

/** As in iconv-lite 0.4 on any Node.js since 4, this only says that it cannot be done. */
export function extendNodeEncodings(): void {
  console.error("iconv-lite: extendNodeEncodings() is not supported in this version of Node.js");
}

export function undoExtendNodeEncodings(): void {}

export const toEncoding = encode;
export const fromEncoding = decode;

const iconv = {
  encode,
  decode,
  toEncoding,
  fromEncoding,
  encodingExists,
  getCodec,
  getEncoder,
  getDecoder,
  encodeStream,
  decodeStream,
  enableStreamingAPI,
  extendNodeEncodings,
  undoExtendNodeEncodings,
  supportsNodeEncodingsExtension: false,
  supportsStreams: false,
  /** Set these before an encoding's first use. */
  defaultCharUnicode: "\ufffd",
  defaultCharSingleByte: "?",
  skipDecodeWarning: false,
  /** Null until an encoding is first looked up. */
  encodings: null as Record<string, Definition> | null,
  _codecDataCache: Object.create(null) as Record<string, Codec>,
  _canonicalizeEncoding: canonicalize,
};

export default iconv;
