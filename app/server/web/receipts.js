// The list of printed receipts. While its newest is the chosen one, it follows the printer.

import { coalesced, pictureUrl, request } from "./api.js";
import { announce, byId, make, messageOf, onClick, toast } from "./dom.js";
import { History, isSame } from "./history.js";
import { inspect, loadJob } from "./job.js";
import { Listbox } from "./listbox.js";
import { counted } from "./numbers.js";
import { showReplies } from "./replies.js";

const ROW_HEIGHT = 58;
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });
const CALENDAR = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });

/** @param {Summary} summary */
function whenPrinted({ time }) {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return (isToday ? CLOCK : CALENDAR).format(date);
}

/** @param {Summary} summary */
function badgeOf({ diagnostics: { errors, warnings }, reply_differences = 0 }) {
  if (errors + warnings === 0 && reply_differences > 0) {
    return make("span", { class: "badge", "data-tone": "warning" }, "replies differ");
  }
  const [count, tone] = errors > 0 ? [errors, "error"] : [warnings, "warning"];
  return count > 0 ? make("span", { class: "badge", "data-tone": tone }, counted(count, tone)) : "";
}

/** Rows are made again and again, and their pictures are fetched once. */
const thumbnails = /** @type {WeakMap<Summary, HTMLElement>} */ (new WeakMap());

/** @param {Summary} summary */
function thumbnailOf(summary) {
  const picture = thumbnails.get(summary) ?? make("img", { src: pictureUrl(summary), alt: "" });
  thumbnails.set(summary, picture);
  return picture;
}

/** @param {Summary} summary */
function createRow(summary) {
  const words = summary.lines.filter((line) => !/^\[.*\]$/.test(line) && /[\p{L}\d]/u.test(line));
  const [title = "Blank paper", ...rest] = words.length > 0 ? words : summary.lines;
  const isPicture = words.length === 0 && summary.lines.some((line) => line !== "[cut]");
  return make("div", { class: "receipt" }, isPicture ? thumbnailOf(summary) : "",
    make("div", {}, make("strong", { class: "grow clipped" }, title),
      make("time", { class: "muted", datetime: summary.time }, whenPrinted(summary))),
    make("div", {}, make("span", { class: "muted" }, `#${summary.id}`),
      make("span", { class: "muted grow clipped" }, rest.join(" · ")), badgeOf(summary)));
}

export class Receipts {
  #viewer;
  #profileFor;
  #isActive = false;
  #isLoaded = false;
  #isNew = false;
  #follows = true;
  #unseen = 0;
  /** The id that a link asks for, until it is found. @type {number | undefined} */
  #wanted;
  #onPick;
  /** @type {Summary | undefined} */
  #chosen;
  /** @type {Summary | undefined} */
  #shown;
  history = new History((added) => this.#onChange(added));
  #list;

  /**
   * @param {import("./viewer.js").Viewer} viewer
   * @param {(name: string) => string} profileFor How to ask the server for a receipt's model.
   * @param {() => void} onOpen
   * @param {(id: number | undefined) => void} onPick Gets no id while it follows the printer.
   */
  constructor(viewer, profileFor, onOpen, onPick) {
    this.#onPick = onPick;
    this.#viewer = viewer;
    this.#profileFor = profileFor;
    this.#list = new Listbox(byId("receipt-list"), {
      rowHeight: ROW_HEIGHT,
      createRow: (index) => createRow(this.history.summaries[index]),
      onChoose: (index) => this.#pick(index),
      onActivate: onOpen,
      onNearEnd: () => this.history.loadOlder(),
    });
    const search = byId("search", HTMLInputElement);
    search.addEventListener("input", () => this.history.reload(search.value.trim()));
    onClick(byId("newer"), () => this.#follow());
    onClick(byId("clear"), () => byId("clear-dialog", HTMLDialogElement).showModal());
    onClick(byId("confirm-clear"), () => request("DELETE", "receipts"));
  }

  /** @param {boolean} isActive Whether the viewer is the list's to use. */
  setActive(isActive) {
    this.#isActive = isActive;
    this.#shown = undefined;
    this.#isNew = false;
    showReplies([]);
    this.#setUnseen(this.#unseen);
    this.#showChosen();
  }

  get shownId() {
    return this.#shown?.id;
  }

