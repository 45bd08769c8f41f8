/** Every way that a call can fail. docs/troubleshooting.md explains each. */
export const errorCodes = [
  // The request was wrong, and nothing was written.
  "invalid-argument",
  "unknown-name",
  "invalid-value",
  "invalid-file",
  "file-failed",
  "no-access",
  "wrong-mode",
  "needs-confirmation",
  "read-only",
  // The line cannot be used.
  "port-missing",
  "port-busy",
  "port-forbidden",
  "port-failed",
  "port-lost",
  "closed",
  "other-master",
  "queue-full",
  // No answer came.
  "no-answer",
  "outcome-unknown",
  "timed-out",
  // The answer was a refusal, or was invalid.
  "refused",
  "invalid-reply",
  "line-noise",
  "mismatch",
  "wrong-model",
  // The caller gave up.
  "aborted",
] as const;

export type ErrorCode = (typeof errorCodes)[number];

export interface Frame {
  readonly direction: "sent" | "received";
  readonly bytes: Uint8Array;
}

export interface ErrorDetails {
  readonly frames?: readonly Frame[] | undefined;
  readonly exception?: number | undefined;
  readonly written?: readonly string[] | undefined;
  readonly cause?: unknown;
}

/** The one error that thermoctl throws. Its message is one line: the cause, then what to check. */
export class ThermoctlError extends Error {
  override readonly name = "ThermoctlError";
  readonly code: ErrorCode;
  /** What was sent and received for the exchange that failed. */
  readonly frames: readonly Frame[];
  /** The Modbus exception code, when the unit refused. */
  readonly exception: number | undefined;
  /** The registers that a batch had written and confirmed before it failed. */
  readonly written: readonly string[];

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.frames = details.frames ?? [];
    this.exception = details.exception;
    this.written = details.written ?? [];
  }

  toJSON(): { code: ErrorCode; message: string } {
    return { code: this.code, message: this.message };
  }
}

export function hasCode(error: unknown, ...codes: readonly ErrorCode[]): error is ThermoctlError {
  return error instanceof ThermoctlError && codes.includes(error.code);
}

/** The same failure, told with more context. */
export function retell(
  error: ThermoctlError,
  message: string,
  { code = error.code, written = error.written }: { code?: ErrorCode; written?: readonly string[] } = {},
): ThermoctlError {
  const { frames, exception } = error;
  return new ThermoctlError(code, message, { frames, exception, written, cause: error });
}
