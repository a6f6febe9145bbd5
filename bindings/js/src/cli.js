#!/usr/bin/env node
// `npx platen`: runs this system's program.

import { spawn } from "node:child_process";
import { constants } from "node:os";

import { findProgram } from "./files.cjs";

const EXIT_TROUBLE = 2;
const EXIT_SIGNALLED = 128;

/** @param {unknown} error */
function fail(error) {
  console.error(`platen: ${/** @type {Error} */ (error).message}`);
  process.exit(EXIT_TROUBLE);
}

try {
  const program = spawn(findProgram(), process.argv.slice(2), { stdio: "inherit" });
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
    // A terminal sends Ctrl-C to both.
    process.on(signal, () => (signal === "SIGINT" && process.stdin.isTTY) || program.kill(signal));
  }
  program.on("error", fail);
  program.on("exit", (status, signal) =>
    process.exit(signal === null ? Number(status) : EXIT_SIGNALLED + constants.signals[signal]));
} catch (error) {
  fail(error);
}
