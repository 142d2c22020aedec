/** The codecs that are a private row of zutf's, whose rules `zig/codecs/iconv_lite.zig` has. */

import type { Buffer } from "node:buffer";
import { Converter, type Sink, textConverter } from "../convert/converter.ts";
import type { Fault } from "../convert/faults.ts";
import { bytesOfOutput, type Remedy } from "../convert/passing.ts";
import { INCOMPLETE, PIECE_UNITS } from "../core/abi.ts";
import { idOf, isSingleByte, rows } from "../core/encodings.ts";
import { REPLACING, type Settings, STRICT } from "../core/options.ts";
import { UTF16LE } from "../core/rows.ts";
import { NO_BYTES } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { modeOf } from "../runtime/mode.ts";
import { toText } from "../strings/decoding.ts";
import { textToBytes } from "../strings/encoding.ts";
import { asBuffer, type Defaults, type OwnCodec, ownBuffer, ownCopy } from "./codec.ts";
import { PRIVATE_ROWS } from "./data.ts";
import type { DecoderStream, EncoderStream } from "./types.ts";

const { strings } = runtime;
const { scratch } = runtime.workspace;

Object.assign(rows, PRIVATE_ROWS);

/** The row for one of iconv-lite's codecs, if it has one. */
export function rowFor(codec: string): number | undefined {
  return idOf(`iconv-${codec}`) || undefined;
}

type Way<Input, Output> = [Settings, Sink<Input, Output>];

/** zutf writes the usual default character itself. A program's own goes in at each fault. */
function reading(id: number, { defaultCharUnicode }: Defaults): Way<Uint8Array, string> {
  if (defaultCharUnicode === "\ufffd" || isSingleByte(id)) return [REPLACING, toText];
  const prefixOf = ({ code }: Fault): string => (code === INCOMPLETE && id === rowFor("cesu8") ? "0" : "");
  const remedy: Remedy = (fault, write) => write(prefixOf(fault) + defaultCharUnicode[0]);
  const sink: Sink<Uint8Array, string> = (...chunk) =>
    asBuffer(bytesOfOutput((output) => output.convert(...chunk, remedy))).toString("utf16le");
  return [STRICT, sink];
}

/** `pages.ts` sees to a page's own default byte. */
function writing(_id: number, { defaultCharSingleByte }: Defaults): Way<string, Uint8Array> {
  if (defaultCharSingleByte === "?") return [REPLACING, textToBytes];
  const remedy: Remedy = (_, write) => write(defaultCharSingleByte[0]) || write("?");
  return [
    STRICT,
    (converter, text, _, isLast) => bytesOfOutput((output) => output.convertText(converter, text, isLast, remedy)),
  ];
}

export function nativeCodec(id: number, defaults: Defaults): OwnCodec {
  const [[readSettings, readSink], [writeSettings, writeSink]] = [reading(id, defaults), writing(id, defaults)];
  const [readMode, writeMode] = [modeOf(id, UTF16LE, readSettings), modeOf(UTF16LE, id, writeSettings)];
  const isBytewise = isSingleByte(id);

  class Encoder implements EncoderStream {
    readonly #converter = textConverter(id, writeSettings);

    write(text: string, isLast = false): Buffer {
      return asBuffer(this.#converter.pushText(text, isLast, writeSink).output);
    }

    end(): Buffer | undefined {
      const rest = this.write("", true);
      return rest.length > 0 ? rest : undefined;
    }
  }

  class Decoder implements DecoderStream {
    readonly #converter = new Converter(id, UTF16LE, readSettings);

    write(chunk: Uint8Array): string {
      const bytes = asBuffer(chunk);
      return this.#converter.pushQuickly(bytes) ?? this.#converter.push(bytes, false, readSink).output;
    }

    end(bytes: Uint8Array = NO_BYTES): string {
      return this.#converter.push(bytes, true, readSink).output;
    }
  }

  function encode(text: string): Buffer {
    const bytes = isBytewise && text.length <= PIECE_UNITS ? ownBuffer(text.length) : scratch;
    const length = text.length <= PIECE_UNITS ? strings.encode(writeMode, text, bytes, 0) : -1;
    if (length < 0) return new Encoder().write(text, true);
    return isBytewise ? (bytes as Buffer) : ownCopy(scratch, length);
  }
  const decode = (bytes: Buffer): string => strings.decode(readMode, bytes) ?? new Decoder().end(bytes);
  return { encoder: Encoder, decoder: Decoder, whole: { encode, decode } };
}
