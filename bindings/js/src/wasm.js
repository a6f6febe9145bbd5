// The WebAssembly module: loading it, and moving values in and out of its memory.

/** @import { Bytes, Host } from "./types.js" */

const ERROR_BYTES = 1024;
const MOST_BYTES_A_UNIT = 3; // Of UTF-8, for one of UTF-16.
const ERROR_CODES = /** @type {const} */ (["invalid", "memory", "invalid", "file", "limit"]);
/** A module's memory cannot shrink, so after a huge job the module is started again. */
const MOST_KEPT_BYTES = 128 << 20;
const NO_VIEWS = { bytes: new Uint8Array(), words: new Int32Array() };
const WASI_NOT_IMPLEMENTED = 52;

/** Bad input or a limit. Mistakes in a job are not errors, but the receipt's diagnostics. */
export class PlatenError extends Error {
  /**
   * @param {string} message
   * @param {"invalid" | "limit" | "memory" | "file" | "printer" | "timeout"} code
   */
  constructor(message, code = "invalid") {
    super(message);
    this.name = "PlatenError";
    this.code = code;
  }
}

/** @type {Host} */
export let host;
/** @type {Promise<void> | undefined} */
let loading;
/** @type {WebAssembly.Module} */
let compiled;
/** @type {WebAssembly.Instance | undefined} */
let instance;

/** @param {Host} chosen */
export function useHost(chosen) {
  host = chosen;
}

/** The library asks its system for nothing: these only satisfy the C library. */
function imports() {
  /** @type {Record<string, Record<string, () => number>>} */
  const found = {};
  for (const { module, name } of WebAssembly.Module.imports(compiled)) {
    (found[module] ??= {})[name] = () => WASI_NOT_IMPLEMENTED;
  }
  return found;
}

/** @param {Bytes | Response | WebAssembly.Module} content */
async function compile(content) {
  if (content instanceof WebAssembly.Module) {
    return content;
  }
  if ("ok" in content && !content.ok) {
    throw new Error(`${content.url} answered ${content.status}`);
  }
  return WebAssembly.compile("ok" in content ? await content.arrayBuffer() : /** @type {BufferSource} */ (content));
}

/**
 * Loads the module, which every other function does when it is first needed. Call this before
 * them only to say where platen.wasm is.
 * @param {string | URL | Bytes | WebAssembly.Module} [from]
 * @returns {Promise<void>}
 */
export function load(from) {
  loading ??= (async () => {
    const isAddress = typeof from === "string" || from instanceof URL;
    compiled = await compile(await (isAddress ? fetch(from) : from ?? host.readModule()));
    instance = started(await WebAssembly.instantiate(compiled, imports()));
  })().catch((error) => {
    loading = undefined;
    throw new PlatenError(
      `platen.wasm did not load: ${error.message}; give its address or its bytes to load()`, "file");
  });
  return loading;
}

/** @param {WebAssembly.Instance} fresh */
function started(fresh) {
  /** @type {() => void} */ (fresh.exports._initialize)();
  return fresh;
}

/** One call's use of the module. All that it makes is freed at its end. */
export class Scope {
  /** @type {(() => void)[]} */
  #undo = [];
  #memory;
  #views = NO_VIEWS;
  #error;

  /** @param {WebAssembly.Instance} running */
  constructor(running) {
    this.instance = running;
    /** The functions of platen.h. */
    this.c = /** @type {Record<string, (...values: number[]) => number>} */ (running.exports);
    this.#memory = /** @type {WebAssembly.Memory} */ (running.exports.memory);
    this.#error = this.#allocate(ERROR_BYTES);
  }

  /**
   * @template T
   * @param {(scope: Scope) => T} work
   */
  static run(work) {
    instance ??= started(new WebAssembly.Instance(compiled, imports()));
    const scope = new Scope(instance);
    try {
      return work(scope);
    } catch (error) {
      if (!(error instanceof PlatenError)) {
        instance = undefined; // It may have stopped anywhere.
      }
      throw error;
    } finally {
      if (instance === undefined || scope.#heap.bytes.length > MOST_KEPT_BYTES) {
        instance = undefined;
      } else {
        scope.#undo.reverse().forEach((undo) => undo());
      }
    }
  }

