/** @typedef {Record<string, string | number | boolean | undefined>} Query */

export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {number} status 0 if no answer came.
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {unknown} error
 * @param {number} status
 */
export function hasStatus(error, status) {
  return error instanceof ApiError && error.status === status;
}

let chosenPrinter = "";

/** @param {string} name The printer that requests are for, unless they name another. */
export function usePrinter(name) {
  chosenPrinter = name;
}

/**
 * Relative to the page, so that a proxy may serve it below any path.
 * @param {string} path
 * @param {Query} query Empty values are left out.
 * @param {string} printer "" or "main" is the first.
 */
export function apiUrl(path, query = {}, printer = chosenPrinter) {
  const folder = printer === "" || printer === "main" ? "" : `printers/${printer}/`;
  const url = new URL(`api/v1/${folder}${path}`, document.baseURI);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined && value !== "") {
      url.searchParams.set(name, String(value));
    }
  }
  return url;
}

/** @param {Response} response */
async function reasonOf(response) {
  if (response.headers.get("Content-Type") === "application/json") {
    return String((await response.json()).error);
  }
  return response.status === 413
    ? "the job is over the server's size limit"
    : `the server answered ${response.status} ${response.statusText}`;
}

/**
 * Rejects with an ApiError unless the server did as asked.
 * @param {string} method
 * @param {string} path
 * @param {Query} [query]
 * @param {BodyInit} [body]
 * @param {string} [printer]
 */
export async function request(method, path, query, body, printer) {
  const response = await fetch(apiUrl(path, query, printer), { method, body }).catch(() => {
    throw new ApiError("the server does not answer; is platen serve still running?", 0);
  });
  if (!response.ok) {
    throw new ApiError(await reasonOf(response), response.status);
  }
  return response;
}

/**
 * @param {Query} query
 * @param {string} [printer]
 * @returns {Promise<ReceiptPage>}
 */
export async function listReceipts(query, printer) {
  return (await request("GET", "receipts", query, undefined, printer)).json();
}

/**
 * With its time, as a browser would show the picture that the id had before a restart.
 * @param {Summary} summary
 * @param {string} [printer]
 */
export function pictureUrl({ id, time }, printer) {
  return apiUrl(`receipts/${id}.png`, { time }, printer).href;
}

/**
 * Makes a task that never runs twice at once. Calls that come while it runs lead to one more run,
 * so a burst of keys or receipts cannot pile requests up.
 * @param {(isOutdated: () => boolean) => Promise<void>} task
 */
export function coalesced(task) {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    while (isWanted && !isRunning) {
      [isWanted, isRunning] = [false, true];
      try {
        await task(() => isWanted);
      } finally {
        isRunning = false;
      }
    }
  };
}
