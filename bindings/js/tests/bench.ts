// Prints the time of each call as a ratio to JSON's on the same values.

import { Codec } from "gamecodec";

import { description, fixture } from "./support.js";
import { requests } from "./values.js";

/** The least processor time of one call for each of `calls`, in microseconds. They take turns. */
function time(calls: (() => unknown)[], repeats: number): number[] {
  const least = calls.map(() => Infinity);
  for (let round = 0; round < 12; round++) {
    calls.forEach((call, at) => {
      const start = process.cpuUsage();
      for (let repeat = 0; repeat < repeats; repeat++) call();
      const { user, system } = process.cpuUsage(start);
      least[at] = Math.min(least[at], (user + system) / repeats);
    });
  }
  return least;
}

/** JSON has no maps and no 64-bit integers, so it gets objects and rounded numbers, and is not charged for that. */
function simplify(_: string, value: unknown): unknown {
  if (value instanceof Map) return Object.fromEntries(value);
  return typeof value === "bigint" ? Number(value) : value;
}

function measure(codec: Codec, value: unknown): Record<string, number> {
  const [bytes, json] = [codec.encode(value), JSON.stringify(value, simplify)];
  const simple: unknown = JSON.parse(json);
  const [decode, parse, encode, stringify] = time(
    [() => codec.decode(bytes), (): unknown => JSON.parse(json), () => codec.encode(value), () => JSON.stringify(simple)],
    Math.ceil(200_000 / json.length),
  );
  const row = { bytes: bytes.length, "JSON bytes": json.length, "decode µs": decode, "to JSON.parse": decode / parse };
  const cells = Object.entries({ ...row, "encode µs": encode, "to JSON.stringify": encode / stringify });
  return Object.fromEntries(cells.map(([name, cell]) => [name, Number(cell.toFixed(1))]));
}

const worlds = new Codec(description("world"));
console.table({
  "a request": measure(new Codec(description("request")), requests[7]),
  "a trained request": measure(new Codec(description("request"), { model: fixture("request.model") }), requests[7]),
  "1,000 requests": measure(new Codec(description("requests")), requests),
  "a world of 600 entities": measure(worlds, worlds.decode(fixture("world.message"))),
});
