// The bindings' types name `Symbol.dispose`, which a program's own `lib` may lack.
/// <reference lib="esnext.disposable" preserve="true" />

import { FULL, GamecodecError } from "./error.js";
import load, * as wasm from "./gamecodec.js";
import { toJson } from "./json.js";

export { type ErrorKind, GamecodecError } from "./error.js";

/** An `ArrayBuffer`, or any view of one, such as a `Uint8Array` or Node's `Buffer`. */
export type Bytes = ArrayBufferLike | ArrayBufferView;

/** Bounds on the memory of one value, counted as its Rust type would take it. */
export interface Limits {
  /** The bytes that a value may own, however short its message. The default is 16 MiB. */
  memory?: number;
  /** How many more bytes each byte of the message allows. The default is 256. */
  memoryPerByte?: number;
}

/** The settings of a {@link Codec}. */
export interface CodecOptions extends Limits {
  /** What Rust's `Model::to_bytes` wrote. With it, the messages are trained ones. */
  model?: Bytes;
}

/** The settings of a {@link Receiver}. */
export interface ReceiverOptions extends Limits {
  /** How many states it keeps. It should be the sender's number, and the default is 64. */
  history?: number;
}

/** The settings of {@link read}. */
export interface ReadOptions {
  /** Needed only if the file was written without its description. */
  description?: string;
  /** The bytes that one value may own, however short its code. The default is that of Rust's `Format`. */
  memory?: number;
}

let loading: Promise<void> | undefined;
let loaded: object | undefined;

/**
 * The larger module, for {@link init}. It adds trained messages, files, `BigUint` and `serde_any` fields.
 * Node always has it.
 */
export const fullModule: URL = /* @__PURE__ */ new URL("gamecodec_full_bg.wasm", import.meta.url);

/**
 * Loads the WebAssembly module, once. In Node, importing the package has already done so.
 *
 * @param source {@link fullModule}, or another place where a module is, or its bytes. The package exports the two as
 * `gamecodec/gamecodec_bg.wasm` and `gamecodec/gamecodec_full_bg.wasm`.
 */
export function init(source?: string | URL | Response | BufferSource | WebAssembly.Module): Promise<void> {
  if (loaded) return Promise.resolve();
  return (loading ??= load({ module_or_path: source ?? new URL("gamecodec_bg.wasm", import.meta.url) }).then(
    (exports) => void (loaded = exports),
    (error: unknown) => {
      loading = undefined;
      throw error;
    },
  ));
}

/** As {@link init}, for a program that already has the module or its bytes. */
export function initSync(module: BufferSource | WebAssembly.Module): void {
  loaded = wasm.initSync({ module });
}

function checkLoaded(): void {
  if (!loaded) throw new Error("gamecodec is not loaded: call `await init()` first");
}

function checkFull(what: string): void {
  checkLoaded();
  if (loaded && !("reader_new" in loaded)) throw new GamecodecError("NewerFormat", `${what} needs ${FULL}`, "");
}

function checkText(description: string): string {
  // A parsed description will not do: `JSON.parse` rounds its 64-bit bounds.
  if (typeof description !== "string") throw new TypeError("the description must be a string of JSON");
  return description;
}

function checkCount(name: string, count: number | undefined, most = 2 ** 32 - 1): number | undefined {
  if (count === undefined || (Number.isInteger(count) && count >= 0 && count <= most)) return count;
  throw new RangeError(`${name} must be an integer from 0 to ${String(most)}`);
}

function toArray(bytes: Bytes): Uint8Array {
  if (bytes instanceof Uint8Array) return bytes;
  if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  // `instanceof` would miss a buffer from another frame.
  if (Object.prototype.toString.call(bytes).endsWith("ArrayBuffer]")) return new Uint8Array(bytes);
  throw new TypeError("expected an ArrayBuffer or a view of one, such as a Uint8Array");
}

function settings(description: string, limits: Limits): [string, number | undefined, number | undefined] {
  checkLoaded();
  const memory = checkCount("memory", limits.memory, Number.MAX_SAFE_INTEGER);
  return [checkText(description), memory, checkCount("memoryPerByte", limits.memoryPerByte)];
}

/** Owns something in the module's memory. */
abstract class Owner<Inner extends { free(): void }> {
  #inner: Inner | undefined;

  protected constructor(inner: Inner) {
    this.#inner = inner;
  }

  protected get inner(): Inner {
    if (this.#inner === undefined) throw new TypeError("the object has been freed");
    return this.#inner;
  }

  /** Frees its memory at once. Without this call, the garbage collector does so in its own time. */
  free(): void {
    this.#inner?.free();
    this.#inner = undefined;
  }
}

/**
 * Encodes and decodes the messages of one Rust type.
 *
 * ```js
 * const codec = new Codec(await readFile("player.json", "utf8"));
 * const bytes = codec.encode({ name: "Ada", health: 80 });
 * codec.decode(bytes).health; // 80
 * ```
 */
export class Codec<T = unknown> extends Owner<wasm.Codec> {
  /** @param description What Rust's `Description::to_json` wrote. */
  constructor(description: string, options: CodecOptions = {}) {
    if (options.model !== undefined) checkFull("a model");
    const model = options.model === undefined ? undefined : toArray(options.model);
    super(new wasm.Codec(...settings(description, options), model));
  }

  /**
   * The message for a value. It throws a `GamecodecError` that names the field if the value is not of the type, and a
   * `TypeError` for what is not data, such as a function, a `Promise` or an invalid `Date`.
   */
  encode(value: T): Uint8Array<ArrayBuffer> {
    return this.inner.encode(toJson(value)) as Uint8Array<ArrayBuffer>;
  }

  /** The value of a message. It throws a `GamecodecError` if the bytes are anything but one whole message. */
  decode(message: Bytes): T {
    return this.inner.decode(toArray(message)) as T;
  }
}

/** Turns the packets of Rust's `delta::Sender` into states. They may be lost, repeated or reordered. */
export class Receiver<T = unknown> extends Owner<wasm.Receiver> {
  /** @param description That of the state's type. */
  constructor(description: string, options: ReceiverOptions = {}) {
    super(new wasm.Receiver(...settings(description, options), checkCount("history", options.history)));
  }

  /**
   * The state in a packet, or `undefined` if the packet is stale, is one part of a state, or is a delta from a state
   * that never came. It throws a `GamecodecError` if the packet is damaged or of another type. Send an {@link ack}
   * afterwards in every case.
   */
  receive(packet: Bytes): T | undefined {
    return this.inner.receive(toArray(packet)) as T | undefined;
  }

  /** The bytes for the sender's `acknowledge`. Each replaces all earlier ones. */
  ack(): Uint8Array<ArrayBuffer> {
    return this.inner.ack() as Uint8Array<ArrayBuffer>;
  }
}

/**
 * The records of a file, or its one value, even if that is a list. If the file is damaged, it gives the sound records
 * and then throws.
 */
export function* read<T = unknown>(file: Bytes, { description, memory }: ReadOptions = {}): Generator<T, void> {
  checkFull("a file");
  if (description !== undefined) checkText(description);
  const reader = new wasm.Reader(toArray(file), description, checkCount("memory", memory, Number.MAX_SAFE_INTEGER));
  try {
    for (let value: unknown; (value = reader.read()) !== undefined; ) yield value as T;
  } finally {
    reader.free();
  }
}
