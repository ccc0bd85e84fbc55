// Node cannot fetch a file, and need not wait for one.

import { readFileSync } from "node:fs";

import { initSync } from "./index.js";

initSync(readFileSync(new URL("gamecodec_bg.wasm", import.meta.url)));

export * from "./index.js";
