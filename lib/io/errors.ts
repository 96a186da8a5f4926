import { LinalgError } from "../core/errors.js";

/** The system refused to open, read or write a file. Its own error is the `cause`. */
export class FileError extends LinalgError {
  override readonly name = "FileError";
  override readonly code = "ERR_FILE";

  constructor(
    message: string,
    /** The path that the caller gave. */
    readonly file: string,
    /** The system's name for the failure, such as "ENOENT". */
    readonly systemCode: string,
    cause?: unknown,
  ) {
    super(message, { cause });
  }
}
