// A job and its paper, and how the two relate.

import { request } from "./api.js";
import { Dots } from "./dots.js";
import { lastUpTo } from "./numbers.js";

/** @typedef {{top: number, height: number, cut: string | null, cutOffset: number}} Sheet */
/** @typedef {Box & {sheet: number}} Area In dots; y counts from the top of its sheet. */
/** @typedef {Item & Area} Print */
/**
 * @typedef {object} Source
 * @property {boolean} followsOthers Whether the printer may have kept settings from earlier jobs.
 * @property {(format: string) => Promise<Response>} fetch
 * @property {(bytes: Uint8Array<ArrayBuffer>) => Promise<Inspection>} inspect
 */
/**
 * What the user points at, seen from both sides.
 * @typedef {object} Focus
 * @property {number} command An index; -1 if the bytes came with an earlier receipt.
 * @property {Span} span
 * @property {Print[]} prints What those bytes drew.
 */

const SEVERITIES = ["error", "warning", "note"];
const FUNCTION_BYTE = 6;
const PRINT_SYMBOL = 81;
const FEEDS = new Set(["LF", "CR", "FF", "ESC d", "ESC J", "ESC FF"]);

/** @param {Span} span */
export const endOf = (span) => span.offset + span.length;

/**
 * @param {Span} one
 * @param {Span} other
 */
export function overlap(one, other) {
  return one.offset < endOf(other) && other.offset < endOf(one);
}

/**
 * @param {Setting} setting
 * @param {number} offset
 * @returns {number} The index of the value that holds when the bytes before `offset` have run.
 */
export function valueIndexAt(setting, offset) {
  return lastUpTo(setting.values, (value) => value.from, offset);
}

/**
 * @param {import("./api.js").Query} query
 * @param {BodyInit} body
 * @returns {Promise<Inspection>}
 */
export async function inspect(query, body) {
  return (await request("POST", "inspect", query, body)).json();
}

/** @param {Source} source */
export async function loadJob(source) {
  const bytesOf = async (/** @type {string} */ format) =>
    new Uint8Array(await (await source.fetch(format)).arrayBuffer());
  const bytes = await bytesOf("bin");
  const [report, pbm, inspection] = await Promise.all([
    source.fetch("json").then((response) => response.json()), bytesOf("pbm"), source.inspect(bytes),
  ]);
  return new Job(source, bytes, report, new Dots(pbm), inspection);
}

/**
 * For each sheet, the offset of the command that cut it off, or Infinity. Not every cut makes a
 * sheet: one may fall where the paper has just been cut.
 * @param {ReceiptReport} report
 */
function findCuts({ sheets, events }) {
  const offsets = events.filter(({ type }) => type === "cut").map(({ offset }) => offset);
  let next = 0;
  return sheets.map(({ cut, items }) => {
    while (next < offsets.length - 1 && offsets[next] < (items.at(-1)?.offset ?? 0)) {
      next++;
    }
    return cut === null ? Infinity : offsets[next++] ?? Infinity;
  });
}

export class Job {
  /** @type {Sheet[]} */
  sheets = [];
  /** @type {Print[]} */
  prints = [];

