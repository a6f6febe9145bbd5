// Tells all that is known of what the user points at.

import { make, onClick } from "./dom.js";
import { endOf, valueIndexAt } from "./job.js";
import { counted, hex } from "./numbers.js";

/** @typedef {import("./job.js").Job} Job */
/** @typedef {import("./job.js").Focus} Focus */

const MOST_BYTES = 96;
const MOST_PRINTS = 4;
const MOST_CHARACTERS = 200;

/**
 * The notation, with the command's name set apart.
 * @param {Command} command
 */
export function notationOf({ name, notation }) {
  return notation.startsWith(name)
    ? [make("b", {}, name), notation.slice(name.length)]
    : [notation];
}

/** @param {NonNullable<Item["style"]>} style */
function describeStyle({ font, width, height, emphasis, underline, reverse, red }) {
  return [`font ${font}`, width * height > 1 && `size ${width}×${height}`, emphasis && "emphasis",
    underline > 0 && "underline", reverse && "reverse", red && "red"].filter(Boolean).join(", ");
}

/** @param {Item} item */
export function describePrint({ type, text, data, symbology, source, style }) {
  const content = JSON.stringify((text ?? data ?? "").slice(0, MOST_CHARACTERS));
  if (style !== undefined) {
    return `Text ${content} in ${describeStyle(style)}`;
  }
  return type === "image" ? `Image (${source})` : `${symbology} ${content}`;
}

/** @param {Diagnostic} diagnostic */
function findingOf({ severity, code, message, cure, repeats }) {
  const more = repeats > 0 ? `, and ${counted(repeats, "time")} more` : "";
  return make("div", { class: "finding", "data-tone": severity },
    make("code", {}, `${severity}: ${code}${more}`),
    make("p", {}, message), make("p", { class: "muted" }, cure));
}

/**
 * The bytes of the focus stand out from those of the rest of its command.
 * @param {Job} job
 * @param {Focus} focus
 */
function bytesOf(job, { span, command }) {
  const shown = Math.min(span.length, MOST_BYTES);
  const digits = (/** @type {number} */ from, /** @type {number} */ to) =>
    Array.from(job.bytes.subarray(from, to), (byte) => `${hex(byte)} `).join("");
  const start = Math.max(Math.min(job.commands[command].offset, span.offset), span.offset - 8);
  const place = span.length > 1
    ? `Bytes ${span.offset} to ${endOf(span) - 1}` : `Byte ${span.offset}`;
  return [make("h4", {}, place), make("code", { class: "hex" }, digits(start, span.offset),
    make("mark", {}, digits(span.offset, span.offset + shown)),
    shown < span.length ? `and ${counted(span.length - shown, "byte")} more` : "")];
}

/** @param {Item[]} prints */
function printsOf(prints) {
  const lines = prints.slice(0, MOST_PRINTS).map((print) => make("p", {}, describePrint(print),
    make("span", { class: "where" },
      `${print.width}×${print.height} dots at x ${print.x}, y ${print.y}`)));
  const rest = prints.length - lines.length;
  return prints.length === 0 ? []
    : [make("h4", {}, "On the paper"), ...lines, rest > 0 ? `and ${rest} more` : ""];
}

/**
 * Settings that differ from power-on come first, each with a link to the command that made it.
 * @param {Job} job
 * @param {Command} command
 * @param {(command: number) => void} choose
 */
function settingsOf(job, command, choose) {
  const rows = job.settings.map((setting) => {
    const { from, value } = setting.values[valueIndexAt(setting, endOf(command))];
    const isSet = setting.scope !== "none" && from > 0 &&
      (value !== setting.values[0].value || from > command.offset);
    const style = { class: isSet ? "set" : undefined };
    const cells = [make("dt", style, setting.name), make("dd", style, value)];
    if (isSet) {
      const setter = job.commandAt(from - 1);
      const { notation, offset } = job.commands[setter];
      const title = `Set at byte ${offset}`;
      const link = make("button", { class: "link clipped", title }, notation);
      cells.push(make("dd", {}, onClick(link, () => choose(setter))));
    }
    return { isSet, cells };
  });
  rows.sort((one, other) => Number(other.isSet) - Number(one.isSet));
  return [make("h4", {}, "State after this command"),
    make("dl", { class: "settings" }, ...rows.flatMap((row) => row.cells))];
}

/**
 * @param {Job} job
 * @param {Command} command
 */
function caveatOf(job, command) {
  const reset = job.commands.find(({ name }) => name === "ESC @");
  return job.source.followsOthers && (reset === undefined || reset.offset > command.offset)
    ? make("p", { class: "muted" }, "No ESC @ comes before this, so an earlier job may have left " +
      "other settings. These assume a printer that was just switched on.")
    : "";
}

/**
 * @param {Job} job
 * @param {Focus} focus
 * @param {(command: number) => void} choose
 * @returns {(Node | string)[]}
 */
export function detailOf(job, focus, choose) {
  const command = job.commands[focus.command];
  if (command === undefined) {
    return [make("p", {}, "The bytes for this came with an earlier job, and waited for a feed."),
      ...printsOf(focus.prints)];
  }
  return [
    make("h3", {}, ...notationOf(command)),
    command.meaning === "Text" ? "" : make("p", {}, command.meaning),
    ...job.diagnosticsOf(focus.command).map(findingOf),
    ...printsOf(focus.prints),
    ...bytesOf(job, focus),
    ...settingsOf(job, command, choose),
    caveatOf(job, command),
  ];
}
