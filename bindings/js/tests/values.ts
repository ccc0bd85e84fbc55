// The values of `peer.rs`. Their types are what `gamecodec typescript` wrote.

import type { Request } from "./types/request.js";
import type { Sample } from "./types/sample.js";

export const sample: Sample = {
  small: [255, -(2 ** 31), 2 ** 32 - 1],
  wide: [2n ** 64n - 1n, -(2n ** 63n), 2n ** 53n + 1n, -(2n ** 53n), 7n],
  widest: [2n ** 128n - 1n, -(2n ** 127n)],
  floats: [Math.fround(0.1), [-0, Number.MAX_VALUE, 5e-324, -Infinity]],
  texts: ["🦀", '\ufeffé🦀"\n\0', "", "end"],
  bytes: [Uint8Array.of(0, 128, 255), Uint8Array.of(1, 2)],
  options: [null, { Some: null }, false],
  units: [null, { Some: null }],
  names: new Map([
    ["__proto__", 1],
    ["a", 2],
  ]),
  cells: new Map([[[-1, 2], [3n, 2n ** 64n - 1n]]]),
  shapes: ["Point", { Circle: 1.5 }, { Line: [-1, 1] }, { Rectangle: { width: 2, height: 3 } }],
  tree: { Branch: { id: 1, next: "Leaf" } },
  address: "10.0.0.7",
  instant: "1970-01-01T00:00:01.500Z",
  spans: [{ secs: 3n, nanos: 4 }, [-1n, 999_999_999]],
  ["__proto__"]: 9,
};

export const requests = Array.from(
  { length: 1000 },
  (_, n): Request => ({
    id: 2n ** 64n - 1n - BigInt(n),
    method: n % 5 === 0 ? "POST" : "GET",
    path: `/articles/${n % 40}/comments`,
    status: n % 9 === 0 ? 404 : 200,
    seconds: (n % 100) / 8,
  }),
);
