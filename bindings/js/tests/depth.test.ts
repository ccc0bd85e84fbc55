// WebAssembly has only the engine's stack. `test` runs this with a part of it, to leave room for a caller's frames.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Codec, GamecodecError } from "gamecodec";

const len = { type: "u64", min: 1, max: 1 };
const added = (type: object) => ({ name: "a", since: 1, slot: 0, ...type });

/** Each puts a type inside another, and its value inside another. */
const wrappers: Record<string, [(of: object) => object, (value: unknown) => unknown]> = {
  array: [(of) => ({ type: "array", len: 1, of }), (value) => [value]],
  runs: [(of) => ({ type: "array", len: 1, runs: true, of }), (value) => [value]],
  struct: [(of) => ({ type: "struct", fields: [{ name: "a", ...of }] }), (a) => ({ a })],
  newtype: [(of) => ({ type: "newtype", fields: [{ name: "0", ...of }] }), (value) => value],
  enum: [(of) => ({ type: "enum", variants: [{ name: "A", ...of }] }), (A) => ({ A })],
  alias: [(of) => ({ type: "alias", of }), (value) => value],
  usually: [(of) => ({ type: "alias", of, usually: { value: "End" } }), (value) => value],
  "added field": [(of) => ({ type: "struct", extensible: true, fields: [added(of)] }), (a) => ({ a })],
  "added variant": [(of) => ({ type: "enum", extensible: true, variants: [{ name: "b" }, added(of)] }), (a) => ({ a })],
  option: [(of) => ({ type: "option", of }), (value) => value],
  list: [(of) => ({ type: "list", len, of }), (value) => [value]],
  set: [(of) => ({ type: "set", len, of }), (value) => [value]],
  "map's key": [(key) => ({ type: "map", len, key, value: { type: "unit" } }), (value) => [[value, null]]],
  "map's value": [(value) => ({ type: "map", len, key: { type: "unit" }, value }), (value) => [[null, value]]],
};

/** The outcome, or `undefined` after an ordinary error. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    assert.ok(error instanceof GamecodecError, String(error));
    return undefined;
  }
}

for (const [name, [wrapType, wrapValue]] of Object.entries(wrappers)) {
  test(`a deep type gives an ordinary error: ${name}`, () => {
    for (const count of name === "usually" ? [1, 3] : [1, 4, 20]) {
      const times = <T>(first: T, wrap: (inner: T) => T) => Array.from({ length: count }).reduce<T>(wrap, first);
      const next = { name: "Next", ...times<object>({ type: "pointer", of: { ref: "A" } }, wrapType) };
      const types = { A: { type: "enum", variants: [{ name: "End" }, next] } };
      const codec = new Codec(JSON.stringify({ gamecodec_description: 1, root: { ref: "A" }, types }));
      for (const byte of [0xff, 0xaa, 0x55, 0xc0]) attempt(() => codec.decode(new Uint8Array(9000).fill(byte)));
      let [value, deepest]: [unknown, number] = ["End", 0];
      for (let depth = 1; depth < 300; depth++) {
        value = { Next: times(value, wrapValue) };
        if (depth > 3 && depth % Math.ceil(24 / count) !== 0) continue;
        const bytes = attempt(() => codec.encode(value));
        if (!bytes) break;
        if (attempt(() => codec.decode(bytes))) deepest = depth;
      }
      assert.ok(count > 1 || deepest >= 48, String(deepest));
      assert.equal(codec.decode(codec.encode("End")), "End");
    }
  });
}

test("a deep serde_any value inside a deep type gives an ordinary error", () => {
  const [wrapType, wrapValue] = wrappers.newtype;
  const next = Array.from({ length: 20 }).reduce<object>(wrapType, { type: "pointer", of: { ref: "A" } });
  const types = { A: { type: "enum", variants: [{ name: "End", type: "any" }, { name: "Next", ...next }] } };
  const codec = new Codec(JSON.stringify({ gamecodec_description: 1, root: { ref: "A" }, types }));
  const nest = (depth: number, inner: unknown, wrap: (value: unknown) => unknown) =>
    Array.from({ length: depth }).reduce(wrap, inner);
  const passes = [0, 8, 16, 24, 32].map((depth) => {
    const value = nest(depth, { End: nest(200, null, (a) => ({ a })) }, (inner) => ({ Next: wrapValue(inner) }));
    return attempt(() => codec.decode(codec.encode(value))) !== undefined;
  });
  assert.deepEqual([passes[0], passes[4]], [true, false]);
});
