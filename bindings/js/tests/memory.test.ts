import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";

import { Codec, Receiver, read } from "gamecodec";

import { description, fixture } from "./support.js";
import { requests } from "./values.js";

// The module's memory is not public. This call gives the instance that is already loaded.
const glue = (await import(import.meta.resolve("gamecodec").replace("node.js", "gamecodec.js"))) as {
  initSync(): { memory: WebAssembly.Memory };
};
const size = () => glue.initSync().memory.buffer.byteLength;

const [text, model, file] = [description("request"), fixture("request.model"), fixture("plain.file")];

test("free, errors and a loop that ends early leave no memory behind", () => {
  const work = (rounds: number) => {
    for (let round = 0; round < rounds; round++) {
      const codec = new Codec(text, { model });
      codec.decode(codec.encode({ ...requests[0], path: "x".repeat(2000) }));
      assert.throws(() => codec.encode({ path: "x".repeat(2000) }));
      assert.throws(() => new Codec(text, { model: file }));
      codec.free();
      new Receiver(text).free();
      const [first] = read(file);
      assert.deepEqual(first, requests[0]);
    }
    return size();
  };
  assert.equal(work(20), work(200));
});

test("the garbage collector frees what is forgotten", async () => {
  const work = async (rounds: number) => {
    for (let round = 0; round < rounds; round++) {
      for (let count = 0; count < 100; count++) new Codec(text, { model });
      gc!();
      await setTimeout(1);
    }
    return size();
  };
  const start = await work(3);
  assert.ok((await work(15)) < 2 * start);
});

test("a freed object says so", () => {
  const codec = new Codec(text);
  codec.free();
  codec.free();
  assert.throws(() => codec.encode(requests[0]), { name: "TypeError", message: /freed/ });
});
