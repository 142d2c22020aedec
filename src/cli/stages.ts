/** What may happen to converted text on its way out. */

import { settingsFor } from "../api/options.ts";
import { encodeWhole } from "../api/whole.ts";
import { littleEndian, unitBytes } from "../core/encodings.ts";
import { REPLACING, withFlags } from "../core/settings.ts";
import { NO_BYTES } from "../core/views.ts";
import { COUNTS_CHANGES, STRIP_BOM } from "../generated/abi.ts";
import { GSM03_38, UTF8 } from "../generated/rows.ts";
import { toBytes } from "../output/bytes.ts";
import { Conversion, outputOf } from "../streams/conversion.ts";

/** It is given whole characters, in a buffer that is then reused. */
export interface Stage {
  write(bytes: Uint8Array): void;
  end(): void;
  /** How many characters it has changed, if it counts them. */
  changes?: number;
}

/** A line end in `encoding`, as it lies in an array of that encoding's units. ISO-2022-KR has a header before it. */
function unitOf(character: string, encoding: number): number | undefined {
  return unitsOf(encodeWhole(character, littleEndian(encoding), REPLACING), encoding).at(-1);
}

function unitsOf({ buffer, byteOffset, length }: Uint8Array, encoding: number): Uint8Array | Uint16Array | Uint32Array {
  const size = unitBytes(encoding);
  const Units = size === 1 ? Uint8Array : size === 2 ? Uint16Array : Uint32Array;
  return new Units(buffer as ArrayBuffer, byteOffset, length / size);
}

/** `--newline`. Every encoder writes a line end as one unit, which only GSM's form feed also has, after its escape. */
export function endingLines(newline: "lf" | "crlf", to: number, next: Stage): Stage {
  const [carriageReturn, lineFeed] = [unitOf("\r", to) as number, unitOf("\n", to)];
  const prefix = to === GSM03_38 ? 0x1b : -1;
  let buffer = new Uint8Array(0);
  /** The last unit was a carriage return, which has not been written. */
  let isHeld = false;
  function take(bytes: Uint8Array, isLast: boolean): void {
    if (buffer.length < 2 * bytes.length + 4) buffer = new Uint8Array(2 * bytes.length + 4);
    const [units, output] = [unitsOf(bytes, to), unitsOf(buffer, to)];
    let length = 0;
    for (let index = 0; index < units.length; index++) {
      const unit = units[index];
      const isLineFeed = unit === lineFeed && (prefix < 0 || units[index - 1] !== prefix);
      if (isLineFeed ? newline === "crlf" : isHeld) output[length++] = carriageReturn;
      isHeld = unit === carriageReturn;
      if (!isHeld) output[length++] = unit;
    }
    if (isLast && isHeld) output[length++] = carriageReturn;
    next.write(buffer.subarray(0, length * unitBytes(to)));
  }
  return stageOf(take, next);
}

function stageOf(take: (bytes: Uint8Array, isLast: boolean) => void, next: Stage): Stage {
  return {
    write: (bytes) => take(bytes, false),
    end() {
      take(NO_BYTES, true);
      next.end();
    },
  };
}

/** `//TRANSLIT`, from valid UTF-8. As in glibc, a character without a spelling becomes `?`. */
export function transliterating(to: number, roundTrip: boolean, next: Stage): Stage {
  const settings = settingsFor({ errors: "replace", substitute: "translit", roundTrip }, to);
  const conversion = new Conversion(UTF8, to, withFlags(settings, COUNTS_CHANGES, STRIP_BOM), toBytes);
  const stage = stageOf((bytes, isLast) => {
    next.write(outputOf(conversion.push(bytes, isLast)));
    stage.changes = conversion.converter.changes;
  }, next);
  return stage;
}
