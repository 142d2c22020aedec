/** The web's streams as types alone, for code that the linter keeps from the globals of these names. */

export type WebReadable<Chunk> = ReadableStream<Chunk>;
export type WebWritable<Chunk> = WritableStream<Chunk>;
export type WebTransform<Input, Output> = TransformStream<Input, Output>;

export type Inlet = WritableStreamDefaultController;
export type Outlet<Chunk> = ReadableStreamDefaultController<Chunk>;
