// Joins the paper and the listing: pointing at either shows the other. A click or a key makes the
// choice stay.

import { describePrint, detailOf, notationOf } from "./detail.js";
import { announce, byId, make, onClick } from "./dom.js";
import { overlap } from "./job.js";
import { Listbox, indexAfterKey } from "./listbox.js";
import { counted } from "./numbers.js";

/** @typedef {import("./job.js").Job} Job */
/** @typedef {import("./job.js").Focus} Focus */

const ROW_HEIGHT = 22;
const HINT =
  "Point at the paper to see the commands that drew it, or at a command to see its dots.";

/**
 * @param {Job} job
 * @param {number} index
 */
function createRow(job, index) {
  const command = job.commands[index];
  const [gravest] = job.diagnosticsOf(index);
  const tone = { "data-tone": gravest?.severity };
  const row = make("div", { class: "command", ...tone },
    make("span", { class: "offset" }, String(command.offset)),
    make("span", { class: "notation clipped" }, ...notationOf(command)),
    make("span", { class: "meaning clipped" }, command.meaning === "Text" ? "" : command.meaning));
  if (gravest !== undefined) {
    const label = `${gravest.severity}: ${gravest.message}`;
    row.append(make("span", { class: "sign", ...tone, role: "img", "aria-label": label }));
  }
  row.classList.toggle("skipped", command.status !== "ok");
  return row;
}

/**
 * @param {Focus | undefined} one
 * @param {Focus | undefined} other
 */
function isSame(one, other) {
  return one?.span === other?.span;
}

export class Inspector {
  #paper;
  /** @type {Job | undefined} */
  #job;
  /** @type {Focus | undefined} */
  #chosen;
  /** @type {Focus | undefined} */
  #pointed;
  #listing = new Listbox(byId("commands"), {
    rowHeight: ROW_HEIGHT,
    createRow: (index) => createRow(/** @type {Job} */ (this.#job), index),
    onChoose: (index) => this.#chooseCommand(index),
    onPoint: (index) => this.#pointAtCommand(index),
  });

  /** @param {import("./paper.js").Paper} paper */
  constructor(paper) {
    this.#paper = paper;
    const desk = paper.element;
    desk.addEventListener("pointermove", (event) => this.#pointAtPaper(this.#focusUnder(event)));
    desk.addEventListener("pointerleave", () => this.#pointAtPaper(undefined));
    desk.addEventListener("click", (event) => this.#choose(this.#focusUnder(event)));
    desk.addEventListener("keydown", (event) => this.#stepOnPaper(event));
    this.show(undefined);
  }

  /** Whether the user is studying something, and should not have it taken away. */
  get isInUse() {
    return this.#chosen !== undefined;
  }

  /** @param {Job | undefined} job */
  show(job) {
    this.#job = job;
    this.#chosen = this.#pointed = undefined;
    byId("command-count").textContent = job ? counted(job.bytes.length, "byte") : "";
    byId("diagnostics").replaceChildren(
      ...(job?.diagnostics ?? []).map((diagnostic) => this.#createDiagnostic(diagnostic)));
    this.#listing.reset(job?.commands.length ?? 0);
    this.#draw();
  }

  letGo() {
    this.#choose(undefined);
  }

  /** @param {Diagnostic} diagnostic */
  #createDiagnostic({ severity, message, offset }) {
    const tone = { "data-tone": severity };
    const button = make("button", tone,
      make("span", { class: "sign", ...tone, role: "img", "aria-label": severity }),
      make("span", {}, message));
    onClick(button, () => this.#chooseCommand(this.#job?.commandAt(offset) ?? -1));
    return make("li", {}, button);
  }

  /** @param {MouseEvent} event */
  #focusUnder(event) {
    const job = this.#job;
    const dot = this.#paper.dotUnder(event);
    if (job === undefined || dot === undefined) {
      return undefined;
    }
    const pin = event.target instanceof HTMLElement ? event.target.dataset.index : undefined;
    if (pin !== undefined && job.commands.length > 0) {
      return job.focusOnCommand(job.commandAt(job.diagnostics[Number(pin)].offset));
    }
    if (event.target instanceof Element && event.target.closest(".ending") !== null) {
      return job.focusOnCut(dot.sheet);
    }
    const print = job.printAt(dot.sheet, dot.x, dot.y);
    return print && job.focusOnPrint(print);
  }

  /** @param {Focus | undefined} focus */
  #pointAtPaper(focus) {
    if (!isSame(focus, this.#pointed)) {
      this.#pointed = focus;
      this.#draw();
      this.#revealCommand();
    }
  }

  /** @param {number} index */
  #pointAtCommand(index) {
    if (this.#job?.commands[index] !== this.#pointed?.span) {
      this.#pointed = index >= 0 ? this.#job?.focusOnCommand(index) : undefined;
      this.#draw();
      this.#paper.reveal();
    }
  }

  /** @param {Focus | undefined} focus */
  #choose(focus) {
    this.#chosen = focus;
    this.#pointed = undefined;
    this.#draw();
    this.#revealCommand();
  }

  /** @param {number} index */
  #chooseCommand(index) {
    this.#choose(index >= 0 ? this.#job?.focusOnCommand(index) : undefined);
    this.#paper.reveal();
  }

  /** @param {KeyboardEvent} event */
  #stepOnPaper(event) {
    const prints = this.#job?.prints ?? [];
    const current = this.#chosen ? prints.indexOf(this.#chosen.prints[0]) : -1;
    const index = indexAfterKey(event, current, prints.length);
    if (index !== undefined) {
      this.#choose(this.#job?.focusOnPrint(prints[index]));
      this.#paper.reveal();
      announce(describePrint(prints[index]));
    }
  }

  #revealCommand() {
    const command = (this.#pointed ?? this.#chosen)?.command ?? -1;
    if (command >= 0) {
      this.#listing.reveal(command);
    }
  }

  #draw() {
    const job = this.#job;
    const focus = this.#pointed ?? this.#chosen;
    const detail = byId("detail");
    if (detail.contains(document.activeElement)) {
      detail.focus(); // The link that has the focus is about to go.
    }
    detail.scrollTop = 0;
    if (job === undefined || focus === undefined) {
      this.#listing.mark(-1);
      this.#paper.highlight([], "");
      detail.replaceChildren(make("p", { class: "hint" }, HINT));
      return;
    }
    const related = job.relatedBytes(focus);
    this.#listing.mark(focus.command, (index) => overlap(job.commands[index], related));
    this.#highlight(job, focus);
    detail.replaceChildren(...detailOf(job, focus, (index) => this.#chooseCommand(index)));
  }

  /**
   * @param {Job} job
   * @param {Focus} focus
   */
  #highlight(job, { prints, command, span }) {
    if (prints.length > 0) {
      this.#paper.highlight(prints, "drawn");
      return;
    }
    const governed = job.printsGovernedBy(command);
    this.#paper.highlight(governed.length > 0 ? governed : [job.placeOf(span.offset)], "governed");
  }
}
