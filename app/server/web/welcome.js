// What an empty page says: how to send a first job to this very server.

import { apiUrl } from "./api.js";
import { byId, make, onClick, toast } from "./dom.js";

const JOB = String.raw`printf '\033@Hello, paper\n\035VB\0'`;

/**
 * A printer that listens on every address is reached where the page was.
 * @param {PrinterFacts} printer
 */
function printerHost({ host }) {
  return host === "0.0.0.0" || host === "::" ? location.hostname.replace(/[[\]]/g, "") : host;
}

/** @param {string} word */
function quoted(word) {
  return /^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** @param {HTMLElement} code */
async function copy(code) {
  getSelection()?.selectAllChildren(code);
  // Browsers have a clipboard only for pages from this machine or over HTTPS.
  if (navigator.clipboard !== undefined) {
    await navigator.clipboard.writeText(code.innerText);
    toast("Copied.");
  }
}

/**
 * @param {string} title
 * @param {string} command
 */
function createRecipe(title, command) {
  const code = make("pre", {}, command);
  const button = make("button", { class: "link", "aria-label": `Copy: ${title}` }, "Copy");
  return make("div", { class: "recipe" }, make("h3", {}, title, onClick(button, () => copy(code))),
    code);
}

/**
 * @param {ServerFacts} server
 * @param {PrinterFacts} printer
 */
export function prepareWelcome(server, printer) {
  const host = printerHost(printer);
  const serial = printer === server.printers[0] ? server.serial : null;
  const token = server.needs_token ? ' -H "Authorization: Bearer $PLATEN_TOKEN"' : "";
  byId("printer-address").textContent = `${host.includes(":") ? `[${host}]` : host}:${printer.port}`;
  byId("recipes").replaceChildren(
    createRecipe("Over TCP, from bash", `${JOB} > /dev/tcp/${host}/${printer.port}`),
    createRecipe("Over HTTP",
      `${JOB} |\n  curl${token} --data-binary @- ${quoted(apiUrl("print").href)}`),
    serial === null ? "" : createRecipe("Over the serial port",
      `${JOB} > ${quoted(serial)}`));
}
