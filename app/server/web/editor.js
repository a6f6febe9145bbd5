// A text area with line numbers, of which one can be marked as wrong.

import { byId, make } from "./dom.js";
import { range } from "./numbers.js";

const LINE_HEIGHT = 19;

export class Editor {
  field = byId("editor", HTMLTextAreaElement);
  #lineCount = 1;
  #wrong = { line: 0, column: 1 };

  constructor() {
    this.field.addEventListener("input", () => this.#countLines());
    this.field.addEventListener("scroll", () => this.#drawGutter());
    new ResizeObserver(() => this.#drawGutter()).observe(this.field);
  }

  get text() {
    return this.field.value;
  }

  /**
   * Where the browser allows it, Undo brings the old text back.
   * @param {string} text
   */
  replace(text) {
    const focused = document.activeElement;
    this.field.select();
    this.field.focus();
    const isShort = text.length + this.text.length < 20_000; // Typing long text in is very slow.
    if (!isShort || document.activeElement !== this.field ||
        !document.execCommand("insertText", false, text)) {
      this.field.value = text;
    }
    this.field.setSelectionRange(0, 0);
    this.field.scrollTo(0, 0);
    this.field.blur();
    if (focused instanceof HTMLElement) {
      focused.focus();
    }
    this.#countLines();
  }

  /**
   * @param {number} line Counts from 1; 0 marks none.
   * @param {number} column
   */
  markWrong(line, column = 1) {
    this.#wrong = { line, column };
    this.#drawGutter();
  }

  goToWrong() {
    const { line, column } = this.#wrong;
    const lines = this.text.split("\n", line);
    const before = [...lines.pop() ?? ""].slice(0, column - 1).join("");
    const offset = lines.reduce((sum, text) => sum + text.length + 1, before.length);
    this.field.focus();
    this.field.setSelectionRange(offset, offset);
    this.field.scrollTop = line * LINE_HEIGHT - this.field.clientHeight / 2;
  }

  #countLines() {
    this.#lineCount = this.text.split("\n").length;
    this.#drawGutter();
  }

  #drawGutter() {
    const { scrollTop, clientHeight } = this.field;
    const above = Math.floor(scrollTop / LINE_HEIGHT);
    const last = Math.min(above + Math.ceil(clientHeight / LINE_HEIGHT) + 1, this.#lineCount);
    const gutter = byId("gutter");
    gutter.style.translate = `0 ${above * LINE_HEIGHT - scrollTop}px`;
    gutter.replaceChildren(...range(above + 1, last).map((line) =>
      make("div", { class: line === this.#wrong.line ? "wrong" : undefined }, String(line))));
  }
}
