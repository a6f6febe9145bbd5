// Draws the part of the paper that is in sight, with its cuts and marks.

import { byId, make, place } from "./dom.js";
import { Geometry, SCALES, fittingScale } from "./geometry.js";
import { Layer } from "./layer.js";
import { clamp, lastUpTo, range } from "./numbers.js";

/** @typedef {import("./job.js").Job} Job */
/** @typedef {import("./job.js").Area} Area */
/** @typedef {{area: Area, create: (box: Box) => HTMLElement}} Mark */

const TILE_ROWS = 256;
const MOST_MARKS_IN_SIGHT = 2000;
/** In CSS pixels. */
const SPARE = 400;
const REVEAL_MARGIN = 40;
const PIN = 15;

/**
 * @param {Job} job
 * @returns {Area[]}
 */
function cutIntoTiles({ sheets, dots }) {
  return sheets.flatMap(({ height }, sheet) =>
    range(0, Math.ceil(height / TILE_ROWS) - 1).map((step) => ({
      sheet, x: 0, y: step * TILE_ROWS,
      width: dots.width, height: Math.min(TILE_ROWS, height - step * TILE_ROWS),
    })));
}

/** One job at one scale. */
class Drawing {
  #job;
  #tiles;
  #flaws;
  /** @type {Mark[]} */
  #highlights = [];
  #layers = {
    sheets: new Layer((index) => this.#createSheet(index)),
    tiles: new Layer((index) => this.#createTile(this.#tiles[index])),
    flaws: new Layer((index) => this.#createMark(this.#flaws[index])),
    highlights: new Layer((index) => this.#createMark(this.#highlights[index])),
  };

  /**
   * @param {Job} job
   * @param {Geometry} geometry
   */
  constructor(job, geometry) {
    this.#job = job;
    this.geometry = geometry;
    this.#tiles = cutIntoTiles(job);
    this.#flaws = job.diagnostics.flatMap((_, index) => this.#marksOfDiagnostic(index)).reverse();
    this.#layers.tiles.element.classList.toggle("pixelated", Number.isInteger(geometry.scale));
    this.elements = Object.values(this.#layers).map((layer) => layer.element);
  }

  /** @param {Mark[]} marks */
  highlight(marks) {
    this.#highlights = marks;
    this.#layers.highlights.clear();
  }

  /**
   * @param {number} top
   * @param {number} bottom
   */
  showBetween(top, bottom) {
    const { geometry } = this;
    const tileAt = (/** @type {number} */ y) =>
      lastUpTo(this.#tiles, (tile) => geometry.boxOf(tile).y, y);
    const inSight = (/** @type {Mark[]} */ marks) => range(0, marks.length - 1).filter((index) => {
      const { y, height } = geometry.boxOf(marks[index].area);
      return y <= bottom && y + height >= top;
    }).slice(0, MOST_MARKS_IN_SIGHT);
    this.#layers.sheets.show(range(geometry.dotAt(0, top).sheet, geometry.dotAt(0, bottom).sheet));
    this.#layers.tiles.show(range(tileAt(top), Math.min(tileAt(bottom), this.#tiles.length - 1)));
    this.#layers.flaws.show(inSight(this.#flaws));
    this.#layers.highlights.show(inSight(this.#highlights));
  }

  /** @param {number} index */
  #createSheet(index) {
    const { cut } = this.#job.sheets[index];
    const ending = make("div", { class: "ending", "data-cut": cut ?? "none" },
      make("span", {}, cut === null ? "not cut" : `${cut} cut`));
    ending.classList.toggle("last", index === this.#job.sheets.length - 1);
    return place(make("div", { class: "sheet" }, ending), this.geometry.sheetBox(index));
  }

  /**
   * At a whole scale the browser only repeats pixels. At any other it shrinks a picture of the next
   * whole scale, which keeps strokes even and sharp.
   * @param {Area} tile
   */
  #createTile(tile) {
    const { scale } = this.geometry;
    const canvas = this.#job.dots.draw(this.#job.sheets[tile.sheet].top + tile.y, tile.height,
      Number.isInteger(scale) ? 1 : Math.ceil(scale));
    canvas.setAttribute("aria-hidden", "true");
    return place(canvas, this.geometry.boxOf(tile));
  }

  /** @param {Mark} mark */
  #createMark({ area, create }) {
    return create(this.geometry.boxOf(area));
  }

  /**
   * @param {number} index
   * @returns {Mark[]}
   */
  #marksOfDiagnostic(index) {
    const diagnostic = this.#job.diagnostics[index];
    const tone = { "data-tone": diagnostic.severity };
    const prints = this.#job.printsOf(diagnostic);
    const areas = prints.length > 0 ? prints : [this.#job.placeOf(diagnostic.offset)];
    const kind = prints.length > 0 ? "flaw" : "flaw place";
    const edge = this.geometry.sheetBox(areas[0].sheet).x;
    /** @type {Mark["create"]} */
    const createPin = ({ y, height }) => place(
      make("div", { class: "pin", ...tone, title: diagnostic.message, "data-index": `${index}` }),
      { x: edge - PIN / 2, y: y + (Math.min(height, 24) - PIN) / 2, width: PIN, height: PIN });
    /** @type {Mark["create"]} */
    const createFlaw = (box) => place(make("div", { class: kind, ...tone }), box);
    return [{ area: areas[0], create: createPin },
      ...areas.map((area) => ({ area, create: createFlaw }))];
  }
}

export class Paper {
  element = byId("paper");
  #roll = byId("roll");
  /** @type {Job | undefined} */
  #job;
  /** @type {Drawing | undefined} */
  #drawing;
  /** @type {Mark[]} */
  #highlights = [];
  /** Undefined fits the desk. @type {number | undefined} */
  #chosenScale;

  constructor() {
    this.element.addEventListener("scroll", () => this.#draw());
    this.#roll.addEventListener("animationend", () => this.#roll.classList.remove("arriving"));
    new ResizeObserver(() => this.#layOut()).observe(this.element);
    this.#watchPixelRatio();
  }

  /**
   * @param {Job} job
   * @param {{keepPlace?: boolean, isNew?: boolean}} manner
   */
  show(job, { keepPlace, isNew }) {
    this.#job = job;
    this.#highlights = [];
    this.#drawing = undefined;
    if (!keepPlace) {
      this.element.scrollTop = 0;
    }
    this.#roll.classList.toggle("arriving", Boolean(isNew));
    this.#layOut();
  }

  /** @param {-1 | 0 | 1} direction 0 fits the desk. */
  zoom(direction) {
    const scale = this.#drawing?.geometry.scale ?? 1;
    const further = SCALES.filter((other) => (other - scale) * direction > 0);
    this.#chosenScale = direction === 0 ? undefined : further.at(direction > 0 ? 0 : -1) ?? scale;
    this.#layOut();
  }

  /**
   * @param {Area[]} areas
   * @param {string} kind A class.
   */
  highlight(areas, kind) {
    /** @type {Mark["create"]} */
    const create = (box) => place(make("div", { class: `highlight ${kind}` }), box);
    this.#highlights = areas.map((area) => ({ area, create }));
    this.#drawing?.highlight(this.#highlights);
    this.#draw();
  }

  /** Scrolls to the first highlight. */
  reveal() {
    if (this.#drawing === undefined || this.#highlights.length === 0) {
      return;
    }
    const { x, y, width, height } = this.#drawing.geometry.boxOf(this.#highlights[0].area);
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.element;
    const [top, bottom] = [y - REVEAL_MARGIN, y + height + REVEAL_MARGIN - clientHeight];
    this.element.scrollTo(
      Math.min(Math.max(scrollLeft, x + width - clientWidth), x),
      clamp(scrollTop, Math.min(bottom, top), top));
    this.#draw();
  }

  /** @param {MouseEvent} event */
  dotUnder({ clientX, clientY }) {
    const { left, top } = this.#roll.getBoundingClientRect();
    return this.#drawing?.geometry.dotAt(clientX - left, clientY - top);
  }

  /** Browser zoom, or a move to another screen, changes what a whole pixel is. */
  #watchPixelRatio() {
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", () => {
      this.#layOut();
      this.#watchPixelRatio();
    }, { once: true });
  }

  #layOut() {
    const { clientWidth } = this.element;
    if (this.#job === undefined || clientWidth === 0) {
      return;
    }
    const scale = this.#chosenScale ?? fittingScale(this.#job.dots.width, clientWidth);
    const geometry = new Geometry(this.#job, scale, clientWidth);
    if (!this.#drawing?.geometry.equals(geometry)) {
      this.#redraw(this.#job, geometry);
    }
    this.#draw();
  }

  /**
   * The dot in the middle of the desk stays there.
   * @param {Job} job
   * @param {Geometry} geometry
   */
  #redraw(job, geometry) {
    const { clientWidth, clientHeight, scrollTop, scrollLeft } = this.element;
    const old = this.#drawing?.geometry;
    this.#drawing = new Drawing(job, geometry);
    this.#drawing.highlight(this.#highlights);
    place(this.#roll, { x: 0, y: 0, width: geometry.width, height: geometry.height });
    this.#roll.replaceChildren(...this.#drawing.elements);
    if (old !== undefined && old.dot !== geometry.dot) {
      const middle = old.dotAt(scrollLeft + clientWidth / 2, scrollTop + clientHeight / 2);
      const { x, y } = geometry.boxOf({ ...middle, width: 0, height: 0 });
      this.element.scrollTo(x - clientWidth / 2, scrollTop > 0 ? y - clientHeight / 2 : 0);
    }
    byId("zoom-fit").textContent = `${Math.round(geometry.dot * 100)}%`;
  }

  #draw() {
    const { scrollTop, clientHeight } = this.element;
    this.#drawing?.showBetween(scrollTop - SPARE, scrollTop + clientHeight + SPARE);
  }
}
