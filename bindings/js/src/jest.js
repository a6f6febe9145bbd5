// require("platen/jest"), in a test or in setupFilesAfterEnv.

import { asMatcher } from "./golden.js";

/**
 * @typedef {object} State
 * @property {boolean} isNot
 * @property {string} testPath
 * @property {string} [currentTestName]
 * @property {() => string | undefined} [currentConcurrentTestName]
 * @property {() => {invocations: number} | undefined} [currentTestIdentity]
 * @property {{_updateSnapshot: "all" | "new" | "none", _counters: object} &
 *   Record<"added" | "updated" | "matched" | "unmatched", number>} snapshotState
 */

/** For `expect.extend`, where Jest's globals are switched off. */
export const matchers = {
  /**
   * @this {State}
   * @param {import("./types.js").Job} received
   */
  toMatchReceipt(received, options = {}) {
    const { snapshotState: snapshots } = this;
    const title = this.currentConcurrentTestName?.() ?? this.currentTestName;
    if (title === undefined) {
      throw new Error("toMatchReceipt cannot tell which test this is; call it in a test");
    }
    // An older Jest does not tell, but makes new counters for each retry.
    const test = this.currentTestIdentity?.();
    return asMatcher(this, received, options, {
      file: this.testPath,
      title,
      run: test === undefined ? snapshots._counters : snapshots,
      identity: test ?? snapshots,
      attempt: test?.invocations ?? 0,
      update: snapshots._updateSnapshot,
      how: "run Jest with -u",
      count: (tally) => snapshots[tally]++,
    });
  },
};

Object(globalThis).expect?.extend(matchers);
