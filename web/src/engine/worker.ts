// The script of a worker, which holds one instance. The page sends it one call at a time.

import { Instance } from "./instance.js";
import type { Call, Reply } from "./protocol.js";

function send(reply: Reply): void {
  const answer = reply.kind === "answer" ? reply.answer : undefined;
  const buffers = answer?.written.map((bytes) => bytes.buffer) ?? [];
  postMessage(reply, { transfer: answer?.picture ? [...buffers, answer.picture.bitmap] : buffers });
}

const instance = new Instance(send);
addEventListener("message", ({ data }: MessageEvent<Call>) => void instance.reply(data).then(send));
