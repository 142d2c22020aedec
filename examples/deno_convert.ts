/**
 * Converts a UTF-16 export, as Excel and PowerShell write them, to a new UTF-8 file.
 *
 *   deno run --allow-ffi --allow-read --allow-write examples/deno_convert.ts export.csv utf8.csv
 */

import { TranscodeError, TranscodeStream } from "zutf";

declare const Deno: {
  args: string[];
  exit(code: number): never;
  open(
    path: string,
    options?: { write: true; createNew: true },
  ): Promise<{ readable: ReadableStream<Uint8Array>; writable: WritableStream<Uint8Array> }>;
  remove(path: string): Promise<void>;
};

if (Deno.args.length !== 2) {
  console.error("usage: deno_convert.ts INPUT OUTPUT");
  Deno.exit(2);
}
const [inputPath, outputPath] = Deno.args;
const input = await Deno.open(inputPath);
const output = await Deno.open(outputPath, { write: true, createNew: true });
try {
  await input.readable.pipeThrough(new TranscodeStream("auto", "utf-8")).pipeTo(output.writable);
} catch (error) {
  await Deno.remove(outputPath);
  if (!(error instanceof TranscodeError)) throw error;
  console.error(`${inputPath}: ${error.message}`);
  Deno.exit(1);
}
