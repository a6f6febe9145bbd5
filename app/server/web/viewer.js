// The middle of the page: a job's paper with its tools, or a word on why there is none.

import { byId, make, onClick, saveFile } from "./dom.js";
import { Inspector } from "./inspector.js";
import { paperLength } from "./numbers.js";
import { Paper } from "./paper.js";

/** @typedef {import("./job.js").Job} Job */
/**
 * @typedef {object} Showing
 * @property {Job} job
 * @property {string} title
 * @property {string} fileName Without an extension.
 * @property {string[]} facts
 * @property {string} [attached] A format that only this job has.
 * @property {boolean} [keepPlace] It is a new version of what is shown.
 * @property {boolean} [isNew] It has just been printed.
 */

/** @type {Record<string, string | undefined>} */
const FORMAT_TITLES = {
  png: "Picture, one pixel a dot",
  pbm: "Plain bitmap",
  txt: "Transcript",
  json: "Items, events and diagnostics",
  bin: "The job's bytes",
  pdf: "Document at true size",
  svg: "Vector picture",
  xml: "The ePOS document",
  replies: "The real printer's replies",
};

export class Viewer {
  paper = new Paper();
  inspector = new Inspector(this.paper);
  /** @type {Showing | undefined} */
  showing;
  /** @type {HTMLElement | undefined} */
  #attachment;
  #menu = byId("download", HTMLDetailsElement);

  constructor() {
    onClick(byId("zoom-out"), () => this.paper.zoom(-1));
    onClick(byId("zoom-fit"), () => this.paper.zoom(0));
    onClick(byId("zoom-in"), () => this.paper.zoom(1));
    for (const type of ["click", "focusin"]) {
      document.addEventListener(type, (event) => {
        this.#menu.open &&= event.composedPath().includes(this.#menu);
      });
    }
    this.#menu.addEventListener("keydown", ({ key }) => key === "Escape" && this.#closeMenu());
  }

  /** @returns {Record<string, () => void>} What its keys do, for setUpKeys. */
  keys() {
    return {
      "+": () => this.paper.zoom(1),
      "=": () => this.paper.zoom(1),
      "-": () => this.paper.zoom(-1),
      "0": () => this.paper.zoom(0),
      Escape: () => this.inspector.letGo(),
    };
  }

  /** @param {string[]} formats */
  offerFormats(formats) {
    byId("formats").replaceChildren(...formats.map((format) => this.#createDownload(format)),
      this.#attachment ?? "");
  }

  /** @param {string} format */
  #createDownload(format) {
    return onClick(
      make("button", {}, make("code", {}, `.${format}`), " ", FORMAT_TITLES[format] ?? ""),
      () => this.#download(format));
  }

  /** @param {Showing} showing */
  show(showing) {
    const { job, title, facts, keepPlace } = showing;
    const size = `${job.dots.width}×${job.dots.height} dots`;
    this.showing = showing;
    this.#reveal("paper");
    this.#attachment?.remove();
    this.#attachment = showing.attached ? this.#createDownload(showing.attached) : undefined;
    byId("formats").append(this.#attachment ?? "");
    byId("title").textContent = title;
    byId("facts").textContent = byId("facts").title =
      [size, paperLength(job.dots.height, job.dpi), job.profile, ...facts].join(" · ");
    this.paper.show(job, showing);
    if (!keepPlace) {
      byId("commands").scrollTop = 0;
    }
    this.inspector.show(job);
  }

  /** Dims paper that no longer matches what was typed. */
  markStale() {
    this.paper.element.classList.add("stale");
  }

  /** @param {string} message */
  showMessage(message) {
    byId("no-paper").textContent = message;
    this.#showWithoutJob("no-paper");
  }

  showWelcome() {
    this.#showWithoutJob("welcome");
  }

  /** @param {string} id */
  #showWithoutJob(id) {
    this.showing = undefined;
    this.inspector.show(undefined);
    this.#reveal(id);
  }

  /** @param {string} shown */
  #reveal(shown) {
    for (const id of ["paper", "no-paper", "welcome"]) {
      byId(id).hidden = id !== shown;
    }
    byId("toolbar").hidden = shown !== "paper";
    this.paper.element.classList.remove("stale");
  }

  #closeMenu() {
    this.#menu.open = false;
    this.#menu.querySelector("summary")?.focus();
  }

  /** @param {string} format */
  async #download(format) {
    this.#closeMenu();
    if (this.showing !== undefined) {
      const { job, fileName } = this.showing;
      saveFile(await (await job.source.fetch(format)).blob(), `${fileName}.${format}`);
    }
  }
}
