/** Why a job could not be done. More codes may be added. */
export type ErrorCode =
  "argument" | "cancelled" | "file" | "internal" | "limit" | "not-step" | (string & {});

/** An error as it passes between threads. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

/** A whole job could not be done. What costs only part of a drawing is a `Diagnostic` instead. */
export class CalloutError extends Error {
  override readonly name = "CalloutError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** The engine has stopped for good, and must be started again. */
export class Crash extends CalloutError {
  constructor(cause: string) {
    super("internal", `callout stopped: ${cause}`);
  }
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

export function asError(thrown: unknown): CalloutError {
  return thrown instanceof CalloutError ? thrown : new CalloutError("internal", messageOf(thrown));
}
