/** @typedef {"down" | "unpaired" | "missing" | "refused"} Failure */

export class ApiError extends Error {
  /**
   * @param {Failure} kind
   * @param {string} message One line for the user.
   */
  constructor(kind, message) {
    super(message);
    this.kind = kind;
  }
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * @param {unknown} error
 * @returns {Failure}
 */
export function kindOf(error) {
  return error instanceof ApiError ? error.kind : "refused";
}

/** Whether the same request may work once Hearch is started or paired. @param {unknown} error */
export function isUnreachable(error) {
  return ["down", "unpaired"].includes(kindOf(error));
}

/**
 * For `catch`: turns a 404 into undefined.
 * @param {unknown} error
 * @returns {undefined}
 */
export function unlessMissing(error) {
  if (kindOf(error) !== "missing") throw error;
}
