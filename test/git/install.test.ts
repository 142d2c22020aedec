/** Installs from this repository's last commit. Each one builds from nothing. */

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { BUN, run, test } from "../support/helpers.ts";
import { assertWorks, inProject, succeed } from "../support/project.ts";

const REPOSITORY = `git+${pathToFileURL(resolve(".")).href}`;

test("npm install from git", () =>
  inProject((folder) => {
    succeed(["npm", "install", REPOSITORY], folder);
    assertWorks(folder);
  }));

test("bun add from git says what to run, and then works", () =>
  inProject((folder) => {
    succeed([BUN, "add", REPOSITORY], folder);
    assert.match(run([BUN, "main.js"], { cwd: folder }).stderr, /Run `bun pm trust zutf`/);
    succeed([BUN, "pm", "trust", "zutf"], folder);
    assertWorks(folder);
  }));

test("bun add --trust from git", () =>
  inProject((folder) => {
    succeed([BUN, "add", "--trust", REPOSITORY], folder);
    assertWorks(folder);
  }));
