// The build writes `binary.js` beside this file, with the WebAssembly module as text, and runtimes
// prefer that. This one gives its type, and lets an unbuilt clone load far enough to say what to run.
export const BINARY: string = "";
export const TABLES: string[] = [];
