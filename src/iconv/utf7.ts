/** iconv-lite's UTF-7, which refuses nothing and ends every run with a hyphen. */

import { Buffer } from "node:buffer";
import { withBuffer } from "../engine/memory.ts";
import { ownCopy } from "./codec.ts";
import type { Codec, DecoderStream, EncoderStream } from "./types.ts";

const [PLUS, AMPERSAND, HYPHEN, BOM] = [0x2b, 0x26, 0x2d, 0xfeff];
const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+";

/** For each byte, its place in `characters`, or -1. */
function placesIn(characters: string): Int8Array {
  return Int8Array.from({ length: 256 }, (_, byte) => characters.indexOf(String.fromCharCode(byte)));
}

export function utf7(isImap: boolean): Codec {
  const shift = isImap ? AMPERSAND : PLUS;
  const digits = Buffer.from(DIGITS + (isImap ? "," : "/"));
  const valueOfDigit = placesIn(`${DIGITS}/`);
  valueOfDigit[digits[63]] = 63;
  const direct = isImap ? /[ -~]/ : /[A-Za-z0-9'(),\-./:? \n\r\t]/;
  const isDirect = Uint8Array.from({ length: 128 }, (_, unit) => Number(direct.test(String.fromCharCode(unit))));

  class Encoder implements EncoderStream {
    /** The bits of a run that have not been written, under a bit that marks their top; 0 outside a run. */
    #bits = 0;

    write(text: string): Buffer {
      return withBuffer(5 * text.length + 2, (bytes) => {
        let length = 0;
        for (let at = 0; at < text.length; at++) {
          const unit = text.charCodeAt(at);
          const isLonePlus =
            unit === PLUS && this.#bits === 0 && !(at + 1 < text.length && !isDirect[text.charCodeAt(at + 1)]);
          if (isLonePlus || (unit < 0x80 && isDirect[unit])) {
            if (this.#bits !== 0) length = this.#close(bytes, length);
            bytes[length++] = unit;
            if (unit === shift) bytes[length++] = HYPHEN;
            continue;
          }
          if (this.#bits === 0) bytes[length++] = shift;
          const bits = ((this.#bits || 1) << 16) | unit;
          let count = 31 - Math.clz32(bits);
          for (; count >= 6; count -= 6) bytes[length++] = digits[(bits >> (count - 6)) & 63];
          this.#bits = (1 << count) | (bits & ((1 << count) - 1));
        }
        // Only IMAP's runs go on from one chunk to the next.
        return ownCopy(bytes, isImap || this.#bits === 0 ? length : this.#close(bytes, length));
      });
    }

    end(): Buffer | undefined {
      const bytes = Buffer.alloc(2);
      return this.#bits === 0 ? undefined : bytes.subarray(0, this.#close(bytes, 0));
    }

    #close(bytes: Uint8Array, start: number): number {
      let length = start;
      if (this.#bits > 1) bytes[length++] = digits[(this.#bits << (Math.clz32(this.#bits) - 25)) & 63];
      bytes[length++] = HYPHEN;
      this.#bits = 0;
      return length;
    }
  }

  /** A U+FEFF at the start of any run is dropped, and what is left of an open run is read as if it began anew. */
  class Decoder implements DecoderStream {
    /** In the run so far; -1 outside one. */
    #digitCount = -1;
    #bits = 0;
    /** The units of an open run since its last group of eight digits. */
    #held = "";

    write(bytes: Uint8Array): string {
      return withBuffer(2 * bytes.length, (stage) => {
        const units = new Uint16Array(stage.buffer, stage.byteOffset, bytes.length);
        let [digitCount, bits, count, settled] = [this.#digitCount, this.#bits, 0, -1];
        for (let at = 0; at < units.length; at++) {
          const byte = bytes[at];
          if (digitCount >= 0 && valueOfDigit[byte] >= 0) {
            bits = (bits << 6) | valueOfDigit[byte];
            const spare = (6 * (++digitCount & 7)) & 15;
            const unit = (bits >> spare) & 0xffff;
            if (spare < 6 && (unit !== BOM || digitCount !== 3)) units[count++] = unit;
            if (spare === 0) settled = count;
            continue;
          }
          const endsRun = digitCount >= 0 && byte === HYPHEN;
          if (endsRun && digitCount === 0) units[count++] = shift;
          else if (!endsRun && byte !== shift) units[count++] = byte < 0x80 ? byte : 0xfffd;
          digitCount = byte === shift ? 0 : -1;
          settled = count;
        }
        const text = this.#held + Buffer.from(stage.buffer, stage.byteOffset, 2 * count).toString("utf16le");
        const cut = settled < 0 ? 0 : this.#held.length + settled;
        [this.#digitCount, this.#bits, this.#held] = [digitCount, bits, text.slice(cut)];
        return text.slice(0, cut);
      });
    }

    end(): string {
      const rest = this.#digitCount > 8 ? this.#held.replace(/^\ufeff/, "") : this.#held;
      [this.#digitCount, this.#held] = [-1, ""];
      return rest;
    }
  }
  return { encoder: Encoder, decoder: Decoder, bomAware: true };
}
