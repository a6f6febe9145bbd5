// import "platen/vitest", in a test or in setupFiles.

import { AsyncLocalStorage } from "node:async_hooks";

// @ts-ignore Vitest is the user's.
import * as vitest from "vitest";

import { asMatcher } from "./golden.js";

/**
 * @typedef {object} Task
 * @property {string} name
 * @property {Task} [suite]
 * @property {{filepath: string}} file
 * @property {string} id
 * @property {boolean} [concurrent]
 * @property {string} type
 * @property {{_local?: boolean}} [context]
 * @property {{retryCount?: number, repeatCount?: number}} [result]
 */
/**
 * @typedef {object} State
 * @property {boolean} isNot
 * @property {Task} [task]
 * @property {{_updateSnapshot: "all" | "new" | "none"} &
 *   Record<"added" | "updated" | "matched" | "unmatched", {increment?(id: string): void}>} snapshotState
 */

/**
 * The global expect cannot tell concurrent tests apart. Since Vitest 4.1, this can.
 * @type {AsyncLocalStorage<Task>}
 */
const running = new AsyncLocalStorage();
Object(vitest).aroundEach?.(
  (/** @type {() => Promise<void>} */ run, /** @type {{task: Task}} */ { task }) => running.run(task, run));

/**
 * @param {Task | undefined} task
 * @returns {string[]}
 */
const titlesOf = (task) => (task === undefined || "filepath" in task ? [] : [...titlesOf(task.suite), task.name]);

Object(vitest).expect.extend({
  /**
   * @this {State}
   * @param {import("./types.js").Job} received
   */
  toMatchReceipt(received, options = {}) {
    // With isolation off, only the first file gets the hook. A test's own expect knows its task.
    const known = running.getStore() ?? (this.task?.context?._local ? this.task : undefined);
    /** @type {Task | undefined} */
    const task = known ?? Object(globalThis).__vitest_worker__?.current;
    if (task?.type !== "test" || (known === undefined && task.concurrent)) {
      throw new Error("toMatchReceipt cannot tell which test this is; call it in a test, " +
        "and for a concurrent one use Vitest 4.1 or later, and the expect of the test's context");
    }
    const { retryCount = 0, repeatCount = 0 } = task.result ?? {};
    return asMatcher(this, received, options, {
      file: task.file.filepath,
      title: titlesOf(task).join(" "),
      run: task.file,
      identity: task,
      attempt: retryCount + repeatCount,
      update: this.snapshotState._updateSnapshot,
      how: "run Vitest with -u",
      count: (tally) => this.snapshotState[tally].increment?.(task.id),
    });
  },
});
