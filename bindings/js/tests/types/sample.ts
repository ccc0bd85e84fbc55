// Written by `gamecodec typescript`.

export type Sample = {
  small: [number, number, number];
  wide: [bigint, bigint, bigint, bigint, bigint];
  widest: [bigint, bigint];
  floats: [number, [number, number, number, number]];
  texts: [string, string, string, string];
  bytes: [Uint8Array, Uint8Array];
  options: (NestedOption<boolean | null>)[];
  units: NestedOption<null>[];
  names: Map<string, number>;
  cells: Map<[number, number], bigint[]>;
  shapes: Shape[];
  tree: Tree;
  address: string;
  instant: string;
  spans: [{ secs: bigint; nanos: number }, [bigint, number]];
  __proto__: number;
};

export type Shape =
  | "Point"
  | { Circle: number }
  | { Line: [number, number] }
  | { Rectangle: { width: number; height: number } };

export type Tree =
  | "Leaf"
  | { Branch: { id: number; next: Tree | null } };

type NestedOption<T> = T | { Some: T } | null;