  /**
   * @param {Source} source
   * @param {Uint8Array<ArrayBuffer>} bytes
   * @param {ReceiptReport} report
   * @param {Dots} dots
   * @param {Inspection} inspection
   */
  constructor(source, bytes, report, dots, inspection) {
    this.source = source;
    this.bytes = bytes;
    this.dots = dots;
    this.profile = report.profile;
    this.dpi = report.dpi;
    this.form = inspection.form;
    this.commands = inspection.commands;
    this.settings = inspection.settings;
    /** The gravest first. */
    this.diagnostics = report.diagnostics.sort(
      (one, other) => SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity));
    const cutOffsets = findCuts(report);
    let top = 0;
    for (const [sheet, { height, cut, items }] of report.sheets.entries()) {
      this.sheets.push({ top, height, cut, cutOffset: cutOffsets[sheet] });
      items.forEach((item) => this.prints.push({ ...item, sheet }));
      top += height;
    }
  }

  /** @param {number} offset */
  commandAt(offset) {
    return Math.min(lastUpTo(this.commands, (command) => command.offset, offset),
      this.commands.length - 1);
  }

  /** @param {number} command */
  diagnosticsOf(command) {
    return this.diagnostics.filter((diagnostic) => this.commandAt(diagnostic.offset) === command);
  }

  /**
   * The smallest, where several lie on each other.
   * @param {number} sheet
   * @param {number} x
   * @param {number} y
   * @returns {Print | undefined}
   */
  printAt(sheet, x, y) {
    return this.prints
      .filter((print) => print.sheet === sheet && y >= print.y && y < print.y + print.height &&
        x >= print.x && x < print.x + print.width)
      .sort((one, other) => one.width * one.height - other.width * other.height)[0];
  }

  /** @param {Span} span */
  printsOf(span) {
    return this.prints.filter((print) => overlap(print, span));
  }

  /**
   * @param {number} command
   * @returns {Focus}
   */
  focusOnCommand(command) {
    const span = this.commands[command];
    let last = command;
    while (this.#preparesSymbol(last)) {
      last++;
    }
    const prints = this.printsOf(this.commands[last] ?? span);
    return {
      command, span,
      prints: last === command ? prints : prints.filter(({ type }) => type === "symbol"),
    };
  }

  /**
   * The bytes of a focus, with those of the commands that gave a symbol its data and settings.
   * @param {Focus} focus
   * @returns {Span}
   */
  relatedBytes({ command, span, prints }) {
    let first = command;
    while (prints[0]?.type === "symbol" && this.#preparesSymbol(first - 1)) {
      first--;
    }
    const offset = first < command ? this.commands[first].offset : span.offset;
    return { offset, length: endOf(span) - offset };
  }

  /** @param {number} index */
  #preparesSymbol(index) {
    const command = this.commands[index];
    return command?.name === "GS ( k" &&
      this.bytes[command.offset + FUNCTION_BYTE] !== PRINT_SYMBOL;
  }

  /**
   * Of the commands that make a symbol or a picture, the last is the one that prints it.
   * @param {Print} print
   * @returns {Focus}
   */
  focusOnPrint(print) {
    const offset = print.type === "text" ? print.offset : endOf(print) - 1;
    const command = print.length > 0 ? this.commandAt(offset) : -1;
    return { command, span: print, prints: [print] };
  }

  /**
   * What a command shapes without drawing it: the line that it feeds, or all that prints while a
   * setting that it made holds.
   * @param {number} index
   */
  printsGovernedBy(index) {
    const command = this.commands[index];
    if (FEEDS.has(command.name)) {
      let first = index;
      while (first > 0 && !FEEDS.has(this.commands[first - 1].name)) {
        first--;
      }
      const { offset } = this.commands[first];
      return this.printsOf({ offset, length: command.offset - offset })
        .filter((print) => print.type === "text" || print.source === "column");
    }
    const reaches = this.settings.flatMap((setting) => {
      const after = valueIndexAt(setting, endOf(command));
      const until = setting.values[after + 1]?.from ?? Infinity;
      return after === valueIndexAt(setting, command.offset) ? [] : [{ ...setting, until }];
    });
    return this.prints.filter((print) => endOf(print) > endOf(command) && reaches.some(
      ({ scope, until }) => endOf(print) < until && (scope === "all" || scope === print.type)));
  }

  /**
   * A line across the paper, where it stood when a byte came.
   * @param {number} offset
   * @returns {Area}
   */
  placeOf(offset) {
    const cutsBefore = this.sheets.filter(({ cutOffset }) => cutOffset < offset).length;
    const sheet = Math.min(cutsBefore, this.sheets.length - 1);
    const { cutOffset, height } = this.sheets[sheet];
    let y = offset >= cutOffset ? height : 0;
    for (const print of this.prints) {
      if (print.sheet === sheet && print.offset < offset) {
        y = Math.max(y, print.y + print.height);
      }
    }
    return { sheet, x: 0, y, width: this.dots.width, height: 0 };
  }

  /**
   * The command that cut a sheet off.
   * @param {number} sheet
   * @returns {Focus | undefined}
   */
  focusOnCut(sheet) {
    const { cutOffset } = this.sheets[sheet];
    const isKnown = cutOffset < this.bytes.length;
    return isKnown ? this.focusOnCommand(this.commandAt(cutOffset)) : undefined;
  }
}
