/** What may happen to converted text on its way out. */

import { Converter, outputOf } from "../convert/converter.ts";
import { toBytes } from "../convert/to_bytes.ts";
import { REPLACING, remediesOf } from "../core/options.ts";
import { UTF8 } from "../core/rows.ts";
import { NO_BYTES } from "../core/views.ts";

/** It is given whole characters, in a buffer that is then reused. */
export interface Stage {
  write(bytes: Uint8Array): void;
  end(): void;
}

/** `//TRANSLIT`, from valid UTF-8. As in glibc, a character without a spelling becomes `?`. */
export function transliterating(to: number, next: Stage, count: (changes: number) => void): Stage {
  const converter = new Converter(UTF8, to, { ...REPLACING, remedies: remediesOf("translit", undefined) });
  function take(bytes: Uint8Array, isLast: boolean): void {
    next.write(outputOf(converter.push(bytes, isLast, toBytes)));
    count(converter.takeChanges());
  }
  return {
    write: (bytes) => take(bytes, false),
    end() {
      take(NO_BYTES, true);
      next.end();
    },
  };
}
