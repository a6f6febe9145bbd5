// The server's printers side by side: each one's state, and its newest paper.

import { coalesced, listReceipts, pictureUrl } from "./api.js";
import { byId, make, onClick, setText } from "./dom.js";
import { counted } from "./numbers.js";
import { troubleOf, waitingWords } from "./panel.js";
import { addressOf } from "./place.js";

const SHOWN_RECEIPTS = 3;
/** Between updates, so that a flood of receipts leaves time for the user. */
const REST_MS = 250;

class Stand {
  /** @type {PrinterState | undefined} */
  state;
  facts;
  element;
  #head;
  #lamp = make("span", { class: "online" });
  #waiting = make("span", { class: "waiting clipped" });
  #badge = make("span", { class: "badge", "data-tone": "good", hidden: "" });
  #papers = make("div", { class: "papers" });
  #unseen = 0;
  /** @type {Map<string, HTMLElement>} */
  #slips = new Map();

  /**
   * @param {PrinterFacts} facts
   * @param {() => void} onChoose
   */
  constructor(facts, onChoose) {
    this.facts = facts;
    this.#head = onClick(make("button", { class: "head" },
      make("span", {}, make("strong", { class: "clipped" }, facts.name), this.#badge,
        make("span", { class: "muted clipped where" }, `${facts.profile} · port ${facts.port}`)),
      make("span", {}, this.#lamp, this.#waiting)), onChoose);
    this.element = make("div", { class: "stand", "data-printer": facts.name },
      this.#head, this.#papers);
  }

  /** @param {PrinterState} state */
  show(state) {
    this.state = state;
    this.#lamp.dataset.tone = state.online ? "good" : "error";
    setText(this.#lamp, state.online ? "Online" : troubleOf(state));
    setText(this.#waiting, waitingWords(state));
  }

  /** @param {boolean} isChosen */
  mark(isChosen) {
    this.#head.setAttribute("aria-current", String(isChosen));
    this.#setUnseen(isChosen ? 0 : this.#unseen);
  }

  noteReceipt() {
    const isWatched = this.#head.getAttribute("aria-current") === "true" || this.#isShown();
    this.#setUnseen(isWatched ? 0 : this.#unseen + 1);
    this.update();
  }

  update = coalesced(async () => {
    if (!this.#isShown()) {
      return;
    }
    this.#setUnseen(0);
    // Without an answer, the next connection updates it.
    const page = await listReceipts({ order: "newest", limit: SHOWN_RECEIPTS }, this.facts.name)
      .catch(() => undefined);
    if (page !== undefined) {
      this.#slips = new Map(page.receipts.map((summary) => {
        const url = pictureUrl(summary, this.facts.name);
        return [url, this.#slips.get(url) ?? this.#createSlip(summary, url)];
      }));
      this.#papers.replaceChildren(...(this.#slips.size > 0
        ? this.#slips.values() : [make("p", { class: "hint" }, "No receipts yet.")]));
    }
    await new Promise((resolve) => setTimeout(resolve, REST_MS));
  });

  #isShown() {
    return document.body.dataset.view === "shop";
  }

  /** @param {number} count */
  #setUnseen(count) {
    this.#unseen = count;
    this.#badge.textContent = `${count} new`;
    this.#badge.title = counted(count, "new receipt");
    this.#badge.hidden = count === 0;
  }

  /**
   * @param {Summary} summary
   * @param {string} src
   */
  #createSlip({ id, width, height, lines }, src) {
    const href = addressOf({ view: "receipts", printer: this.facts.name, receipt: id });
    const alt = `Receipt ${id}: ${lines.join(", ")}`;
    const slip = make("a", { href },
      make("img", { src, alt, width: String(width), height: String(height) }));
    slip.style.setProperty("--dots", String(width));
    return slip;
  }
}

export class Shop {
  /** By name, the main one first. @type {Map<string, Stand>} */
  stands = new Map();
  #onChoose;

  /** @param {(name: string) => void} onChoose */
  constructor(onChoose) {
    this.#onChoose = onChoose;
  }

  /** @param {PrinterFacts[]} printers */
  open(printers) {
    this.stands = new Map(printers.map(
      (facts) => [facts.name, new Stand(facts, () => this.#onChoose(facts.name))]));
    byId("shop").replaceChildren(...[...this.stands.values()].map(({ element }) => element));
    byId("shop").hidden = byId("view-shop").hidden = printers.length < 2;
  }

  /** @param {string | undefined} chosen */
  mark(chosen) {
    for (const [name, stand] of this.stands) {
      stand.mark(name === chosen);
      stand.update();
    }
  }
}
