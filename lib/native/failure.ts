import { ArgumentError, BackendError, LimitError, LinalgError } from "../core/errors.js";

/** The typed error for what the addon threw from a routine: see cpp/binding/failure.h. */
export function typedFailure(routine: string, failure: unknown): unknown {
  if (failure instanceof LinalgError) return failure;
  const { code, message } = failure as { code?: string; message: string };
  switch (code) {
    case "ERR_ARGUMENT":
      return new ArgumentError(`${routine}: ${message}`);
    case "ERR_LIMIT":
      return new LimitError(`${routine}: ${message}`);
    case "ERR_BACKEND":
      return new BackendError(`${routine}: ${message}`);
    default:
      return failure;
  }
}
