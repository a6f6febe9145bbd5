// Where the package's files are. Only CommonJS can say so to both `import` and `require`.
"use strict";

const { dirname, join } = require("node:path");

exports.modulePath = join(__dirname, "..", "platen.wasm");

/** The program: $PLATEN_PROGRAM, or the one in this system's package. */
exports.findProgram = () => {
  const name = `platen-${process.platform}-${process.arch}`;
  try {
    return process.env.PLATEN_PROGRAM || join(dirname(require.resolve(`${name}/package.json`)),
      process.platform === "win32" ? "platen.exe" : "platen");
  } catch {
    throw new Error(`the program platen is in the package ${name}, which is not installed; ` +
      "install it, without --omit=optional, or give a program's path in PLATEN_PROGRAM");
  }
};
