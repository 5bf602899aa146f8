// One instance of a WebAssembly module. Each has memory of its own, which goes when it does.

import viewerGlue, { type Bindings, type Engine, type Host } from "glue:viewer";
import writersGlue from "glue:writers";

import { messageOf, type Failure } from "../errors.js";
import { Painter } from "./painter.js";
import type { Answer, Call, Data, Reply } from "./protocol.js";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export class Instance {
  readonly #tell: (reply: Reply) => void;
  readonly #painter: Painter;
  #bindings: Bindings | undefined;
  #engine: Engine | undefined;
  #files: Data[] = [];
  #written: Uint8Array<ArrayBuffer>[] = [];
  #panic: string | undefined;
  #told = 0;

  /** `tell` is given what happens between a call and its reply, or between calls. */
  constructor(tell: (reply: Reply) => void) {
    this.#tell = tell;
    this.#painter = new Painter(
      (question) => this.#ask({ session: question }, []),
      () => tell({ kind: "lost" }),
    );
  }

  async reply(call: Call): Promise<Reply> {
    try {
      return { kind: "answer", answer: await this.#answer(call) };
    } catch (thrown) {
      // The engine throws its errors as JSON. Anything else has cut it short.
      if (typeof thrown === "string") {
        return { kind: "failure", failure: JSON.parse(thrown) as Failure };
      }
      // Rust aborts without a panic only when it is refused memory.
      const isAbort = thrown instanceof WebAssembly.RuntimeError && /unreachable/.test(thrown.message);
      const cause = isAbort ? "it ran out of memory, of which it can have 4 GB" : messageOf(thrown);
      return { kind: "crash", cause: this.#panic ?? cause };
    }
  }

  async #answer(call: Call): Promise<Answer> {
    switch (call.kind) {
      case "start":
        if (!this.#bindings) {
          const bindings = (call.name === "viewer" ? viewerGlue : writersGlue)(this.#host());
          await bindings({ module_or_path: call.module });
          this.#bindings = bindings;
        }
        this.#engine?.free();
        [this.#engine, this.#files] = [undefined, call.files];
        this.#engine = this.#bindings.engine(JSON.stringify(call.source));
        return { value: null, written: [] };
      case "ask":
        return this.#ask(call.question, call.files);
      case "frame":
        return { ...this.#ask(call.question, []), ...(await this.#painter.paint(call.renderer)) };
    }
  }

  #ask(question: unknown, more: Data[]): Answer {
    const own = this.#files;
    [this.#files, this.#written] = [more.length > 0 ? [...own, ...more] : own, []];
    try {
      const value: unknown = JSON.parse(this.#engine?.ask(JSON.stringify(question)) ?? "null");
      return { value, written: this.#written };
    } finally {
      [this.#files, this.#written] = [own, []];
    }
  }

  #host(): Host {
    const file = (place: number): Data => this.#files[place] ?? new Uint8Array();
    return {
      size: (place) => {
        const data = file(place);
        return data instanceof Blob ? data.size : data.length;
      },
      read: (place) => {
        const data = file(place);
        return data instanceof Blob ? new Uint8Array(new FileReaderSync().readAsArrayBuffer(data)) : data;
      },
      // What is given is a window on the instance's own memory.
      write: (bytes) => this.#written.push(bytes.slice()),
      progress: (fraction) => {
        if (Math.abs(fraction - this.#told) >= 0.01) {
          this.#told = fraction;
          this.#tell({ kind: "progress", fraction });
        }
      },
      panicked: (message) => (this.#panic = `${message.replaceAll("\n", " ")}; please report this`),
      canvas: () => this.#painter.newCanvas(),
    };
  }
}
