import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { type TestContext, test } from "node:test";

import { Codec, Receiver } from "gamecodec";

import { description, program } from "./support.js";

/** Starts a `Sender` in Rust. Each call of the result is one tick. */
function sender(context: TestContext) {
  const child = spawn(program("peer"), ["send"], { stdio: ["pipe", "pipe", "inherit"] });
  context.after(() => child.kill());
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const worlds = new Codec(description("world"));
  return async (ack = new Uint8Array()) => {
    child.stdin.write(`${ack.join()}\n`);
    const [packet, whole] = JSON.parse((await lines.next()).value as string) as number[][];
    return { packet: Uint8Array.from(packet), world: worlds.decode(Uint8Array.from(whole)), size: whole.length };
  };
}

test("it follows the sender while packets are lost and repeated", async (context) => {
  const [tick, receiver] = [sender(context), new Receiver(description("world"))];
  for (let n = 0; n < 30; n++) {
    const { packet, world, size } = await tick(n % 3 === 0 ? undefined : receiver.ack());
    if (n % 4 === 3) continue;
    assert.deepEqual(receiver.receive(packet), world);
    assert.equal(receiver.receive(packet), undefined);
    if (n > 0) assert.ok(packet.length < size / 4, "the packet is a delta");
  }
});

test("it catches up after a restart", async (context) => {
  const tick = sender(context);
  const [first, second] = [new Receiver(description("world")), new Receiver(description("world"), { history: 8 })];
  first.receive((await tick()).packet);
  assert.equal(second.receive((await tick(first.ack())).packet), undefined);
  const { packet, world } = await tick(second.ack());
  assert.deepEqual(second.receive(packet), world);
});

test("it refuses a damaged packet, and one of another type", async (context) => {
  const { packet, world } = await sender(context)();
  const receiver = new Receiver(description("world"));
  assert.throws(() => receiver.receive(packet.subarray(0, -1)), { kind: "Damaged" });
  assert.throws(() => new Receiver(description("sample")).receive(packet), { kind: "WrongType" });
  assert.deepEqual(receiver.receive(packet), world);
});
