import { bytesOf, isPicture, sourceOf, textOf, write } from "./library.js";

/** @import { Job, PictureOptions, RenderOptions, Report, Source } from "./types.js" */

/** Shared by the package's two copies, for `import` and `require`, which may meet in one test. */
const SOURCE = Symbol.for("platen.source");

/** Paper that has left the printer. It holds nothing that must be freed. */
export class Receipt {
  #source;
  #text;
  #report;

  /**
   * Receipts come from render() and from a printer.
   * @param {Source} source
   * @param {Uint8Array} bytes
   * @param {{text?: string, report?: Report}} [known]
   */
  constructor(source, bytes, known = {}) {
    this.#source = source;
    this.#text = known.text;
    this.#report = known.report;
    /** The raw job, which offsets count in. */
    this.bytes = bytes;
  }

  static {
    Object.defineProperties(this.prototype, {
      [SOURCE]: { /** @this {Receipt} */ get() { return this.#source; } },
      [Symbol.for("nodejs.util.inspect.custom")]: {
        /** @this {Receipt} */ value() { return `Receipt (${this.profile})\n${this.text}`; },
      },
    });
  }

  /** The transcript, one line for each printed line. */
  get text() {
    return this.#text ??= textOf(write(this.#source, "txt"));
  }

  /** What is wrong with the job, and the cures. */
  get diagnostics() {
    return this.toJSON().diagnostics;
  }

  /** The paper between cuts, with the place and style of all that is on it. */
  get sheets() {
    return this.toJSON().sheets;
  }

  /** Cuts, drawer pulses and beeps. */
  get events() {
    return this.toJSON().events;
  }

  /** What the printer sent back, in hex. */
  get replies() {
    return this.toJSON().replies;
  }

  get profile() {
    return this.toJSON().profile;
  }

  get width() {
    return this.toJSON().width;
  }

  get height() {
    return this.sheets.reduce((sum, { height }) => sum + height, 0);
  }

  get dpi() {
    return this.toJSON().dpi;
  }

  /** @param {PictureOptions} [options] */
  png(options) {
    return write(this.#source, "png", options);
  }

  /** @param {Pick<PictureOptions, "sheet">} [options] */
  pbm(options) {
    return write(this.#source, "pbm", options);
  }

  /**
   * What `platen render -f json` writes.
   * @returns {Report}
   */
  toJSON() {
    return this.#report ??= JSON.parse(textOf(write(this.#source, "json")));
  }
}

/** @param {unknown} value */
export const isReceipt = (value) => SOURCE in Object(value);

/**
 * What to compare: a receipt as it was printed, a picture, or a job.
 * @param {Receipt | Job} value
 * @param {RenderOptions} options
 * @returns {Source}
 */
export function operandOf(value, options) {
  const job = /** @type {Job} */ (value);
  return Object(value)[SOURCE] ?? (options.input === undefined && isPicture(job)
    ? { picture: bytesOf(job) } : sourceOf(job, options));
}
