// What the package offers everywhere.

import * as library from "./library.js";
import { Receipt, operandOf } from "./receipt.js";
import { load } from "./wasm.js";

export { Receipt } from "./receipt.js";
export { PlatenError, load } from "./wasm.js";

/** @import * as T from "./types.js" */

/**
 * Prints a job on a fresh printer.
 * @param {T.Job} job
 * @param {T.RenderOptions} [options]
 */
export async function render(job, options = {}) {
  library.requireOptions(options, library.RENDER_OPTIONS);
  await load();
  const source = library.sourceOf(job, { ...options, profile: options.profile ?? "default" });
  library.print(source);
  return new Receipt(source, source.job);
}

/**
 * What is wrong with a job, and the cures.
 * @param {T.Job} job
 * @param {T.RenderOptions} [options]
 */
export async function lint(job, options) {
  return (await render(job, options)).diagnostics;
}

/**
 * The job as the printer reads it, command by command.
 * @param {T.Job} job
 * @param {T.RenderOptions} [options]
 * @returns {Promise<T.Command[]>}
 */
export async function trace(job, options = {}) {
  library.requireOptions(options, library.RENDER_OPTIONS);
  await load();
  return JSON.parse(library.trace(library.decode(job, options).job, options, "json")).commands;
}

/**
 * Compares two receipts, jobs or pictures, as `platen diff` does.
 * @param {Receipt | T.Job} before
 * @param {Receipt | T.Job} after
 * @param {T.CompareOptions} [options]
 */
export async function compare(before, after, options = {}) {
  library.requireOptions(options, library.COMPARE_OPTIONS);
  await load();
  return library.compare([operandOf(before, options), operandOf(after, options)], options);
}

/** The built-in models. */
export async function profiles() {
  await load();
  return library.models();
}
