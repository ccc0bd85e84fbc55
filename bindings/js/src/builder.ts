// Reads the tape that wasm/plan.rs writes: pairs of a tag and a number, with the strings and the bytes apart.

const enum Tag {
  Null,
  /** The number is 0 or 1. */
  Bool,
  Number,
  BigInt,
  /** A larger integer. Its digits are as a `Text`. */
  Digits,
  /** The number is its length in UTF-16. */
  Text,
  Bytes,
  /** So many values follow. */
  Array,
  /** So many keys follow, each with its value. */
  Map,
  /** The number names a list of keys, and a value follows for each. */
  Object,
  /** The number names a list of one key, which is the value. */
  Key,
  /** An option's content follows, which could be taken for another option. */
  Some,
  /** As a `Map`, for an object. */
  Members,
}

interface Keys {
  names: string[];
  /** Copying it is faster than adding keys, and makes even `__proto__` an ordinary field. */
  template: Record<string, unknown>;
}

function looksLikeOption(value: unknown): boolean {
  return value === null || (typeof value === "object" && "Some" in value && Object.keys(value).length === 1);
}

class Tape {
  private word = 0;
  private char = 0;
  private byte = 0;

  constructor(
    private readonly keys: Keys[],
    private readonly words: Float64Array,
    private readonly text: string,
    private readonly bytes: Uint8Array,
  ) {}

  value(): unknown {
    const tag = (this.words[this.word++] | 0) as Tag;
    const number = this.words[this.word++];
    switch (tag) {
      case Tag.Null:
        return null;
      case Tag.Bool:
        return number === 1;
      case Tag.Number:
        return number;
      case Tag.BigInt:
        return BigInt(number);
      case Tag.Digits:
        return BigInt(this.text.slice(this.char, (this.char += number)));
      case Tag.Text:
        return this.text.slice(this.char, (this.char += number));
      case Tag.Bytes:
        return this.bytes.slice(this.byte, (this.byte += number));
      case Tag.Array: {
        const array: unknown[] = [];
        while (array.length < number) array.push(this.value());
        return array;
      }
      case Tag.Map:
      case Tag.Members: {
        const map = new Map<unknown, unknown>();
        for (let entry = 0; entry < number; entry++) map.set(this.value(), this.value());
        return tag === Tag.Map ? map : Object.fromEntries(map as Map<string, unknown>);
      }
      case Tag.Object: {
        const { names, template } = this.keys[number];
        const object = { ...template };
        for (const name of names) object[name] = this.value();
        return object;
      }
      case Tag.Key:
        return this.keys[number].names[0];
      case Tag.Some: {
        const content = this.value();
        return looksLikeOption(content) ? { Some: content } : content;
      }
    }
  }
}

/** Builds the values of one description. Only the WebAssembly module calls it. */
export class Builder {
  private readonly keys: Keys[] = [];

  addKeys(names: string[]): number {
    const template = Object.fromEntries(names.map((name) => [name, null]));
    return this.keys.push({ names: [...names], template }) - 1;
  }

  /** The arrays are views of the module's memory, so nothing of them may be kept. */
  build(words: Float64Array, text: string, bytes: Uint8Array): unknown {
    return new Tape(this.keys, words, text, bytes).value();
  }
}
