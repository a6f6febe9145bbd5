import { useHost } from "./wasm.js";

export * from "./api.js";

useHost({
  encoder: new TextEncoder(),
  decoder: new TextDecoder("utf-8", { ignoreBOM: true }),
  // Bundlers know this spelling, and copy the file.
  readModule: () => fetch(new URL("../platen.wasm", import.meta.url)),
});
