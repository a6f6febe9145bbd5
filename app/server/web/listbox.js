import { setAttribute } from "./dom.js";
import { Layer } from "./layer.js";
import { clamp, range } from "./numbers.js";

const SPARE_ROWS = 6;

/**
 * @typedef {object} ListboxOptions
 * @property {number} rowHeight
 * @property {(index: number) => HTMLElement} createRow
 * @property {(index: number) => void} onChoose
 * @property {(index: number) => void} [onPoint] Gets -1 when the pointer leaves.
 * @property {() => void} [onActivate] After a click or Enter.
 * @property {() => void} [onNearEnd]
 */

/**
 * Where a key moves to in a list, or undefined if it is no such key.
 * @param {KeyboardEvent} event
 * @param {number} index -1 if nothing is chosen.
 * @param {number} count
 * @param {number} [pageSize] Without it, the page keys are left to scroll.
 */
export function indexAfterKey(event, index, count, pageSize) {
  const step = {
    ArrowUp: -1, ArrowDown: 1, Home: -count, End: count,
    PageUp: pageSize && -pageSize, PageDown: pageSize,
  }[event.key];
  if (step === undefined || count === 0 || event.altKey || event.metaKey) {
    return undefined;
  }
  event.preventDefault();
  return clamp(index + step, 0, count - 1);
}

/** A long list, with rows of one height, for mouse, touch and keyboard. */
export class Listbox {
  #element;
  #options;
  #rows = new Layer((index) => this.#createRow(index));
  #count = 0;
  #selected = -1;
  /** @type {(index: number) => boolean} */
  #isRelated = () => false;

  /**
   * @param {HTMLElement} element
   * @param {ListboxOptions} options
   */
  constructor(element, options) {
    this.#element = element;
    this.#options = options;
    this.#rows.element.setAttribute("role", "none");
    element.append(this.#rows.element);
    element.addEventListener("scroll", () => this.#draw());
    element.addEventListener("keydown", (event) => this.#onKey(event));
    element.addEventListener("click", (event) => this.#onClick(event));
    element.addEventListener("pointermove", (event) => options.onPoint?.(this.#indexOf(event)));
    element.addEventListener("pointerleave", () => options.onPoint?.(-1));
    new ResizeObserver(() => this.#draw()).observe(element);
  }

  /**
   * Draws all rows anew.
   * @param {number} count
   * @param {number} addedAbove What the user has scrolled to stays where it is.
   */
  reset(count, addedAbove = 0) {
    const { rowHeight } = this.#options;
    this.#count = count;
    this.#rows.clear();
    this.#rows.element.style.height = `${count * rowHeight}px`;
    if (this.#element.scrollTop > 0) {
      this.#element.scrollTop += addedAbove * rowHeight;
    }
    this.#draw();
  }

  /**
   * @param {number} selected -1 for none.
   * @param {(index: number) => boolean} isRelated
   */
  mark(selected, isRelated = () => false) {
    this.#selected = selected;
    this.#isRelated = isRelated;
    this.#draw();
  }

  /** @param {number} index */
  reveal(index) {
    const { rowHeight } = this.#options;
    const margin = Math.floor(this.#pageSize() / 6) * rowHeight;
    const top = index * rowHeight;
    const least = top + rowHeight + margin - this.#element.clientHeight;
    this.#element.scrollTop = clamp(this.#element.scrollTop, least, top - margin);
    this.#draw();
  }

  #pageSize() {
    return Math.max(1, Math.floor(this.#element.clientHeight / this.#options.rowHeight));
  }

  /** @param {number} index */
  #createRow(index) {
    const row = this.#options.createRow(index);
    row.id = `${this.#element.id}-${index}`;
    row.setAttribute("role", "option");
    row.setAttribute("aria-posinset", String(index + 1));
    row.setAttribute("aria-setsize", String(this.#count));
    row.style.top = `${index * this.#options.rowHeight}px`;
    row.style.height = `${this.#options.rowHeight}px`;
    return row;
  }

  #draw() {
    const { rowHeight, onNearEnd } = this.#options;
    const first = Math.floor(this.#element.scrollTop / rowHeight);
    const last = Math.min(first + this.#pageSize() + SPARE_ROWS, this.#count - 1);
    this.#rows.show(range(Math.max(0, first - SPARE_ROWS), last));
    for (const [index, row] of this.#rows.shown) {
      row.setAttribute("aria-selected", String(index === this.#selected));
      row.classList.toggle("related", this.#isRelated(index));
    }
    setAttribute(this.#element, "aria-activedescendant", this.#rows.shown.get(this.#selected)?.id);
    if (last === this.#count - 1) {
      onNearEnd?.();
    }
  }

  /** @param {Event} event */
  #indexOf({ target }) {
    const row = target instanceof Element ? target.closest("[role=option]") : null;
    return Number(row?.getAttribute("aria-posinset") ?? 0) - 1;
  }

  /** @param {MouseEvent} event */
  #onClick(event) {
    const index = this.#indexOf(event);
    if (index >= 0) {
      this.#options.onChoose(index);
      this.#options.onActivate?.();
    }
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const index = indexAfterKey(event, this.#selected, this.#count, this.#pageSize());
    if (index !== undefined) {
      this.#options.onChoose(index);
      this.reveal(index);
    } else if (event.key === "Enter") {
      this.#options.onActivate?.();
    }
  }
}
