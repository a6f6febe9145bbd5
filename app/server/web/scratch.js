// The scratch pad renders what is typed, pasted or dropped, without touching the printer.

import { coalesced, hasStatus, request } from "./api.js";
import { byId, kept, make, messageOf, onClick, toast } from "./dom.js";
import { Editor } from "./editor.js";
import { inspect, loadJob } from "./job.js";
import { counted } from "./numbers.js";
import { SAMPLE } from "./sample.js";

/** A longer job makes a text area slow, so it is listed only on request. */
const MOST_BYTES_TO_LIST = 200_000;
const PLACEHOLDER =
  "Type a listing, paste a job as hex, base64, a dump or a string from your code, or drop a file.";

/**
 * The text of a file, or undefined if an editor would damage it.
 * @param {Blob} file
 */
async function textOf(file) {
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(await file.arrayBuffer());
    return /[^\P{Cc}\t\n\r]/u.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

/**
 * Keeps the choice if it is still on offer.
 * @param {HTMLSelectElement} select
 * @param {string[][]} choices Each is a value and its label.
 */
function offer(select, choices) {
  const chosen = select.value;
  select.replaceChildren(...choices.map(([value, label]) => make("option", { value }, label)));
  select.selectedIndex = Math.max(0, choices.findIndex(([value]) => value === chosen));
}

export class Scratch {
  #viewer;
  #printerFor;
  #editor = new Editor();
  #profile = byId("profile", HTMLSelectElement);
  #form = byId("input-form", HTMLSelectElement);
  #flush = byId("flush", HTMLInputElement);
  #isActive = false;
  #isShown = false;
  /** A job that is not in the editor, until something is typed. @type {File | undefined} */
  #file;

  /**
   * @param {import("./viewer.js").Viewer} viewer
   * @param {(profile: string) => string | undefined} printerFor Which printer is of this model.
   */
  constructor(viewer, printerFor = () => undefined) {
    this.#viewer = viewer;
    this.#printerFor = printerFor;
    this.#setText(kept.get("draft") ?? SAMPLE);
    const { field } = this.#editor;
    field.addEventListener("input", () => this.#onEdit());
    field.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (key === "Enter" && (ctrlKey || metaKey)) {
        byId("print").click();
      }
    });
    for (const control of [this.#profile, this.#form, this.#flush]) {
      control.addEventListener("change", () => this.render());
    }
    onClick(byId("go-to-error"), () => this.#editor.goToWrong());
    onClick(byId("to-listing"), () => this.#list(this.#body(), this.#query()));
    onClick(byId("print"), () => this.#print());
  }

  /** @param {ServerFacts} server */
  offerChoices({ profiles, inputs }) {
    offer(this.#profile, [["", "This printer"],
      ...profiles.map(({ name, title }) => [name, `${name}: ${title}`])]);
    offer(this.#form, [["", "auto"], ...inputs.map((name) => [name, name])]);
    this.render();
  }

  /** @param {boolean} isActive Whether the viewer is the scratch pad's to use. */
  setActive(isActive) {
    this.#isActive = isActive;
    this.#isShown = false;
    this.render();
  }

  /** @param {string} text A job in any form. */
  openText(text) {
    this.#form.value = "";
    this.#setText(text);
    this.#onEdit();
  }

  /**
   * Text forms open as they are, mistakes included. Raw bytes open as a listing.
   * @param {File} file
   * @param {{input?: string, profile?: string}} choices
   */
  async openFile(file, { input = "", profile = this.#profile.value } = {}) {
    this.#form.value = input || (/\.listing$/i.test(file.name) ? "listing" : "");
    this.#profile.value = profile;
    this.#isShown = false;
    this.#setText("");
    this.#file = file;
    this.#editor.field.placeholder = `${file.name} is open. “To listing” makes it editable.`;
    if (file.size <= MOST_BYTES_TO_LIST) {
      await this.#makeEditable(file);
    }
    await this.render();
  }

  render = coalesced(async (isOutdated) => {
    if (!this.#isActive) {
      return;
    }
    const [body, query] = [this.#body(), this.#query()];
    if (body === "") {
      this.#showOutcome("", "");
      this.#viewer.showMessage("The job's paper appears here as you type.");
      return;
    }
    try {
      this.#show(await loadJob({
        followsOthers: false,
        fetch: (format) => request("POST", "render", { ...query, format }, body),
        inspect: () => inspect(query, body),
      }));
    } catch (error) {
      if (this.#isActive && !isOutdated()) {
        this.#showFailure(error);
      }
    }
  });

  #body() {
    return this.#file ?? this.#editor.text;
  }

  #query() {
    return { input: this.#form.value, profile: this.#profile.value, flush: this.#flush.checked };
  }

  /** @param {string} text */
  #setText(text) {
    this.#editor.replace(text);
    this.#editor.field.placeholder = PLACEHOLDER;
  }

  #onEdit() {
    if (this.#file !== undefined && this.#form.value === "raw") {
      this.#form.value = ""; // That was true of the file, not of what replaces it.
    }
    this.#file = undefined;
    this.#editor.field.placeholder = PLACEHOLDER;
    kept.set("draft", this.#editor.text);
    this.render();
  }

  /** @param {File} file */
  async #makeEditable(file) {
    const query = this.#query();
    const isRaw = await inspect(query, file).then(({ form }) => form === null, () => false);
    const text = isRaw ? undefined : await textOf(file);
    if (text === undefined) {
      // Rendering reports a file that cannot be read.
      await this.#list(file, query).catch(() => undefined);
    } else if (this.#file === file) {
      this.#setText(text);
      this.#onEdit();
    }
  }

  /**
   * @param {File | string} body
   * @param {import("./api.js").Query} query
   */
  async #list(body, query) {
    const listing = await (await request("POST", "listing", query, body)).text();
    if (body === this.#body()) {
      this.openText(listing);
    }
  }

  async #print() {
    const profile = this.#profile.value;
    const printer = profile === "" ? undefined : this.#printerFor(profile);
    if (profile !== "" && printer === undefined) {
      toast(`Nothing printed: no printer here is a ${profile}. Choose “This printer”, or start ` +
        `the server with --printer NAME=${profile}.`);
      return;
    }
    const query = { ...this.#query(), profile: undefined };
    const response = await request("POST", "print", query, this.#body(), printer);
    const { length } = /** @type {ReceiptPage} */ (await response.json()).receipts;
    toast(response.status === 202 ? "The job waits for the printer."
      : `Printed ${counted(length, "receipt")}${printer === undefined ? "" : ` on ${printer}`}.`);
  }

  /** @param {import("./job.js").Job} job */
  #show(job) {
    if (this.#isActive) {
      this.#showOutcome(`Read as ${job.form ?? "raw bytes"}`, "");
      this.#viewer.show({
        job, title: "Preview", fileName: "scratch", facts: [], keepPlace: this.#isShown,
      });
      this.#isShown = true;
    }
  }

  /** @param {unknown} error */
  #showFailure(error) {
    this.#showOutcome("", messageOf(error));
    if (this.#isShown && !hasStatus(error, 0)) {
      this.#viewer.markStale();
    } else {
      this.#viewer.showMessage("There is no paper until the job can be read.");
    }
  }

  /**
   * @param {string} status
   * @param {string} problem
   */
  #showOutcome(status, problem) {
    const [, line = "0", column = "1"] = /^Line (\d+)(?:, column (\d+))?/.exec(problem) ?? [];
    byId("scratch-status").textContent = byId("scratch-status").title = status;
    byId("scratch-error").hidden = problem === "";
    byId("scratch-message").textContent = problem;
    byId("go-to-error").textContent = `Go to line ${line}`;
    byId("go-to-error").hidden = line === "0" || this.#file !== undefined;
    this.#editor.field.setAttribute("aria-invalid", String(problem !== ""));
    this.#editor.markWrong(Number(line), Number(column));
  }
}
