// Node cannot fetch a file, and need not wait for one.

import { readFileSync } from "node:fs";

import { fullModule, initSync } from "./index.js";

initSync(readFileSync(fullModule));

export * from "./index.js";
