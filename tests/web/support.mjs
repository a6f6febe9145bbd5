// A real server and a real browser for each test. PLATEN names the program under test, and
// CHROMIUM a browser that is not on PATH.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { connect } from "node:net";
import { delimiter, join } from "node:path";
import { after, before, describe } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const PLATEN = process.env.PLATEN ??
  fileURLToPath(new URL("../../build/platen", import.meta.url));
const PATIENCE_MS = 30_000;

export const FULL_CUT = "\x1dVA\0";
export const PARTIAL_CUT = "\x1dVB\0";

export function launchBrowser(flags = []) {
  const executablePath = process.env.CHROMIUM ??
    process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
  assert.ok(executablePath, "put chromium on PATH, or name a browser in CHROMIUM");
  return chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
      "--disable-component-update", "--disable-sync", ...flags],
  });
}

/** Waits until `read` gives the expected value, or a text that matches it. */
export async function eventually(read, expected) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(20)) {
    try {
      return (expected instanceof RegExp ? assert.match : assert.deepEqual)(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
    }
  }
}

export class Server {
  async start(...options) {
    const free = (name) => (options.includes(name) ? [] : [name, "127.0.0.1:0"]);
    this.process = spawn(PLATEN, ["serve", ...free("--listen"), ...free("--http"), ...options],
      { stdio: ["ignore", "ignore", "pipe"], env: { ...process.env, PLATEN_TOKEN: "" } });
    this.ended = once(this.process, "exit");
    let log = "";
    this.process.stderr.on("data", (text) => { log += text; });
    await eventually(() => log, /HTTP on http:\/\/127\.0\.0\.1:\d+.*\n/);
    this.port = Number(/printer on 127\.0\.0\.1:(\d+)/.exec(log)[1]);
    [this.url, this.httpAddress] = /(?<=HTTP on )http:\/\/(127\.0\.0\.1:\d+)/.exec(log);
    return this;
  }

  async stop() {
    this.process.kill();
    assert.deepEqual(await this.ended, [0, null]);
  }

  /** The socket's `received` holds all that the printer has sent, a character a byte. */
  async connect() {
    const socket = connect(this.port, "127.0.0.1");
    socket.received = "";
    socket.on("data", (bytes) => { socket.received += bytes.toString("latin1"); });
    await once(socket, "connect");
    return socket;
  }

  /** Prints a job, written a character a byte, and gives the printer's replies in hex. */
  async send(job) {
    const socket = await this.connect();
    await once(socket.end(job, "latin1"), "close");
    return Buffer.from(socket.received, "latin1").toString("hex");
  }
}

/** Any error in a script, breach of the page's policy or request elsewhere fails the test. */
async function openPage(t, browser, { serve = [], path = "/", ...options } = {}) {
  const server = await new Server().start(...serve);
  const context = await browser.newContext(
    { viewport: { width: 1440, height: 900 }, reducedMotion: "reduce", ...options });
  const page = await context.newPage();
  const trouble = [];
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("pageerror", (error) => trouble.push(error.stack));
  page.on("console", (line) => /Policy|Trusted/.test(line.text()) && trouble.push(line.text()));
  page.on("request", (sent) =>
    new URL(sent.url()).origin === server.url || trouble.push(sent.url()));
  t.after(async () => {
    await context.close();
    await server.stop();
    assert.deepEqual(trouble, []);
  });
  await page.goto(server.url + path);
  const shows = (selector, expected) => eventually(() => page.innerText(selector), expected);
  return { server, page, shows };
}

/** A group of tests that share a browser. `define` gets a function that opens a page. */
export function inBrowser(title, define, flags = []) {
  describe(title, () => {
    let browser;
    before(async () => { browser = await launchBrowser(flags); });
    after(() => browser?.close());
    define((t, options) => openPage(t, browser, options));
  });
}

/** Where a dot of the first sheet is in the window, at one pixel a dot. */
export async function pointOf(page, x, y) {
  const ink = await page.locator("#roll canvas").first().boundingBox();
  return [ink.x + x, ink.y + y];
}

/** The boxes of some marks as [x, y, width, height], in dots of the first sheet. */
export async function marks(page, selector) {
  const [left, top] = await pointOf(page, 0, 0);
  const boxes = await page.locator(selector).evaluateAll(
    (all) => all.map((mark) => mark.getBoundingClientRect().toJSON()));
  return boxes.map(({ x, y, width, height }) => [x - left, y - top, width, height]);
}
