// Where sheets and dots lie on the screen. Every edge falls on a whole pixel of the device.

import { clamp, lastUpTo } from "./numbers.js";

/** In CSS pixels. */
const DESK = { side: 9, top: 24, bottom: 88 };
const GAPS = { full: 32, partial: 18 };
/** Blank paper around the printable area, in dots. */
const MARGIN = { least: 14, most: 32, end: 22 };
/** In device pixels a dot. Below 1, dots must share pixels. */
export const SCALES = [0.25, 0.5, 1, 2, 3, 4, 6, 8, 12];

/**
 * The scale at which paper fits a desk, at about a CSS pixel a dot if there is room. It is a whole
 * number unless that would waste much of a narrow screen.
 * @param {number} widthDots
 * @param {number} deskWidth
 */
export function fittingScale(widthDots, deskWidth) {
  const room = ((deskWidth - 2 * DESK.side) * devicePixelRatio) / (widthDots + 2 * MARGIN.least);
  const scale = clamp(room, SCALES[0], Math.max(1, Math.round(devicePixelRatio)));
  const whole = Math.floor(scale);
  return whole >= Math.min(0.8 * scale, 0.65 * devicePixelRatio) ? whole : scale;
}

export class Geometry {
  /** The top of each sheet's first row of dots. @type {number[]} */
  #tops = [];
  #sheets;
  #left;
  #margin;
  #end;

  /**
   * @param {import("./job.js").Job} job
   * @param {number} scale
   * @param {number} deskWidth
   */
  constructor({ dots, sheets }, scale, deskWidth) {
    const snap = (/** @type {number} */ pixels) =>
      Math.floor(pixels * devicePixelRatio) / devicePixelRatio;
    this.scale = scale;
    /** CSS pixels a dot. */
    this.dot = scale / devicePixelRatio;
    this.inkWidth = dots.width * this.dot;
    const spare = (deskWidth - this.inkWidth) / 2 - DESK.side;
    this.#margin = snap(clamp(spare, MARGIN.least * this.dot, MARGIN.most * this.dot));
    this.#end = snap(MARGIN.end * this.dot);
    this.#sheets = sheets;
    this.width = Math.max(deskWidth, Math.floor(this.inkWidth + 2 * (this.#margin + DESK.side)));
    this.#left = snap((this.width - this.inkWidth) / 2);
    let y = DESK.top;
    for (const { height, cut } of sheets) {
      this.#tops.push(snap(y + this.#end));
      y += height * this.dot + 2 * this.#end + (cut === "partial" ? GAPS.partial : GAPS.full);
    }
    this.height = y + DESK.bottom;
  }

  /** @param {Geometry} other Of the same job. */
  equals(other) {
    return this.scale === other.scale && this.dot === other.dot && this.width === other.width;
  }

  /**
   * @param {import("./job.js").Area} area
   * @returns {Box}
   */
  boxOf({ sheet, x, y, width, height }) {
    const { dot } = this;
    return {
      x: this.#left + x * dot, y: this.#tops[sheet] + y * dot,
      width: width * dot, height: height * dot,
    };
  }

  /**
   * With its margins.
   * @param {number} sheet
   * @returns {Box}
   */
  sheetBox(sheet) {
    return {
      x: this.#left - this.#margin, y: this.#tops[sheet] - this.#end,
      width: this.inkWidth + 2 * this.#margin,
      height: this.#sheets[sheet].height * this.dot + 2 * this.#end,
    };
  }

  /**
   * The dot at a point. It may lie outside its sheet, which is the nearest one above.
   * @param {number} x
   * @param {number} y
   */
  dotAt(x, y) {
    const sheet = lastUpTo(this.#tops, (top) => top - this.#end, y);
    return { sheet, x: (x - this.#left) / this.dot, y: (y - this.#tops[sheet]) / this.dot };
  }
}
