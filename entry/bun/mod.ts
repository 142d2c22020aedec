// Bun takes this file when the build has not made its `.js` twin, as after an untrusted install from
// git. The source then loads, finds no library, and says what to run.
export * from "../../mod.ts";
