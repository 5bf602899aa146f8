// Where the engine comes from: the package's files, or a saved page's own text.

import type { ModuleName } from "./protocol.js";

export interface Assets {
  compile(name: ModuleName): Promise<WebAssembly.Module>;
  worker(): Worker;
  /** The page that a file is saved in. Where there is none, there are no writers either. */
  template?: () => Promise<Uint8Array<ArrayBuffer>>;
}

const compiled = new Map<ModuleName, Promise<WebAssembly.Module>>();

/** Compiled once, for every instance. */
export function moduleOf(assets: Assets, name: ModuleName): Promise<WebAssembly.Module> {
  const module = compiled.get(name) ?? assets.compile(name);
  compiled.set(name, module);
  module.catch(() => compiled.delete(name));
  return module;
}
