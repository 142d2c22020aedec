/** The web's streams as types alone, for code that the linter keeps from the globals of these names. */

export type WebReadable<Chunk> = ReadableStream<Chunk>;
export type WebWritable<Chunk> = WritableStream<Chunk>;
export type WebTransform<Input, Output> = TransformStream<Input, Output>;

export interface Controller<Output> {
  readonly desiredSize: number | null;
  enqueue(chunk: Output): void;
}

export interface Steps<Input, Output> {
  transform(chunk: Input, controller: Controller<Output>): void;
  flush(controller: Controller<Output>): void;
}
