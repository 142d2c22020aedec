/**
 * Streams an upload in any Unicode encoding back as UTF-8.
 *
 *   bun examples/bun_server.ts 3000
 *   curl --data-binary @export.csv http://127.0.0.1:3000/
 */

import { TranscodeError, TranscodeStream } from "zutf";

const server = Bun.serve({
  hostname: "127.0.0.1",
  port: Number(Bun.argv[2] ?? 3000),
  async fetch(request: Request): Promise<Response> {
    if (request.method !== "POST") return new Response("POST some text\n", { status: 405 });
    const reader = (request.body ?? new Blob([]).stream())
      .pipeThrough(new TranscodeStream("auto", "utf-8"))
      .getReader();
    try {
      // Waiting for the first chunk lets an unknown encoding get a status of its own.
      // An error after that can only cut the response short.
      let first: { done: boolean; value?: Uint8Array } | undefined = await reader.read();
      const body = new ReadableStream<Uint8Array>({
        async pull(controller) {
          const { done, value } = first ?? (await reader.read());
          first = undefined;
          if (done) controller.close();
          else controller.enqueue(value);
        },
        cancel: (reason) => reader.cancel(reason),
      });
      return new Response(body, { headers: { "content-type": "text/plain; charset=utf-8" } });
    } catch (error) {
      if (error instanceof TranscodeError) return new Response(`${error.message}\n`, { status: 415 });
      throw error;
    }
  },
});

console.log(`listening on ${server.url}`);
