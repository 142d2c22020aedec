/** The codecs that are a private row of zutf's, whose rules `zig/codecs/iconv_lite.zig` has. */

import type { Buffer } from "node:buffer";
import { wholeText } from "../api/whole.ts";
import { idOf, isSingleByte, rows, STRING } from "../core/encodings.ts";
import { REPLACING, type Settings, STRICT } from "../core/settings.ts";
import { NO_BYTES } from "../core/views.ts";
import { Converter, type Input, lengthOfInput, runWhole } from "../engine/converter.ts";
import type { Fault } from "../engine/faults.ts";
import { bytesOfOutput, type FaultResolver } from "../engine/output_buffer.ts";
import { INCOMPLETE, PIECE_UNITS } from "../generated/abi.ts";
import { PRIVATE_ROWS } from "../generated/iconv_data.ts";
import { UTF16LE } from "../generated/rows.ts";
import { type Sink, toBytes } from "../output/bytes.ts";
import { toText } from "../output/text.ts";
import { runtime } from "../runtime/current.ts";
import { asBuffer, type Defaults, type OwnCodec, ownBuffer, ownCopy } from "./codec.ts";
import type { DecoderStream, EncoderStream } from "./types.ts";

const { scratch } = runtime.workspace;

Object.assign(rows, PRIVATE_ROWS);

/** The row for one of iconv-lite's codecs, if it has one. */
export function rowFor(codec: string): number | undefined {
  return idOf(`iconv-${codec}`) || undefined;
}

type Way<Output> = [Settings, Sink<Output>];

function passing(resolveFault: FaultResolver): Sink<Uint8Array> {
  return (converter, input, end, isLast) =>
    bytesOfOutput((output) => output.convert(converter, input, 0, end, isLast, resolveFault));
}

/** zutf writes the usual default character itself. A program's own goes in at each fault. */
function reading(id: number, { defaultCharUnicode }: Defaults): Way<string> {
  if (defaultCharUnicode === "\ufffd" || isSingleByte(id)) return [REPLACING, toText];
  const prefixOf = ({ code }: Fault): string => (code === INCOMPLETE && id === rowFor("cesu8") ? "0" : "");
  const sink = passing((fault, write) => write(prefixOf(fault) + defaultCharUnicode[0]));
  return [STRICT, (...parameters) => asBuffer(sink(...parameters)).toString("utf16le")];
}

/** `pages.ts` sees to a page's own default byte. */
function writing({ defaultCharSingleByte }: Defaults): Way<Uint8Array> {
  if (defaultCharSingleByte === "?") return [REPLACING, toBytes];
  return [STRICT, passing((_, write) => write(defaultCharSingleByte[0]) || write("?"))];
}

export function nativeCodec(id: number, defaults: Defaults): OwnCodec {
  const [[readSettings, readSink], [writeSettings, writeSink]] = [reading(id, defaults), writing(defaults)];
  const isBytewise = isSingleByte(id);
  const read = (converter: Converter, bytes: Input, isLast: boolean): string =>
    readSink(converter, bytes, lengthOfInput(bytes), isLast);

  class Encoder implements EncoderStream {
    readonly #converter = new Converter(STRING, id, writeSettings);

    write(text: string, isLast = false): Buffer {
      return asBuffer(writeSink(this.#converter, text, text.length, isLast));
    }

    end(): Buffer | undefined {
      const rest = this.write("", true);
      return rest.length > 0 ? rest : undefined;
    }
  }

  class Decoder implements DecoderStream {
    readonly #converter = new Converter(id, UTF16LE, readSettings);

    write(chunk: Uint8Array): string {
      return read(this.#converter, asBuffer(chunk), false);
    }

    end(): string {
      return read(this.#converter, NO_BYTES, true);
    }
  }

  /** Making a `Buffer` of an array takes longer than converting a line, so short text goes straight to one. */
  function encode(text: string): Buffer {
    const bytes = isBytewise && text.length <= PIECE_UNITS ? ownBuffer(text.length) : scratch;
    const length = text.length <= PIECE_UNITS ? runWhole(STRING, id, writeSettings, text, bytes) : -1;
    if (length < 0) return new Encoder().write(text, true);
    return isBytewise ? (bytes as Buffer) : ownCopy(scratch, length);
  }
  const decode = (bytes: Buffer): string =>
    readSink === toText
      ? wholeText(id, readSettings, bytes)
      : read(new Converter(id, UTF16LE, readSettings), bytes, true);
  return { encoder: Encoder, decoder: Decoder, whole: { encode, decode } };
}