  /** @param {number} size */
  #allocate(size) {
    const address = size < 2 ** 31 ? this.c.malloc(size) : 0;
    if (address === 0) {
      throw new PlatenError("out of memory", "memory");
    }
    this.#undo.push(() => this.c.free(address));
    return address;
  }

  /** Views are dear to make. They become empty when the memory grows. */
  get #heap() {
    if (this.#views.bytes.length === 0) {
      const { buffer } = this.#memory;
      this.#views = { bytes: new Uint8Array(buffer), words: new Int32Array(buffer) };
    }
    return this.#views;
  }

  /** @param {number} address */
  word(address) {
    return this.#heap.words[address / 4];
  }

  /** @param {number[]} values The 32-bit fields of a struct. */
  struct(...values) {
    const address = this.#allocate(values.length * 4);
    this.#heap.words.set(values, address / 4);
    return address;
  }

  /**
   * @param {Uint8Array} bytes
   * @returns {[address: number, length: number]} A NUL follows them.
   */
  bytes(bytes) {
    const address = this.#allocate(bytes.length + 1);
    this.#heap.bytes.set(bytes, address);
    this.#heap.bytes[address + bytes.length] = 0;
    return [address, bytes.length];
  }

  /** @param {string} text */
  string(text) {
    if (text.includes("\0")) {
      throw new PlatenError(`${JSON.stringify(text)} holds a NUL; take it out`);
    }
    const room = text.length * MOST_BYTES_A_UNIT;
    const address = this.#allocate(room + 1);
    const { bytes } = this.#heap;
    bytes[address + host.encoder.encodeInto(text, bytes.subarray(address, address + room)).written] = 0;
    return address;
  }

  /** @param {number} address */
  readString(address) {
    const { bytes } = this.#heap;
    return host.decoder.decode(bytes.subarray(address, bytes.indexOf(0, address)));
  }

  /** An empty PlatenBuffer. */
  buffer() {
    const address = this.struct(0, 0, 0, 0);
    this.#undo.push(() => this.c.platen_buffer_free(address));
    return address;
  }

  /** @param {number} buffer */
  readBuffer(buffer) {
    if (this.#heap.bytes[buffer + 12] !== 0) {
      throw new PlatenError("out of memory", "memory");
    }
    return this.#heap.bytes.slice(this.word(buffer), this.word(buffer) + this.word(buffer + 4));
  }

  /**
   * What a function appends to a buffer.
   * @param {(buffer: number) => unknown} write
   */
  appended(write) {
    const buffer = this.buffer();
    write(buffer);
    return this.readBuffer(buffer);
  }

  /**
   * What a function writes to a PlatenSink. WebAssembly passes and returns a struct by its address.
   * @param {(sink: number) => unknown} write
   */
  written(write) {
    const sink = this.struct(0, 0);
    return this.appended((buffer) => {
      this.c.platen_buffer_sink(sink, buffer);
      write(sink);
    });
  }

  /**
   * Calls a function whose last parameter is a PlatenError, and throws that.
   * @param {string} name After "platen_".
   * @param {number[]} values
   */
  call(name, ...values) {
    const result = this.c[`platen_${name}`](...values, this.#error);
    if (result === 0) {
      throw new PlatenError(this.readString(this.#error + 4), ERROR_CODES[this.word(this.#error)]);
    }
    return result;
  }

  /**
   * Frees an object at the end.
   * @param {string} kind As in platen_KIND_free.
   * @param {number} address
   */
  own(kind, address) {
    this.#undo.push(() => this.c[`platen_${kind}_free`](address));
    return address;
  }
}

/**
 * Keeps the latest object of a kind between calls. So nothing waits for the garbage collector,
 * which does not see the module's memory.
 */
export class Latest {
  #kind;
  /** @type {WeakMap<object, {key: unknown, address: number}>} */
  #kept = new WeakMap();

  /** @param {string} kind */
  constructor(kind) {
    this.#kind = kind;
  }

  /**
   * @param {Scope} scope
   * @param {unknown} key
   * @param {() => number} make
   */
  get(scope, key, make) {
    const kept = this.#kept.get(scope.instance);
    if (kept !== undefined && kept.key === key) {
      return kept.address;
    }
    const address = make();
    this.#kept.set(scope.instance, { key, address });
    scope.own(this.#kind, kept?.address ?? 0);
    return address;
  }
}
