// The printer's panel: its parts and faults, its status bytes, its drawer and its beeper.

import { request } from "./api.js";
import { byId, make, messageOf, onClick, setText, toast } from "./dom.js";
import { counted, hex } from "./numbers.js";

const EFFECT_MS = 2500;

/**
 * Each state with its tone; the first is the normal one.
 * @type {{name: PartName, title: string, states: Record<string, string | undefined>}[]}
 */
const PARTS = [
  { name: "paper", title: "Paper", states: { ok: undefined, low: "warning", out: "error" } },
  { name: "cover", title: "Cover", states: { closed: undefined, open: "error" } },
  { name: "cutter", title: "Cutter", states: { ok: undefined, jammed: "error" } },
  { name: "head", title: "Head", states: { ok: undefined, hot: "error" } },
  { name: "drawer", title: "Drawer", states: { closed: undefined, open: "warning" } },
];

/**
 * For each status byte, what it tells of, and what its bits mean when they are set.
 * @type {Record<"realtime" | "automatic", [string, Record<number, string>][]>}
 */
const STATUS_BITS = {
  realtime: [
    ["Printer", { 0x08: "offline", 0x40: "feed button down" }],
    ["Offline cause", { 0x04: "cover open", 0x08: "feeding", 0x20: "paper end", 0x40: "error" }],
    ["Error cause", { 0x08: "cutter", 0x20: "unrecoverable", 0x40: "recovers by itself" }],
    ["Paper", { 0x0c: "near its end", 0x60: "out" }],
  ],
  automatic: [
    ["Printer", { 0x08: "offline", 0x20: "cover open", 0x40: "feeding" }],
    ["Errors", { 0x02: "feed button down", 0x08: "cutter", 0x20: "unrecoverable",
      0x40: "recovers by itself" }],
    ["Paper", { 0x03: "near its end", 0x0c: "out" }],
    ["Reserved", {}],
  ],
};

/**
 * @param {keyof STATUS_BITS} kind
 * @param {PrinterState} state
 */
function showStatusBytes(kind, state) {
  const digits = state.status[kind];
  byId(kind).replaceChildren(...STATUS_BITS[kind].flatMap(([subject, bits], index) => {
    const byte = parseInt(digits.slice(2 * index, 2 * index + 2), 16);
    const raised = Object.entries(bits)
      .filter(([mask]) => byte & Number(mask)).map(([, words]) => words);
    if (index === 0 && state.drawer === "open") {
      raised.push("drawer open"); // Its bit is clear, not set.
    }
    const title = `${subject}: ${raised.join(", ") || "normal"}`;
    const look = raised.length > 0 ? "raised" : undefined;
    return [make("span", { title, class: look }, hex(byte)), " "];
  }));
}

/**
 * Why a printer is offline, in two words.
 * @param {PrinterState} state
 */
export function troubleOf(state) {
  const part = PARTS.find(({ name, states }) => states[state[name]] === "error");
  return part ? `${part.title} ${state[part.name]}` : "Offline";
}

/**
 * An online printer's bytes wait too briefly to be read about.
 * @param {PrinterState} state
 */
export function waitingWords({ online, waiting_bytes }) {
  return online || waiting_bytes === 0 ? "" : `${counted(waiting_bytes, "byte")} waiting`;
}

/** A lamp in the header, which stays lit long enough to be noticed. */
class Effect {
  #element;
  #timer = 0;
  #lasting = "";

  /** @param {string} id */
  constructor(id) {
    this.#element = byId(id);
  }

  /** @param {string} words */
  fire(words) {
    this.#show(words);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = 0;
      this.#show(this.#lasting);
    }, EFFECT_MS);
  }

  /** @param {string} words What to show when nothing has just fired. */
  hold(words) {
    this.#lasting = words;
    if (this.#timer === 0) {
      this.#show(words);
    }
  }

  /** @param {string} words */
  #show(words) {
    this.#element.classList.toggle("firing", words !== "");
    setText(/** @type {Element} */ (this.#element.lastElementChild), words);
  }
}

export class Panel {
  drawer = new Effect("drawer-effect");
  beeper = new Effect("beeper-effect");
  /** @type {PrinterState | undefined} */
  state;
  #cardDialog = byId("card-dialog", HTMLDialogElement);

  constructor() {
    byId("parts").append(...PARTS.map((part) => this.#createPart(part)));
    onClick(byId("feed"), async () => {
      await request("POST", "printer/feed");
      toast("Pressed. Paper that it fed starts the next receipt.");
    });
    onClick(byId("swipe"), () => this.#askForCard());
    onClick(byId("card-cancel"), () => this.#cardDialog.close());
    byId("card-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#swipe();
    });
  }

  /** @param {PrinterState} state */
  show(state) {
    this.state = state;
    for (const input of byId("parts").querySelectorAll("input")) {
      input.checked = state[/** @type {PartName} */ (input.name)] === input.value;
    }
    const roll = state.roll_left_mm === null ? "" : ` · ${state.roll_left_mm} mm left`;
    byId("printer-model").textContent = state.profile + roll;
    setText(byId("online"), state.online ? "Online" : "Offline");
    byId("online").dataset.tone = state.online ? "good" : "error";
    setText(byId("waiting"), waitingWords(state) && `${troubleOf(state)}: ${waitingWords(state)}`);
    document.body.classList.toggle("offline", !state.online);
    byId("swipe").setAttribute("aria-disabled", String(!state.card_reader));
    byId("printer-note").textContent = state.fault;
    byId("printer-note").hidden = state.fault === null;
    showStatusBytes("realtime", state);
    showStatusBytes("automatic", state);
    this.drawer.hold(state.drawer === "open" ? "Drawer open" : "");
  }

  /** @param {PARTS[number]} part */
  #createPart({ name, title, states }) {
    const choices = Object.entries(states).map(([value, tone]) => {
      const input = make("input", { type: "radio", name, value });
      input.addEventListener("change", () => this.#change(name, value));
      return make("label", { "data-tone": tone }, input, value);
    });
    return make("div", { class: "part", role: "radiogroup", "aria-label": title },
      make("span", { class: "legend", "aria-hidden": "true" }, title),
      make("div", { class: "switch" }, ...choices));
  }

  /**
   * The new state comes back as an event, in order with all other changes.
   * @param {PartName} name
   * @param {string} value
   */
  async #change(name, value) {
    try {
      await request("PATCH", "printer", {}, JSON.stringify({ [name]: value }));
    } catch (error) {
      toast(messageOf(error));
      if (this.state !== undefined) {
        this.show(this.state);
      }
    }
  }

  #askForCard() {
    if (this.state?.card_reader) {
      byId("card-error").textContent = "";
      this.#cardDialog.showModal();
    } else {
      toast("This model has no card reader. Start the server with one that has: -p lk-p30");
    }
  }

  async #swipe() {
    const tracks = Object.fromEntries(new FormData(byId("card-form", HTMLFormElement)));
    try {
      await request("POST", "printer/card", {}, JSON.stringify(tracks));
      this.#cardDialog.close();
      toast("The card was read.");
    } catch (error) {
      byId("card-error").textContent = messageOf(error);
    }
  }
}
