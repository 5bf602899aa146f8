// Keeps a file open in as many of the engine's modules as are used.

import { PACKAGE } from "./engine/package.js";
import { Channel, inWorker, type MakeCarrier } from "./engine/channel.js";
import { Instance } from "./engine/instance.js";
import type { Answer, Data, ModuleName } from "./engine/protocol.js";
import { CalloutError, Crash } from "./errors.js";
import { IS_PAGE } from "./files.js";
import type { Components, OpenOptions } from "./options.js";
import { gatherComponents, type Source } from "./source.js";

const inThisThread: MakeCarrier = (receive) => {
  const instance = new Instance(receive);
  return { send: (call) => void instance.reply(call).then(receive), close: () => undefined };
};

/** Makes a question. It may add files to those of the source, which are numbered from `first`. */
export type Questioner = (files: Data[], first: number) => unknown;

export class Reader {
  readonly source: Source;
  readonly #open = new Map<ModuleName, { channel: Channel; ready: Promise<unknown> }>();
  #closed: CalloutError | undefined;

  constructor(source: Source) {
    this.source = source;
  }

  /** Reads the file for the first time. */
  async read(
    components: Components | undefined,
    onProgress: OpenOptions["onProgress"],
  ): Promise<void> {
    await this.#channel("viewer", components, onProgress);
  }

  async ask<T>(question: Questioner, module: ModuleName = "viewer"): Promise<Answer<T>> {
    try {
      const [channel, files] = [await this.#channel(module), [] as Data[]];
      return await channel.ask<T>({ document: question(files, channel.fileCount) }, files);
    } catch (thrown) {
      // The next question reads the file again, in a new instance.
      if (thrown instanceof Crash) this.#open.delete(module);
      throw thrown;
    }
  }

  close(why: CalloutError): void {
    this.#closed = why;
    this.#open.forEach(({ channel }) => channel.close(why));
    this.#open.clear();
  }

  async #channel(
    module: ModuleName,
    components?: Components,
    progress?: OpenOptions["onProgress"],
  ): Promise<Channel> {
    if (this.#closed) throw this.#closed;
    let opened = this.#open.get(module);
    if (!opened) {
      const carrier = IS_PAGE ? inWorker(PACKAGE) : inThisThread;
      const channel = new Channel(PACKAGE, module, carrier, { progress });
      const ready = gatherComponents(this.source, components, channel)
        .then(() => channel.start(this.source))
        .then(() => channel.ask("open"));
      ready.catch(() => {
        channel.close();
        this.#open.delete(module);
      });
      this.#open.set(module, (opened = { channel, ready }));
    }
    await opened.ready;
    return opened.channel;
  }
}
