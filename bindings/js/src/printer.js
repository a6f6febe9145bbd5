// A `platen serve` of one test's own.

import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { request } from "node:http";

import { findProgram } from "./files.cjs";
import { requireOptions, settingsOf } from "./library.js";
import { Receipt } from "./receipt.js";
import { PlatenError, load } from "./wasm.js";

/** @import { Socket } from "node:net" */
/** @import { Faults, PrinterOptions, PrinterState } from "./types.js" */

/** Under the five seconds that Vitest and Jest give a test, so that the reason gets told. */
const DEFAULT_TIMEOUT_MS = 4000;
const MOST_LOG_CHARACTERS = 4000;

/**
 * The server lives as long as the command that it wraps. This one tells the addresses, and ends
 * when its input closes: at stop(), or when this process dies in any way.
 */
const KEEPER = `
  const told = Object.entries(process.env).filter(([name]) => name.startsWith("PLATEN_"));
  console.log(JSON.stringify(Object.fromEntries(told)));
  process.stdin.resume();`;

class Server {
  #process;
  #log = "";
  #closed;
  /** @type {Record<string, string | undefined>} */
  told = {};

  /** @param {string[]} options */
  constructor(options) {
    const env = { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" };
    this.#process = spawn(findProgram(),
      ["serve", "--quiet", ...options, "--", process.execPath, "-e", KEEPER], { env, windowsHide: true });
    /** @param {string} text */
    const note = (text) => (this.#log = (this.#log + text).slice(-MOST_LOG_CHARACTERS));
    this.#process.stderr.setEncoding("utf8").on("data", note);
    this.#process.on("error", ({ message }) => note(message));
    this.#process.stdin.on("error", () => undefined); // It has stopped already.
    this.#closed = new Promise((resolve) => this.#process.on("close", resolve));
  }

  async start() {
    let line = "";
    const told = new Promise((resolve) => this.#process.stdout.setEncoding("utf8")
      .on("data", (text) => (line += text).endsWith("\n") && resolve(undefined)));
    await Promise.race([told, this.#closed]);
    if (!line.endsWith("\n")) {
      throw this.failure("the printer did not start");
    }
    this.told = JSON.parse(line);
    this.#hold("unref"); // A printer that nobody stops must not keep the tests from ending.
  }

  async stop() {
    this.#hold("ref");
    this.#process.stdin.end();
    if (await this.#closed !== 0) {
      throw this.failure("the printer failed");
    }
  }

  /** @param {"ref" | "unref"} how */
  #hold(how) {
    this.#process[how]();
    this.#process.stdio.forEach((pipe) => /** @type {Socket} */ (pipe)[how]());
  }

  /** @param {string} what */
  failure(what) {
    return new PlatenError([what, this.#log.trim()].filter(Boolean).join(": "), "printer");
  }

  /**
   * Not with fetch, which tests often replace.
   * @param {string} method
   * @param {string} path
   * @param {string} [body]
   * @returns {Promise<Buffer>}
   */
  ask(method, path, body) {
    const { PLATEN_URL: url, PLATEN_TOKEN: token } = this.told;
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    return new Promise((resolve, reject) => {
      /** @param {Error} error */
      const fail = (error) => reject(this.failure(`the printer has stopped (${error.message})`));
      request(`${url}/api/v1/${path}`, { method, headers, agent: false }, (reply) => {
        /** @type {Buffer[]} */
        const pieces = [];
        reply.on("error", fail).on("data", (piece) => pieces.push(piece)).on("end", () => {
          const content = Buffer.concat(pieces);
          const isJson = reply.headers["content-type"] === "application/json";
          return reply.statusCode === 200 ? resolve(content) : reject(new PlatenError(
            isJson ? JSON.parse(`${content}`).error : `the printer answered ${reply.statusCode}`));
        });
      }).on("error", fail).end(body);
    });
  }
}

/** A network printer: print to its `host` and `port` with any client. */
export class Printer {
  #server;
  #lastTaken = 0;
  /** @type {Promise<unknown>} */
  #taking = Promise.resolve();

  /**
   * Printers come from startPrinter().
   * @param {Server} server
   * @param {{name: string, port: number}} listed
   * @param {Record<string, Printer>} printers
   */
  constructor(server, { name, port }, printers) {
    this.#server = server;
    this.name = name;
    this.host = String(server.told.PLATEN_HOST);
    this.port = port;
    /** The web page and the HTTP API. */
    this.url = String(server.told.PLATEN_URL);
    /** The path of the first printer's serial port, where the system has such a thing. */
    this.serial = name === "main" ? server.told.PLATEN_SERIAL : undefined;
    /** With `args: ["--epos", "127.0.0.1:0"]`, where ePOS-Print XML is taken. */
    this.eposUrl = server.told.PLATEN_EPOS_URL;
    /** All that were started together, by name. The first is `main`. */
    this.printers = printers;
    Object.defineProperty(this, "printers", { enumerable: false });
  }

  /**
   * @param {string} path
   * @param {object} [changes]
   */
  async #json(path, changes) {
    const method = changes === undefined ? "GET" : "PATCH";
    return JSON.parse(`${await this.#server.ask(method, `printers/${this.name}/${path}`, JSON.stringify(changes))}`);
  }

  /** @returns {Promise<PrinterState>} */
  state() {
    return this.#json("printer");
  }

  /**
   * Causes or clears faults.
   * @param {Faults} faults
   * @returns {Promise<PrinterState>}
   */
  set(faults) {
    return this.#json("printer", faults);
  }

  /**
   * The oldest receipt that has not been taken. Waits for it if need be.
   * @param {{timeout?: number}} [options] In milliseconds.
   * @returns {Promise<Receipt>}
   */
  nextReceipt(options = {}) {
    const take = () => this.#take(options);
    const taken = this.#taking.then(take, take);
    this.#taking = taken;
    return taken;
  }

  /** @param {{timeout?: number}} options */
  async #take(options) {
    requireOptions(options, ["timeout"]);
    const seconds = (options.timeout ?? DEFAULT_TIMEOUT_MS) / 1000;
    const { receipts } = await this.#json(`receipts?after=${this.#lastTaken}&limit=1&wait=${seconds}`);
    if (receipts.length === 0) {
      const { online, waiting_bytes: waiting } = await this.state();
      throw new PlatenError(`no receipt came to ${this.host}:${this.port} in ${seconds} s` +
        (online ? "" : `; the printer is offline, and ${waiting} bytes wait`), "timeout");
    }
    this.#lastTaken = receipts[0].id;
    const [picture, bytes, text, report] = await Promise.all(["png", "bin", "txt", "json"].map(
      (format) => this.#server.ask("GET", `printers/${this.name}/receipts/${this.#lastTaken}.${format}`)));
    await load();
    return new Receipt({ picture }, new Uint8Array(bytes), { text: `${text}`, report: JSON.parse(`${report}`) });
  }

  /** Stops all the printers that were started together. */
  stop() {
    return this.#server.stop();
  }

  [Symbol.asyncDispose]() {
    return this.stop();
  }
}

/**
 * Starts a printer on free ports of 127.0.0.1. It stops with this process at the latest.
 * @param {PrinterOptions} [options]
 */
export async function startPrinter(options = {}) {
  requireOptions(options, ["profile", "set", "printers", "args"]);
  const server = new Server([
    ...options.profile === undefined ? [] : ["--profile", options.profile],
    ...settingsOf(options.set).flatMap((setting) => ["--set", setting.join("=")]),
    ...Object.entries(options.printers ?? {}).flatMap((printer) => ["--printer", printer.join("=")]),
    ...options.args ?? [],
  ]);
  await server.start();
  /** @type {Record<string, Printer>} */
  const printers = {};
  try {
    for (const listed of JSON.parse(`${await server.ask("GET", "printers")}`).printers) {
      printers[listed.name] = new Printer(server, listed, printers);
    }
  } catch (error) {
    await server.stop();
    throw error;
  }
  return printers.main;
}
