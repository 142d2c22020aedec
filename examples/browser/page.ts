/** Shows a dropped file's encoding, a preview and the place of any error, and offers it as UTF-8. */

import "zutf/tables";
import { detect as guess } from "jschardet";
import { decode, detect, type Options, TranscodeError, transcode } from "zutf";

const CHOICES =
  "auto guess utf-8 utf-16le utf-16be windows-1252 windows-1250 windows-1251 iso-8859-15 koi8-r macintosh cp437 shift_jis euc-jp iso-2022-jp gb18030 big5 euc-kr cp037".split(
    " ",
  );
const PREVIEW_BYTES = 4000;

const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const choice = element("choice") as HTMLSelectElement;

/** The file's name and text are only ever set as text, never as markup. */
function show(id: string, text: string): void {
  element(id).textContent = text;
}

function toUtf8(bytes: Uint8Array, from: string, options?: Options): Uint8Array<ArrayBuffer> | TranscodeError {
  try {
    return transcode(bytes, from, "utf-8", { bom: "strip", ...options });
  } catch (error) {
    if (error instanceof TranscodeError) return error;
    throw error;
  }
}

function placeOf({ offset, encoding }: TranscodeError, bytes: Uint8Array): string {
  const lines = decode(bytes.subarray(0, offset), encoding, { errors: "replace" }).split("\n");
  return `Line ${lines.length}, column ${[...lines[lines.length - 1]].length + 1}`;
}

function offer(name: string, utf8: Uint8Array<ArrayBuffer>, isRepaired: boolean): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([utf8], { type: "text/plain;charset=utf-8" }));
  link.download = name.replace(/(\.[^.]*)?$/, ".utf8$1");
  link.textContent = isRepaired ? "Download as UTF-8, with \ufffd for the bad text" : "Download as UTF-8";
  element("offer").append(link);
}

let current: File | undefined;

async function render(): Promise<void> {
  const file = current;
  if (!file) return;
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (file !== current) return;
  URL.revokeObjectURL(element("offer").querySelector("a")?.href ?? "");
  element("offer").replaceChildren();
  element("result").hidden = false;

  const fallback = choice.value === "guess" ? (sample: Uint8Array) => guess(sample).encoding : undefined;
  const isNamed = choice.value !== "auto" && !fallback;
  const detected = isNamed ? { encoding: choice.value, bomLength: 0 } : detect(bytes, { fallback });
  const from = fallback ? (detected?.encoding ?? "auto") : choice.value;
  const strict = toUtf8(bytes, from);
  const hasError = strict instanceof TranscodeError;
  const utf8 = hasError ? toUtf8(bytes, from, { errors: "replace" }) : strict;
  show("name", file.name);
  show(
    "encoding",
    detected
      ? `${detected.encoding}${detected.bomLength > 0 ? ", with a byte order mark" : fallback && !detect(bytes) ? ", by a guess" : ""}`
      : "unknown: choose one above",
  );
  show("problem", hasError ? `${placeOf(strict, bytes)}: ${strict.message.replace(/\. Name the encoding.*/, "")}` : "");
  const likeliest = detected?.encoding ?? (hasError ? strict.encoding : "utf-8");
  show("preview", decode(bytes.subarray(0, PREVIEW_BYTES), likeliest, { errors: "replace" }).replace(/\ufffd$/, "…"));
  if (!(utf8 instanceof TranscodeError)) offer(file.name, utf8, hasError);
}

function take(file: File | undefined): void {
  current = file ?? current;
  render().catch((error: Error) => {
    element("result").hidden = false;
    show("problem", `It could not be read: ${error.message}`);
  });
}

choice.append(...CHOICES.map((name) => new Option(name)));
choice.addEventListener("change", () => take(current));
element("file").addEventListener("change", ({ target }) => take((target as HTMLInputElement).files?.[0]));
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  take(event.dataTransfer?.files[0]);
});
