// An assertion for node:test.

import { AssertionError } from "node:assert";

import { matchGolden } from "./golden.js";

/** @import { Receipt } from "./receipt.js" */
/** @import { Job, MatchOptions } from "./types.js" */

const FLAG = "--test-update-snapshots";
/** Node 20 has no such flag. */
const VARIABLE = "UPDATE_RECEIPTS";

/**
 * Compares a receipt or a job with the golden that is named after the test.
 * @param {{name: string, fullName?: string, filePath?: string}} context The test's own, `t`.
 * @param {Receipt | Job | Promise<Receipt | Job>} received
 * @param {MatchOptions} [options]
 * @returns {Promise<void>}
 */
export async function assertReceipt(context, received, options = {}) {
  if (typeof context?.name !== "string") {
    throw new TypeError("the test's context comes first: assertReceipt(t, receipt)");
  }
  const updates = process.execArgv.includes(FLAG) || process.env[VARIABLE] === "1";
  const hasFlag = Number.parseInt(process.versions.node) >= 22;
  const message = await matchGolden(received, options, {
    file: context.filePath ?? process.argv[1],
    title: (context.fullName ?? context.name).replaceAll(" > ", " "),
    run: process,
    identity: context,
    attempt: 0,
    update: updates ? "all" : "none",
    how: `run the tests with ${hasFlag ? FLAG : `${VARIABLE}=1`}`,
  });
  if (message !== undefined) {
    throw new AssertionError({ message, operator: "assertReceipt", stackStartFn: assertReceipt });
  }
}
