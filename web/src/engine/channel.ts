// The way to one instance of the engine. Calls take turns.

import { CalloutError, Crash } from "../errors.js";
import { describe, type Source } from "../source.js";
import { moduleOf, type Assets } from "./assets.js";
import type { Answer, Call, Data, Listener, ModuleName, Renderer, Reply } from "./protocol.js";

/** Takes a call to an instance, and has each reply given to the function that it was made with. */
export interface Carrier {
  send(call: Call): void;
  close(): void;
}

export type MakeCarrier = (receive: (reply: Reply) => void) => Carrier;

export function inWorker(assets: Assets): MakeCarrier {
  return (receive) => {
    const worker = assets.worker();
    worker.onmessage = ({ data }: MessageEvent<Reply>) => receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      receive({ kind: "crash", cause: event.message || "its worker could not be started" });
    };
    worker.onmessageerror = () => receive({ kind: "crash", cause: "an answer was too large" });
    return { send: (call) => worker.postMessage(call), close: () => worker.terminate() };
  };
}

export class Channel {
  readonly #assets: Assets;
  readonly #name: ModuleName;
  #carrier: Carrier | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #waiting: { resolve(answer: Answer): void; reject(error: Error): void } | undefined;
  #ended: CalloutError | undefined;
  /** How many files the source has. Those of a question are numbered from here. */
  fileCount = 0;

  constructor(assets: Assets, name: ModuleName, carrier: MakeCarrier, listener: Listener = {}) {
    [this.#assets, this.#name] = [assets, name];
    this.#carrier = carrier((reply) => this.#receive(reply, listener));
  }

  /** Gives it a source, in place of any before. */
  async start(source: Source): Promise<void> {
    const [name, files] = [this.#name, [] as Data[]];
    const description = describe(source, files);
    const module = await moduleOf(this.#assets, name);
    this.fileCount = files.length;
    await this.#call({ kind: "start", name, module, source: description, files });
  }

  ask<T>(question: unknown, files: Data[] = []): Promise<Answer<T>> {
    return this.#call({ kind: "ask", question, files }) as Promise<Answer<T>>;
  }

  frame<T>(question: unknown, renderer: Renderer): Promise<Answer<T>> {
    return this.#call({ kind: "frame", question, renderer }) as Promise<Answer<T>>;
  }

  /** Stops the instance, whatever it is doing, and frees its memory. */
  close(why = new CalloutError("cancelled", "cancelled")): void {
    this.#ended ??= why;
    this.#carrier?.close();
    this.#waiting?.reject(why);
    this.#carrier = this.#waiting = undefined;
  }

  #call(call: Call): Promise<Answer> {
    const send = (): Promise<Answer> =>
      new Promise((resolve, reject) => {
        if (this.#ended) throw this.#ended;
        this.#waiting = { resolve, reject };
        this.#carrier?.send(call);
      });
    const answer = this.#turn.then(send);
    // The turn must not keep the answer, which may be large.
    this.#turn = answer.then(
      () => undefined,
      () => undefined,
    );
    return answer;
  }

  #receive(reply: Reply, listener: Listener): void {
    const waiting = this.#waiting;
    switch (reply.kind) {
      case "progress":
        return listener.progress?.(reply.fraction);
      case "lost":
        return listener.lost?.();
      case "crash":
        return this.close(new Crash(reply.cause));
      case "answer":
        this.#waiting = undefined;
        return waiting?.resolve(reply.answer);
      case "failure":
        this.#waiting = undefined;
        return waiting?.reject(new CalloutError(reply.failure.code, reply.failure.message));
    }
  }
}
