/**
 * Sends text back in the charset that the request accepts, or else in UTF-8. It takes a form, a page or a feed as a
 * browser would read it, and streams any other upload from the request's `charset` or else from any Unicode encoding.
 *
 *   bun examples/bun_server.ts 3000
 *   curl --data-binary @export.csv -H 'Content-Type: text/csv' -H 'Accept-Charset: shift_jis' http://127.0.0.1:3000/
 */

import { EncodeStream, encode, encodingOf, TranscodeError, TranscodeStream } from "zutf";
import { DocumentDecoderStream, decodeDocument, parseForm } from "zutf/web";

/** A status cannot change once the response has begun, so this much is converted first. */
const CHECKED_BYTES = 2 ** 20;

/** The known charset with the highest weight in an Accept-Charset header. */
function acceptedCharset(header: string | null): string | undefined {
  const choices = (header ?? "*").split(",").map((part) => {
    const [name, weight = "1"] = part.split(/;\s*q=/).map((each) => each.trim());
    return { charset: name === "*" ? "utf-8" : encodingOf(name), weight: Number(weight) };
  });
  return choices.filter(({ charset, weight }) => charset && weight > 0).sort((a, b) => b.weight - a.weight)[0]?.charset;
}

async function checked(output: ReadableStream<Uint8Array>): Promise<ReadableStream<Uint8Array>> {
  const reader = output.getReader();
  const head: Uint8Array[] = [];
  for (let length = 0; length < CHECKED_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) break;
    head.push(value);
    length += value.length;
  }
  // An error further on can only cut the response short.
  return new ReadableStream<Uint8Array>({
    async pull(controller) {
      const chunk = head.shift() ?? (await reader.read()).value;
      if (chunk) controller.enqueue(chunk);
      else controller.close();
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

/** Undefined if the upload's charset is unknown. */
async function answer(request: Request, to: string): Promise<BodyInit | undefined> {
  const contentType = request.headers.get("content-type") ?? "";
  const charset = /;\s*charset\s*=\s*"?([^";\s]*)/i.exec(contentType)?.[1];
  const upload = request.body ?? new Blob([]).stream();
  if (/^text\/html/i.test(contentType))
    return checked(
      upload
        .pipeThrough(new DocumentDecoderStream({ contentType }))
        .pipeThrough(new EncodeStream(to, { substitute: "html" })),
    );
  if (/^[^;]*[/+]xml/i.test(contentType))
    return encode(decodeDocument(await request.bytes(), { contentType }).text, to, { substitute: "html" });
  const from = charset === undefined ? "auto" : encodingOf(charset);
  if (from === undefined) return undefined;
  if (/^application\/x-www-form-urlencoded/i.test(contentType)) {
    const fields = [...parseForm(await request.bytes(), charset)].map(([name, value]) => `${name}: ${value}\n`);
    return encode(fields.join(""), to, { substitute: "translit" });
  }
  return checked(upload.pipeThrough(new TranscodeStream(from, to, { bom: "strip", substitute: "translit" })));
}

const server = Bun.serve({
  hostname: "127.0.0.1",
  port: Number(Bun.argv[2] ?? 3000),
  async fetch(request: Request): Promise<Response> {
    if (request.method !== "POST") return new Response("POST some text\n", { status: 405 });
    const to = acceptedCharset(request.headers.get("accept-charset"));
    if (!to) return new Response("none of the accepted charsets is known\n", { status: 406 });
    try {
      const body = await answer(request, to);
      if (body === undefined) return new Response("unknown charset\n", { status: 415 });
      return new Response(body, { headers: { "content-type": `text/plain; charset=${to}`, vary: "accept-charset" } });
    } catch (error) {
      // A form's charset must be one that browsers know.
      if (error instanceof RangeError) return new Response(`${error.message}\n`, { status: 415 });
      if (!(error instanceof TranscodeError)) throw error;
      // Text in no known encoding fails as UTF-8. Any other error is damage in an encoding that was found.
      const isUnknown =
        error.kind === "undetected" || (error.encoding === "utf-8" && error.message.startsWith("cannot detect"));
      return new Response(`${error.message}\n`, { status: isUnknown ? 415 : 400 });
    }
  },
});

console.log(`listening on ${server.url}`);
