import { Receiver, init } from "gamecodec";

import type { World } from "./world.js";

const status = document.querySelector("#status")!;
const canvas = document.querySelector("canvas")!.getContext("2d")!;

/** The latest state. */
export let world: World | undefined;

function draw({ entities }: World): void {
  canvas.reset();
  for (const { position, heading, health } of entities.values()) {
    canvas.setTransform(1, 0, 0, 1, 512 + position[0], 512 + position[1]);
    canvas.rotate(heading);
    canvas.fillStyle = `hsl(${1.4 * health} 70% 60%)`;
    canvas.fill(new Path2D("M 10 0 L -6 5 L -6 -5 Z"));
  }
}

await init();

const socket = new WebSocket(`ws://${location.host}/game`);
socket.binaryType = "arraybuffer";
let receiver: Receiver<World> | undefined;

socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>): void => {
  // The server starts with the description of the world's type.
  if (typeof data === "string") receiver = new Receiver(data);
  else if (receiver) {
    try {
      world = receiver.receive(data) ?? world;
    } finally {
      socket.send(receiver.ack());
    }
    if (world) draw(world);
    status.textContent = `${world?.entities.size ?? 0} entities. The last packet had ${data.byteLength} bytes.`;
  }
};

socket.onclose = (): void => {
  receiver?.free();
  status.append(" The game is over.");
};
