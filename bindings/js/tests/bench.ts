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

function measure(name: string, codec: Codec, value: unknown): void {
  const [bytes, json] = [codec.encode(value), JSON.stringify(value, simplify)];
  const simple: unknown = JSON.parse(json);
  const [decode, parse, encode, stringify] = time(
    [() => codec.decode(bytes), (): unknown => JSON.parse(json), () => codec.encode(value), () => JSON.stringify(simple)],
    Math.ceil(200_000 / json.length),
  );
  const times = [decode, decode / parse, encode, encode / stringify].map((cell) => cell.toFixed(1));
  console.log(`| ${[name, bytes.length, json.length, ...times].join(" | ")} |`);
}

const worlds = new Codec(description("world"));
console.log("| value | bytes | as JSON | decode, µs | over `JSON.parse` | encode, µs | over `JSON.stringify` |");
console.log("| --- | --: | --: | --: | --: | --: | --: |");
measure("a request", new Codec(description("request")), requests[7]);
measure("a trained request", new Codec(description("request"), { model: fixture("request.model") }), requests[7]);
measure("1,000 requests", new Codec(description("requests")), requests);
measure("600 entities", worlds, worlds.decode(fixture("world.message")));
