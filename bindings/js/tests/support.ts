import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";

const fixtures = resolve("out/fixtures");

/** The path of one of the workspace's programs. */
export const program = (name: string): string => resolve(process.env.CARGO_TARGET_DIR ?? "target", "debug", name);

/** A file that `peer.rs` wrote. */
export const fixture = (name: string): Buffer => readFileSync(resolve(fixtures, name));

export const description = (name: string): string => fixture(`${name}.json`).toString();

/** Runs `peer.rs`, and throws if it fails. */
export function peer(command: string, input: Uint8Array): string {
  return execFileSync(program("peer"), [command], { cwd: fixtures, input, encoding: "utf8", stdio: "pipe" });
}
