// A value goes to the module as JSON, so it is checked by the same code, with the same errors, as in any other language.

import { GamecodecError } from "./error.js";

/** Two levels for each of the depth limit's, and some more. Much deeper JSON would overflow the engine's stack. */
const DEEPEST = 576;

function numberJson(number: number): string {
  if (!Number.isFinite(number)) return `{"$float":"${String(number)}"}`;
  if (Object.is(number, -0)) return "-0";
  // Such a number may have been rounded. Written so, a float takes it and an integer refuses it.
  return Math.abs(number) > Number.MAX_SAFE_INTEGER ? number.toExponential() : String(number);
}

/** Only a `BigUint` is so large. Its decimal digits would take quadratic time to read. */
function naturalJson(natural: bigint): string {
  const [text, digits] = [natural.toString(16), [] as number[]];
  for (let end = text.length; end > 0; end -= 8) digits.push(parseInt(text.substring(end - 8, end), 16));
  return `{"$natural":[${digits.join()}]}`;
}

function stringJson(text: string): string {
  // Cutting a string can leave one, and the module would only say that its JSON is wrong.
  if (/\p{Surrogate}/u.test(text)) {
    throw new GamecodecError("OutOfDomain", `${JSON.stringify(text)} has half of a surrogate pair`, "");
  }
  return JSON.stringify(text);
}

function objectJson(object: object, depth: number): string {
  if (depth > DEEPEST) throw new GamecodecError("Limit", "the value nests too deep, or holds itself", "");
  let parts = "";
  if (Symbol.iterator in object) {
    for (const item of object as Iterable<unknown>) parts += (parts && ",") + toJson(item, depth);
    return object instanceof Map ? `{"$map":[${parts}]}` : `[${parts}]`;
  }
  // Its `toJSON` gives null, which an option would take.
  if (object instanceof Date && Number.isNaN(object.getTime())) throw new TypeError("an invalid Date cannot be encoded");
  if ("toJSON" in object && typeof object.toJSON === "function") {
    return toJson((object as { toJSON(): unknown }).toJSON(), depth);
  }
  if (object instanceof ArrayBuffer) return objectJson(new Uint8Array(object), depth);
  for (const [key, value] of Object.entries(object)) {
    if (value !== undefined) parts += `${parts && ","}${stringJson(key)}:${toJson(value, depth)}`;
  }
  if (parts === "") {
    // A `Promise` or a `Blob` shows none of its content, and would pass for an empty map or a struct of options.
    const name = Object.prototype.toString.call(object).slice("[object ".length, -1);
    if (name !== "Object") throw new TypeError(`an object of the class ${name} cannot be encoded`);
  }
  return `{${parts}}`;
}

/** As `JSON.stringify`, but it loses nothing of a bigint, a NaN, an infinity, a `Map`, a `Set` or a typed array. */
export function toJson(value: unknown, depth: number = 0): string {
  switch (typeof value) {
    case "number":
      return numberJson(value);
    case "bigint":
      return value >> 128n > 0n ? naturalJson(value) : String(value);
    case "boolean":
      return String(value);
    case "string":
      return stringJson(value);
    case "undefined":
      return "null";
    case "object":
      return value === null ? "null" : objectJson(value, depth + 1);
    default:
      throw new TypeError(`a ${typeof value} cannot be encoded`);
  }
}
