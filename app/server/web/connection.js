// Keeps the stream of events open, through restarts of the server and changes of its token.

import { apiUrl, hasStatus, request } from "./api.js";
import { byId, messageOf, setAttribute, setText, toast } from "./dom.js";

const RETRY_MS = 700;

/** Takes ?token= out of the address, where it would be seen and shared. A + in it is no space. */
function takeTokenFromAddress() {
  const token = new URLSearchParams(location.search.replaceAll("+", "%2B")).get("token");
  if (token !== null) {
    history.replaceState(null, "", location.pathname + location.hash);
  }
  return token ?? undefined;
}

/**
 * @param {boolean} wasWrong
 * @returns {Promise<string>}
 */
function askForToken(wasWrong) {
  const dialog = byId("token-dialog", HTMLDialogElement);
  const field = byId("token", HTMLInputElement);
  byId("token-error").textContent = wasWrong ? "That is not the server's token." : "";
  field.value = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(field.value.trim()), { once: true });
  });
}

/** @param {boolean} isLive */
function showConnection(isLive) {
  setText(byId("connection"), isLive ? "Live" : "Reconnecting…");
  setAttribute(byId("connection"), "data-tone", isLive ? undefined : "error");
  document.body.classList.toggle("disconnected", !isLive);
  byId("printer").inert = !isLive;
}

/**
 * A right token in the query earns the cookie that all later requests carry.
 * @param {string | undefined} token
 * @returns {Promise<ServerFacts>}
 */
async function reachServer(token) {
  for (;;) {
    try {
      const server = await (await request("GET", "server", { token }, undefined, "")).json();
      return { ...server, ...await (await request("GET", "printers", {}, undefined, "")).json() };
    } catch (error) {
      if (hasStatus(error, 401)) {
        token = await askForToken(Boolean(token));
      } else {
        showConnection(false);
        if (hasStatus(error, 403)) {
          toast(messageOf(error));
        }
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }
}

/**
 * Resolves when the stream breaks, or the page is hidden: a browser allows only six connections to
 * a server, and tabs in the background must not use them up.
 * @param {ServerEvents} handlers
 * @param {() => void} onOpen
 */
async function follow(handlers, onOpen) {
  const stream = new EventSource(apiUrl("events", { printers: "all" }, ""));
  const listening = new AbortController();
  stream.addEventListener("open", onOpen);
  for (const [name, handle] of Object.entries(handlers)) {
    stream.addEventListener(name, (event) => handle(JSON.parse(event.data)));
  }
  await new Promise((resolve) => {
    stream.addEventListener("error", () => {
      showConnection(false);
      setTimeout(resolve, RETRY_MS);
      stream.close();
    });
    document.addEventListener("visibilitychange", resolve, { signal: listening.signal });
  });
  listening.abort();
  stream.close();
}

/**
 * @param {ServerEvents} handlers
 * @param {(server: ServerFacts) => void} onConnect Anything may have changed since the last call.
 */
export async function stayConnected(handlers, onConnect) {
  for (let token = takeTokenFromAddress(); ; token = undefined) {
    if (document.hidden) {
      await new Promise((resolve) => {
        document.addEventListener("visibilitychange", resolve, { once: true });
      });
    }
    const server = await reachServer(token);
    await follow(handlers, () => {
      showConnection(true);
      onConnect(server);
    });
  }
}
