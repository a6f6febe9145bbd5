// The build puts this fetch in place of the browser's. So the modules of the server's page run
// unchanged, and a worker answers them.

/** @type {{worker: string, module: string}} */
const library = Object(globalThis).platenLibrary;
const worker = new Worker(URL.createObjectURL(new Blob([library.worker], { type: "text/javascript" })));
worker.postMessage(library.module);

/**
 * @param {URL} url
 * @param {{body?: BodyInit}} options
 */
export async function fetch(url, { body }) {
  const job = await new Response(body).arrayBuffer();
  const { port1: ours, port2: theirs } = new MessageChannel();
  const route = url.pathname.split("/").at(-1);
  worker.postMessage({ route, query: Object.fromEntries(url.searchParams), job }, [theirs, job]);
  const { data } = await new Promise((resolve) => (ours.onmessage = resolve));
  ours.close();
  return data.error === undefined ? new Response(data.body) : Response.json(data, { status: 400 });
}
