/** What went wrong. These are the names of Rust's `ErrorKind`, and later versions may add some. */
export type ErrorKind =
  | "Truncated"
  | "Trailing"
  | "Limit"
  | "OutOfDomain"
  | "Invalid"
  | "Unsupported"
  | "UnknownVariant"
  | "UnknownFormat"
  | "NewerFormat"
  | "WrongType"
  | "Damaged"
  | (string & {});

export const FULL = "the full module: let the first call be `await init(fullModule)`";

/** A value, a message, a file, a model or a description was refused. */
export class GamecodecError extends Error {
  override readonly name = "GamecodecError";

  constructor(
    readonly kind: ErrorKind,
    message: string,
    /** The field at fault, such as `Player.health`, or an empty string. */
    readonly path: string,
  ) {
    super(message.replace(/the `[\w-]+` feature of gamecodec/, FULL));
  }
}
