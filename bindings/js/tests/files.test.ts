import assert from "node:assert/strict";
import { test } from "node:test";

import { read } from "gamecodec";

import { description, fixture } from "./support.js";
import { requests, sample } from "./values.js";

test("a file from Rust has equal values", () => {
  assert.deepEqual([...read(fixture("sample.file"))], [sample]);
  assert.deepEqual([...read(fixture("plain.file"))], requests);
  assert.deepEqual([...read(fixture("adaptive.file"))], requests);
});

test("a file with no description needs one", () => {
  assert.throws(() => [...read(fixture("bare.file"))], { kind: "WrongType", message: /with the option `description`$/ });
  assert.throws(() => [...read(fixture("bare.file"), { description: description("sample") })], { kind: "WrongType" });
  assert.deepEqual([...read(fixture("bare.file"), { description: description("request") })], requests);
});

test("appended records of a later version have their own fields", () => {
  assert.deepEqual([...read(fixture("appended.file"))], [...requests, { ...requests[0], retries: 3 }]);
});

test("a torn file gives its sound records and then throws", () => {
  const records: unknown[] = [];
  const collect = () => {
    for (const record of read(fixture("plain.file").subarray(0, -100))) records.push(record);
  };
  assert.throws(collect, { kind: "Truncated" });
  assert.deepEqual(records, requests.slice(0, 500));
  assert.throws(() => [...read(fixture("sample.json"))], { kind: "UnknownFormat" });
});
