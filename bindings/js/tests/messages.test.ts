import assert from "node:assert/strict";
import { test } from "node:test";

import { Codec, GamecodecError } from "gamecodec";

import { description, fixture, peer } from "./support.js";
import { requests, sample } from "./values.js";

const samples = new Codec(description("sample"));
const plain = new Codec(description("request"));
const trained = new Codec(description("request"), { model: fixture("request.model") });
const message = new Uint8Array(fixture("sample.message"));

test("a message from Rust has equal values", () => {
  assert.deepEqual(samples.decode(message), sample);
});

test("a message made here has Rust's bytes, and decodes in Rust", () => {
  assert.deepEqual(samples.encode(sample), message);
  peer("is-sample", samples.encode(sample));
  assert.throws(() => peer("is-sample", samples.encode({ ...sample, address: "10.0.0.8" })));
});

test("NaN goes both ways", () => {
  const floats = new Codec(description("float"));
  assert.equal(floats.decode(fixture("nan.message")), NaN);
  assert.deepEqual(floats.encode(NaN), new Uint8Array(fixture("nan.message")));
});

test("naturals of any size and serde_any fields go both ways", () => {
  const codec = new Codec(description("extras"));
  const extras = {
    naturals: [0n, 2n ** 128n - 1n, 3n ** 200n],
    document: { ["__proto__"]: [1, -2.5, null, "NaN", 2n ** 64n - 1n], odd: new Map([["$map", 1]]) },
    typed: [Infinity, { $some: null }, new Map([[[1, 2], true]])],
  };
  assert.deepEqual(codec.decode(fixture("extras.message")), extras);
  peer("is-extras", codec.encode(extras));
  assert.throws(() => codec.encode({ ...extras, naturals: [-1n] }), { path: "Extras.naturals[0]" });
});

test("trained messages go both ways", () => {
  assert.deepEqual(trained.decode(fixture("trained.message")), requests[7]);
  assert.deepEqual(trained.encode(requests[7]), new Uint8Array(fixture("trained.message")));
  assert.ok(2 * trained.encode(requests[7]).length < plain.encode(requests[7]).length);
  assert.equal(
    peer("print-trained", trained.encode({ id: 5n, method: "POST", path: "/é", status: 418, seconds: 0.3 })),
    'Request { id: 5, method: "POST", path: "/é", status: 418, seconds: 0.3 }',
  );
});

test("the encoder also takes numbers, objects, sets, dates and plain arrays", () => {
  const loose = {
    ...sample,
    wide: [...sample.wide.slice(0, 4), 7],
    names: Object.fromEntries(sample.names),
    cells: [[[-1, 2], new Set([2n ** 64n - 1n, 3])]],
    instant: new Date(1500),
    bytes: [[0, 128, 255], Buffer.of(1, 2)],
    floats: [0.1, Float64Array.from(sample.floats[1])],
  };
  assert.deepEqual(samples.encode(loose), message);
});

test("the decoder takes a buffer or any view", () => {
  const padded = Uint8Array.of(9, ...message, 9);
  for (const bytes of [message.buffer, padded.subarray(1, -1), new DataView(padded.buffer, 1, message.length)]) {
    assert.deepEqual(samples.decode(bytes), sample);
  }
});

test("versions of a type read each other", () => {
  const later = new Codec(description("retried"));
  assert.deepEqual(later.decode(plain.encode(requests[1])), { ...requests[1], retries: 0 });
  assert.deepEqual(plain.decode(later.encode({ ...requests[1], retries: 2 })), requests[1]);
});

test("a bad value is refused with its field", () => {
  const error = { name: "GamecodecError", kind: "OutOfDomain" };
  assert.throws(() => plain.encode({ ...requests[0], status: 600 }), {
    ...error,
    path: "Request.status",
    message: "Request.status: 600 is outside 100..=599",
  });
  // 2 ** 60 may be a rounded number.
  for (const id of [-1n, 2n ** 64n, 2 ** 60, 0.5, NaN, null, undefined]) {
    assert.throws(() => plain.encode({ ...requests[0], id }), { ...error, path: "Request.id" });
  }
  assert.throws(() => plain.encode({ ...requests[0], staus: 200 }), /no field "staus"/);
  assert.throws(() => plain.encode({ ...requests[0], path: "\ud800" }), GamecodecError);
  assert.throws(() => plain.encode({ ...requests[0], path: () => "/" }), TypeError);
});

test("a value is not taken for an empty one", () => {
  for (const names of [Promise.resolve({ a: 1 }), new WeakMap(), new Blob(["a"])]) {
    assert.throws(() => samples.encode({ ...sample, names }), { name: "TypeError", message: /cannot be encoded/ });
  }
  assert.throws(() => samples.encode({ ...sample, options: [new Date(NaN)] }), /invalid Date/);
  const empty = samples.encode({ ...sample, names: new Map() });
  for (const names of [{}, Object.create(null) as object]) assert.deepEqual(samples.encode({ ...sample, names }), empty);
});

test("half of a surrogate pair is refused as such", () => {
  const half = "🦀".slice(0, 1);
  assert.throws(() => plain.encode({ ...requests[0], path: half }), /"\\ud83e" has half of a surrogate pair/);
  assert.throws(() => samples.encode({ ...sample, names: { [half]: 1 } }), /half of a surrogate pair/);
});

test("bad messages, descriptions, models and arguments are refused", () => {
  assert.throws(() => samples.decode(message.subarray(0, -1)), { kind: "Truncated" });
  assert.throws(() => samples.decode(Uint8Array.of(...message, 1)), { kind: "Trailing", message: /is this the description/ });
  assert.throws(() => new Codec("{}"), { kind: "Invalid" });
  assert.throws(() => new Codec(description("sample"), { model: fixture("request.model") }), { kind: "WrongType" });
  assert.throws(() => new Codec(description("sample"), { memory: -1 }), RangeError);
  assert.throws(() => new Codec(JSON.parse(description("sample")) as never), TypeError);
  assert.throws(() => samples.decode("text" as never), TypeError);
  assert.deepEqual(samples.decode(message), sample);
});

test("a changed bit gives a value or an ordinary error", () => {
  for (const [codec, bytes] of [[samples, message], [trained, trained.encode(requests[7])]] as const) {
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      try {
        codec.decode(bytes.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << bit % 8) : byte)));
      } catch (error) {
        assert.ok(error instanceof GamecodecError, String(error));
      }
    }
  }
});

test("the memory limit can be set", () => {
  const bytes = new Codec(description("requests")).encode(requests);
  const within = (memory: number) => new Codec(description("requests"), { memory, memoryPerByte: 0 }).decode(bytes);
  assert.throws(() => within(1000), { kind: "Limit", message: /raise it with the option `memory`/ });
  assert.deepEqual(within(1 << 20), requests);
});

test("the depth limit comes before the end of the stack", () => {
  const trees = new Codec(description("tree"));
  const tree = (depth: number): unknown => (depth ? { Branch: { id: 255, next: tree(depth - 1) } } : "Leaf");
  assert.deepEqual(trees.decode(trees.encode(tree(256))), tree(256));
  for (const depth of [257, 288, 1000]) assert.throws(() => trees.encode(tree(depth)), { kind: "Limit" });
  const cycle: unknown[] = [];
  cycle.push(cycle);
  assert.throws(() => trees.encode(cycle), { kind: "Limit" });
  assert.throws(() => trees.decode(new Uint8Array(100_000).fill(255)), { kind: "Limit" });
});
