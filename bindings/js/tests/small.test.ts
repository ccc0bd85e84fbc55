import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { description, fixture } from "./support.js";
import { sample } from "./values.js";

// Node's own entry would load the full module.
const entry = import.meta.resolve("gamecodec").replace("node.js", "index.js");
const { Codec, initSync, read } = (await import(entry)) as typeof import("gamecodec");
initSync(readFileSync(new URL("gamecodec_bg.wasm", entry)));

test("the small module has plain messages", () => {
  const codec = new Codec(description("sample"));
  assert.deepEqual(codec.decode(fixture("sample.message")), sample);
  assert.deepEqual(codec.encode(sample), new Uint8Array(fixture("sample.message")));
});

test("the small module says when the full one is needed", () => {
  const error = { kind: "NewerFormat", message: /needs the full module: .*init\(fullModule\)/ };
  assert.throws(() => new Codec(description("request"), { model: fixture("request.model") }), error);
  assert.throws(() => [...read(fixture("plain.file"))], error);
  for (const type of ["natural", "any"]) {
    assert.throws(() => new Codec(JSON.stringify({ gamecodec_description: 1, root: { type } })), error);
  }
});
