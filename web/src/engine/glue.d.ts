// The build wraps what wasm-bindgen writes for each module in a function, so that it can be
// instantiated many times.

declare module "glue:*" {
  /** The functions that `web/engine/src/host.rs` imports. */
  export interface Host {
    size(file: number): number;
    read(file: number): Uint8Array;
    write(bytes: Uint8Array): void;
    progress(fraction: number): void;
    panicked(message: string): void;
    canvas(): OffscreenCanvas;
  }

  export interface Engine {
    ask(question: string): string;
    free(): void;
  }

  export interface Bindings {
    (options: { module_or_path: WebAssembly.Module }): Promise<{ memory: WebAssembly.Memory }>;
    engine(source: string): Engine;
  }

  export default function glue(host: Host): Bindings;
}
