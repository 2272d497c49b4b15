/**
 * Why a call was refused.
 *
 * - `invalid-option`: an argument is missing, unknown, of the wrong type or out of range.
 * - `unsupported`: the engine or the device cannot run Silt, a shader is refused, or a module cannot be fetched.
 * - `capacity-exceeded`: the request needs more room than the world or the device has.
 * - `disposed`: the world, or an object given to it, has been disposed.
 * - `invalid-file`: saved data is damaged, too new, or not for this use.
 * - `device-lost`: the GPU device went away.
 */
export type SiltErrorCode =
  "invalid-option" | "unsupported" | "capacity-exceeded" | "disposed" | "invalid-file" | "device-lost";

/** What Silt throws or rejects with. A refused call leaves the world unchanged. */
export class SiltError extends Error {
  override readonly name = "SiltError";
  /** Stable between releases, unlike the message. */
  readonly code: SiltErrorCode;

  constructor(code: SiltErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Fetches one of the files that the library is split into. */
export function fetchAsync<Code>(name: string, load: () => Promise<Code>): Promise<Code> {
  return load().catch((cause: unknown) => {
    const message = `Silt's ${name} module could not be fetched. Serve all the files of the build, and try again.`;
    throw new SiltError("unsupported", message, { cause });
  });
}
