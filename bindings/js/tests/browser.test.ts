import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { test } from "node:test";

import { Codec } from "gamecodec";
import { chromium } from "playwright-core";

import type { World } from "../example/world.js";
import { description, fixture, program } from "./support.js";
import { requests } from "./values.js";

test("in Chromium", { timeout: 120_000 }, async (context) => {
  const server = spawn(program("server"), ["0", "30"], { stdio: ["ignore", "pipe", "inherit"] });
  context.after(() => server.kill());
  const lines = createInterface(server.stdout)[Symbol.asyncIterator]();
  const printed = async (pattern: RegExp) => pattern.exec((await lines.next()).value as string)![0];

  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
  context.after(() => browser.close());
  const [page, errors] = [await browser.newPage(), [] as Error[]];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(await printed(/http:.*/));

  await context.test("the page shows the server's world", async () => {
    const status = await page.getByText("The game is over").textContent();
    await page.screenshot({ path: "out/page.png" });
    assert.deepEqual(errors, []);
    const whole = Uint8Array.from(JSON.parse(await printed(/\[.*/)) as number[]);
    const { entities } = new Codec<World>(description("world")).decode(whole);
    const shown = await page.evaluate(async (url) => {
      const { world } = (await import(url)) as { world: World };
      const canvas = document.querySelector("canvas")!.getContext("2d")!;
      const isDrawn = (x: number, y: number) => canvas.getImageData(512 + x, 512 + y, 1, 1).data[3] > 0;
      const drawn = [...world.entities.values()].filter(({ position }) => isDrawn(...position)).length;
      return { entities: [...world.entities], drawn, isCornerDrawn: isDrawn(-500, -500) };
    }, "/page.js");
    assert.deepEqual(shown, { entities: [...entities], drawn: 600, isCornerDrawn: false });
    assert.ok(Number(/^600 entities.* had (\d+) bytes/.exec(status!)![1]) < whole.length / 4, "it got deltas");
  });

  await context.test("trained messages and files are as in Node", async () => {
    const [model, file] = [[...fixture("request.model")], [...fixture("adaptive.file")]];
    const other = await browser.newPage();
    await other.route("**/page.js", (route) => route.fulfill({ contentType: "text/javascript" }));
    await other.goto(page.url());
    const result = await other.evaluate(
      async ({ text, model, file }) => {
        const { Codec, fullModule, init, read } = await import("gamecodec");
        await init(fullModule);
        const records = [...read(Uint8Array.from(file))];
        return { records, message: [...new Codec(text, { model: Uint8Array.from(model) }).encode(records[7])] };
      },
      { text: description("request"), model, file },
    );
    assert.deepEqual(result, { records: requests, message: [...fixture("trained.message")] });
  });
});
