// The library, off the page's thread so that a long job does not stop the typing.

import { decode, inputForms, inspect, models, sourceOf, trace, write } from "../js/src/library.js";
import { load, useHost } from "../js/src/wasm.js";

/** @import { RenderOptions } from "../js/src/types.js" */

/** @type {(gzip: string) => void} */
let takeModule;
/** @type {Promise<string>} */
const packedModule = new Promise((resolve) => (takeModule = resolve));

useHost({
  encoder: new TextEncoder(),
  decoder: new TextDecoder("utf-8", { ignoreBOM: true }),
  async readModule() {
    const text = atob(await packedModule);
    const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
  },
});

/**
 * The routes of `platen serve` that need no printer.
 * @type {Record<string, (job: ArrayBuffer, options: RenderOptions, format: string) => string | Uint8Array>}
 */
const ROUTES = {
  server: () => JSON.stringify({ profiles: models(), inputs: inputForms() }),
  inspect,
  listing: (job, options) => trace(decode(job, options).job, options, "listing"),
  render(job, options, format) {
    const source = sourceOf(job, options);
    return format === "bin" ? source.job : write(source, format);
  },
};

addEventListener("message", async ({ data, ports: [answer] }) => {
  if (answer === undefined) {
    takeModule(data);
    return;
  }
  try {
    await load();
    const { format, flush, ...options } = data.query;
    answer.postMessage({ body: ROUTES[data.route](data.job, { ...options, flush: flush === "true" }, format) });
  } catch (error) {
    answer.postMessage({ error: /** @type {Error} */ (error).message });
  }
});
