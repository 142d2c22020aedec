/**
 * Streams an upload back as UTF-8, from the request's `charset` or else from any Unicode encoding.
 *
 *   bun examples/bun_server.ts 3000
 *   curl --data-binary @export.csv http://127.0.0.1:3000/
 */

import { encodingOf, TranscodeError, TranscodeStream } from "zutf";

/** A status cannot change once the response has begun, so this much is converted first. */
const CHECKED_BYTES = 2 ** 20;

async function convert(upload: ReadableStream<Uint8Array>, from: string): Promise<Response> {
  const reader = upload.pipeThrough(new TranscodeStream(from, "utf-8", { bom: "strip" })).getReader();
  const head: Uint8Array[] = [];
  for (let length = 0; length < CHECKED_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) break;
    head.push(value);
    length += value.length;
  }
  // An error further on can only cut the response short.
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const chunk = head.shift() ?? (await reader.read()).value;
      if (chunk) controller.enqueue(chunk);
      else controller.close();
    },
    cancel: (reason) => reader.cancel(reason),
  });
  return new Response(body, { headers: { "content-type": "text/plain; charset=utf-8" } });
}

const server = Bun.serve({
  hostname: "127.0.0.1",
  port: Number(Bun.argv[2] ?? 3000),
  async fetch(request: Request): Promise<Response> {
    if (request.method !== "POST") return new Response("POST some text\n", { status: 405 });
    const charset = /;\s*charset\s*=\s*"?([^";\s]*)/i.exec(request.headers.get("content-type") ?? "")?.[1];
    const from = charset === undefined ? "auto" : encodingOf(charset);
    if (from === undefined) return new Response(`unknown charset ${JSON.stringify(charset)}\n`, { status: 415 });
    try {
      return await convert(request.body ?? new Blob([]).stream(), from);
    } catch (error) {
      if (!(error instanceof TranscodeError)) throw error;
      // Text in no known encoding fails as UTF-8. Any other error is damage in an encoding that was found.
      const isUnknown =
        error.kind === "undetected" || (error.encoding === "utf-8" && error.message.startsWith("cannot detect"));
      return new Response(`${error.message}\n`, { status: isUnknown ? 415 : 400 });
    }
  },
});

console.log(`listening on ${server.url}`);
