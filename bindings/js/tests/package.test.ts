import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

import { description } from "./support.js";

test("the packed package works where it is installed", (context) => {
  const cwd = mkdtempSync(join(tmpdir(), "gamecodec-"));
  context.after(() => rmSync(cwd, { recursive: true }));
  const run = (program: string, ...words: string[]) => execFileSync(program, words, { cwd, encoding: "utf8" }).trim();
  writeFileSync(join(cwd, "package.json"), "{}");
  run("npm", "install", "--offline", "--no-audit", run("npm", "pack", "--silent", process.cwd()));
  const script = `import { Codec } from "gamecodec";
    const codec = new Codec(process.argv[1]);
    console.log(codec.decode(codec.encode(1.5)));`;
  assert.equal(run(process.execPath, "--input-type=module", "--eval", script, description("float")), "1.5");
});