  /** Starts anew, for another printer. */
  forget() {
    [this.#chosen, this.#isLoaded, this.#unseen] = [undefined, false, 0];
    this.#list.reset(0);
    this.history.forget();
  }

  /** @param {number | undefined} id Without one, it follows the printer. */
  open(id) {
    this.#wanted = id;
    if (this.#isLoaded && id === undefined) {
      this.#choose(0);
    } else if (this.#isLoaded) {
      this.history.update();
    }
  }

  /** @param {number} index */
  #pick(index) {
    this.#wanted = undefined;
    this.#choose(index);
    this.#onPick(this.#follows ? undefined : this.#chosen?.id);
  }

  #findWanted() {
    const { summaries, hasMore } = this.history;
    const index = summaries.findIndex(({ id }) => id === this.#wanted);
    if (index >= 0) {
      this.#choose(index);
      this.#list.reveal(index);
      this.#follows = false;
    } else if (hasMore) {
      this.history.loadOlder();
      return;
    } else {
      toast(`There is no receipt ${this.#wanted} here.`);
    }
    this.#wanted = undefined;
  }

  #follow() {
    this.#pick(0);
    this.#list.reveal(0);
    byId("paper").focus();
  }

  /** @param {number} count How many have been printed while the user looked at an older one. */
  #setUnseen(count) {
    this.#unseen = count;
    byId("newer").textContent = counted(count, "new receipt");
    byId("newer").hidden = count === 0 || !this.#isActive;
  }

  /** @param {number} index */
  #choose(index) {
    this.#chosen = this.history.summaries[index];
    this.#follows = index === 0;
    this.#list.mark(this.#chosen ? index : -1);
    this.#setUnseen(Math.min(this.#unseen, index));
    this.#showChosen();
  }

  /** @param {number} added */
  #onChange(added) {
    const { summaries } = this.history;
    const index = summaries.findIndex((summary) => isSame(summary, this.#chosen));
    const isStudied = this.#isActive && this.#viewer.inspector.isInUse;
    const moves = index < 0 || (this.#follows && !isStudied);
    this.#isLoaded = true;
    this.#isNew = moves && added > 0;
    this.#unseen += added;
    this.#list.reset(summaries.length, added);
    const wasPinned = !moves && !this.#follows;
    this.#choose(moves ? 0 : index);
    this.#follows &&= !wasPinned;
    if (this.#wanted !== undefined) {
      this.#findWanted();
    }
    this.#showCount();
    if (added > 0) {
      announce(`Receipt ${summaries[0]?.id} printed`);
    }
  }

  #showCount() {
    const { summaries: { length }, hasMore, search } = this.history;
    const count = `${hasMore ? "Over " : ""}${counted(length, "receipt")}${search && " found"}`;
    byId("receipt-count").textContent = length > 0 ? count : "";
    byId("no-receipts").textContent = search ? `No receipt holds “${search}”.` : "No receipts yet.";
    byId("no-receipts").hidden = length > 0;
    byId("receipt-list").hidden = length === 0;
    byId("clear", HTMLButtonElement).disabled = length === 0 && !search;
  }

  #showChosen = coalesced(async () => {
    const summary = this.#chosen;
    if (!this.#isActive || !this.#isLoaded || (summary && isSame(summary, this.#shown))) {
      return;
    }
    this.#shown = undefined;
    showReplies([]);
    if (summary !== undefined) {
      await this.#showReceipt(summary);
    } else if (this.history.search) {
      this.#viewer.showMessage("Nothing matches the search.");
    } else {
      this.#viewer.showWelcome();
    }
  });

  /** @param {Summary} summary */
  async #showReceipt(summary) {
    const { id, source, profile, attached } = summary;
    try {
      const job = await loadJob({
        followsOthers: true,
        fetch: (format) => request("GET", `receipts/${id}.${format}`),
        inspect: (bytes) => inspect({ input: "raw", profile: this.#profileFor(profile) }, bytes),
      });
      const { replies } = attached === "replies"
        ? await (await job.source.fetch(attached)).json() : { replies: [] };
      if (this.#isActive) {
        showReplies(replies);
        const [title, fileName] = [`Receipt ${id}`, `receipt-${id}`];
        this.#viewer.show({
          job, title, fileName, facts: [source], attached: attached ?? undefined, isNew: this.#isNew,
        });
        [this.#shown, this.#isNew] = [summary, false];
      }
    } catch (error) {
      if (this.#isActive) {
        this.#viewer.showMessage(`Receipt ${id} cannot be shown. ${messageOf(error)}`);
      }
    }
  }
}
