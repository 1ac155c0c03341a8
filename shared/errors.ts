/** Errors meant for a person: each names the file, the cause and, where there is one, the way out. */

export type ErrorKind =
  /** The call itself is wrong: an unknown method, a value out of range. */
  | "usage"
  /** The disk or the system refused. */
  | "io"
  /** A file is not what it claims to be. */
  | "malformed"
  /** A sound file or format that Runout does not handle. */
  | "unsupported"
  /** Input past a stated limit. */
  | "limit"
  /** Something asked for by name or id does not exist. */
  | "missing"
  /** The request would overwrite or contradict something that exists. */
  | "conflict";

export class RunoutError extends Error {
  override readonly name = "RunoutError";
  readonly kind: ErrorKind;

  constructor(kind: ErrorKind, message: string, options?: ErrorOptions) {
    super(message, options);
    this.kind = kind;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runout's own errors name their file already. Any other is told which one was being worked on. */
export function namingFile(path: string, error: unknown): Error {
  return error instanceof RunoutError ? error : new Error(`${path}: ${messageOf(error)}`, { cause: error });
}
