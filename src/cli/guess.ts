/** `--fallback guess`, by the optional package jschardet. */

import type { Guesser } from "../core/types.ts";
import { errorCode, Failure, TROUBLE } from "./failure.ts";

interface Jschardet {
  detect(sample: Uint8Array): { encoding: string | null; confidence: number };
}

/** Not a literal at the import, which a bundler or Deno would look for before it is wanted. */
const PACKAGE = ["jschardet"];

/** On real files, jschardet's wrong guesses were at 40% or less. */
const DOUBTFUL_PERCENT = 50;

async function load(): Promise<Jschardet> {
  try {
    return await import(PACKAGE[0]);
  } catch (error) {
    const isAbsent =
      /MODULE_NOT_FOUND/.test(errorCode(error) ?? "") || /find|not a dependency|resolve/.test((error as Error).message);
    const problem = isAbsent
      ? "it is not installed. Install it beside zutf: npm install jschardet"
      : (error as Error).message;
    throw new Failure(TROUBLE, `--fallback guess needs the package jschardet, but ${problem}`);
  }
}

/** The guess about one input. */
export class Guess {
  /** Undefined unless the input needed a guess. */
  answer: ReturnType<Jschardet["detect"]> | undefined;
  readonly guesser: Guesser;

  static async make(): Promise<Guess> {
    return new Guess(await load());
  }

  private constructor(jschardet: Jschardet) {
    this.guesser = (sample) => {
      this.answer = jschardet.detect(sample);
      return this.answer.encoding;
    };
  }

  /** Says what was guessed, and how surely. */
  get note(): string | undefined {
    const { encoding, confidence = 0 } = this.answer ?? {};
    const percent = Math.round(100 * confidence);
    const doubt = percent < DOUBTFUL_PERCENT ? ", which is doubtful" : "";
    return encoding ? `its encoding is guessed to be ${encoding}, with ${percent}% confidence${doubt}` : undefined;
  }
}
