import { existsSync, readFileSync } from "node:fs";
import { TextDecoder, TextEncoder } from "node:util";

import { modulePath } from "./files.cjs";
import { useHost } from "./wasm.js";

export * from "./api.js";
export { Printer, startPrinter } from "./printer.js";

useHost({
  encoder: new TextEncoder(),
  decoder: new TextDecoder("utf-8", { ignoreBOM: true }),
  readModule: async () => readFileSync(modulePath),
  readProfile: (path) => (existsSync(path) ? readFileSync(path) : undefined),
});
