// Goldens as files beside a test. The library judges; a runner says which test it is.

import { Buffer } from "node:buffer";
import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, parse } from "node:path";

import { COMPARE_OPTIONS, RENDER_OPTIONS, check, requireOptions } from "./library.js";
import { load } from "./node.js";
import { isReceipt, operandOf } from "./receipt.js";

/** @import { Receipt } from "./receipt.js" */
/** @import { Job, MatchOptions, Source } from "./types.js" */
/**
 * @typedef {object} Test
 * @property {string} file
 * @property {string} title With those of its suites, joined by spaces.
 * @property {object} run Stands for this run of the file.
 * @property {object} identity Stands for the test.
 * @property {number} attempt Differs when the test is tried again.
 * @property {"all" | "new" | "none"} update Which goldens may be written.
 * @property {string} how To accept a receipt, as the end of a sentence.
 * @property {(tally: "added" | "updated" | "matched" | "unmatched") => void} [count]
 */

const MOST_NAME_BYTES = 80;

/** @type {WeakMap<object, Map<string, {identity: object, attempt: number}>>} */
const claims = new WeakMap();

/**
 * A name that every file system takes. A hash stands for what had to go.
 * @param {string} title
 */
function fileNameOf(title) {
  const plain = title.normalize().replaceAll(" ", "-");
  const letters = [...plain.replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "")];
  while (Buffer.byteLength(letters.join("")) > MOST_NAME_BYTES) {
    letters.pop();
  }
  const name = letters.join("");
  return name === plain ? name : `${name}-${createHash("sha256").update(plain).digest("hex").slice(0, 6)}`;
}

/**
 * The path of a test's next golden, without ".png".
 * @param {Test} test
 * @param {string} [name]
 */
function claimPath({ file, title, run, identity, attempt }, name) {
  const claimed = claims.get(run) ?? new Map();
  claims.set(run, claimed);
  const parts = [parse(file).name, fileNameOf(title), ...name === undefined ? [] : [fileNameOf(name)]];
  for (let number = 1; ; number++) {
    const path = join(dirname(file), "__receipts__", [...parts, ...number > 1 ? [number] : []].join("--"));
    // macOS and Windows do not tell letter case apart.
    const holder = claimed.get(path.toLowerCase());
    if (holder !== undefined && holder.identity !== identity) {
      throw new Error(`two tests would share the golden ${path}.png; rename one of them`);
    }
    if (holder?.attempt !== attempt) {
      claimed.set(path.toLowerCase(), { identity, attempt });
      return path;
    }
  }
}

/**
 * Whole or not at all.
 * @param {string} path
 * @param {Uint8Array} content
 */
function save(path, content) {
  const temporary = join(dirname(path), `.${randomUUID()}`);
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(temporary, content);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/**
 * @param {string} heading
 * @param {string[]} lines
 */
const paragraph = (heading, lines) => [heading, ...lines].join("\n  ");

/**
 * @param {Source} source
 * @param {MatchOptions} options
 * @param {Test} test
 * @param {string} stem
 * @returns {string | undefined} Why it fails.
 */
function judge(source, options, test, stem) {
  const [path, pending, diff] = [".png", ".new.png", ".diff.png"].map((suffix) => stem + suffix);
  return check(existsSync(path) ? readFileSync(path) : undefined, source, options, (verdict, draw) => {
    const { outcome, stale, blank, changes, warnings, findings } = verdict;
    const isMissing = outcome === "missing";
    [pending, diff].filter(existsSync).forEach((leftover) => rmSync(leftover));
    if (options.strict && (blank || findings.length > 0)) {
      test.count?.("unmatched");
      return paragraph("The job has mistakes, and the check is strict:", [...findings, ...warnings]);
    }
    const writes = test.update === "all" ? outcome !== "passed" || stale : test.update === "new" && isMissing;
    if (writes) {
      save(path, draw("golden"));
    }
    if (writes || outcome === "passed") {
      const notes = [...writes ? findings : [], ...warnings];
      if (notes.length > 0) {
        console.warn(paragraph(path, notes));
      }
      test.count?.(!writes ? "matched" : isMissing ? "added" : "updated");
      return undefined;
    }
    test.count?.("unmatched");
    let see = `see ${outcome === "failed" ? diff : pending}`;
    try {
      save(pending, draw("pending"));
      if (outcome === "failed") {
        save(diff, draw("diff"));
      }
    } catch (error) {
      see = `no picture: ${/** @type {Error} */ (error).message}`;
    }
    const heading = isMissing ? "There is no golden" : outcome === "failed" ? "The receipt differs from" : "Bad golden";
    return `${paragraph(`${heading} ${path}`, [...changes, ...warnings, ...findings, see])}\n` +
      `If the new receipt is right, ${test.how}.`;
  });
}

/**
 * @param {Receipt | Job | Promise<Receipt | Job>} received
 * @param {MatchOptions} options
 * @param {Test} test
 * @returns {Promise<string | undefined>} Why it fails.
 */
export async function matchGolden(received, options, test) {
  requireOptions(options, [...COMPARE_OPTIONS, "name", "strict"]);
  // Before any wait, so that a test's receipts are numbered as its code stands.
  const stem = claimPath(test, options.name);
  const [value] = await Promise.all([received, load()]);
  const unused = RENDER_OPTIONS.find((name) => name in options);
  if (unused !== undefined && isReceipt(value)) {
    throw new TypeError(`the receipt is printed already; give "${unused}" to render() or startPrinter()`);
  }
  return judge(operandOf(value, options), options, test, stem);
}

/**
 * The same, as Vitest and Jest want it.
 * @param {{isNot?: boolean}} state
 * @param {Parameters<typeof matchGolden>} match
 */
export async function asMatcher({ isNot }, ...match) {
  if (isNot) {
    throw new Error("toMatchReceipt has no .not; use compare() to show that two receipts differ");
  }
  const failure = await matchGolden(...match);
  return { pass: failure === undefined, message: () => failure ?? "" };
}
