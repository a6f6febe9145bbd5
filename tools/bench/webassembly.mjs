// node webassembly.mjs JOB COUNT: prints the processor seconds for one receipt, from its bytes to its PNG.

import { readFileSync } from "node:fs";

import { render } from "../../bindings/js/src/api.js";
import { useHost } from "../../bindings/js/src/wasm.js";

useHost({
  encoder: new TextEncoder(),
  decoder: new TextDecoder(),
  readModule: async () => readFileSync(new URL("../../dist/wasm/platen.wasm", import.meta.url)),
});

const [job, count] = [readFileSync(process.argv[2]), Number(process.argv[3])];

async function measure() {
  const start = process.cpuUsage();
  for (let done = 0; done < count; done++) {
    (await render(job)).png();
  }
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6 / count;
}

await measure(); // Node first runs the module unoptimised.
console.log(String(await measure()));
