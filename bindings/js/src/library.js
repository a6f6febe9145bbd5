// The calls of platen.h, with JavaScript's values. The module must have been loaded.

import { Latest, Scope, host } from "./wasm.js";

/** @import * as T from "./types.js" */

export const RENDER_OPTIONS = ["profile", "set", "input", "flush", "memory"];
export const COMPARE_OPTIONS = [...RENDER_OPTIONS, "ignore", "ignoreCode", "ignoreArea"];

// The enums of platen.h.
const RENDER_FLUSH = 1;
const IGNORE = { text: 0, code: 1, area: 2 };
const PICTURE = { none: 0, pbm: 1 };
const TRACE = { listing: 0, json: 1 };
const CHECK_PICTURES = { golden: 0, pending: 1, diff: 2 };

const profiles = new Latest("profile");
const receipts = new Latest("receipt");

/** @param {Uint8Array} bytes */
export const textOf = (bytes) => host.decoder.decode(bytes);

/**
 * A misspelt option would otherwise change nothing, in silence.
 * @param {object} options
 * @param {string[]} known
 */
export function requireOptions(options, known) {
  if (typeof options !== "object" || options === null) {
    throw new TypeError(`the options must be an object, with any of ${known.join(", ")}`);
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new TypeError(`there is no option "${unknown}"; there are ${known.join(", ")}`);
  }
}

/**
 * Test runners have realms of their own, in which instanceof does not know these types.
 * @param {T.Job} job
 */
export function bytesOf(job) {
  if (typeof job === "string") {
    return host.encoder.encode(job);
  }
  if (ArrayBuffer.isView(job)) {
    return new Uint8Array(job.buffer, job.byteOffset, job.byteLength);
  }
  const kind = Object.prototype.toString.call(job).slice("[object ".length, -1);
  if (kind === "ArrayBuffer" || (Array.isArray(job) && job.every((byte) => (byte & 255) === byte))) {
    return new Uint8Array(/** @type {ArrayBuffer} */ (job));
  }
  throw new TypeError(`a job is bytes, a list of numbers from 0 to 255, or a string, not this ${kind}`);
}

/** @param {T.Settings} [settings] */
export function settingsOf(settings = {}) {
  return Object.entries(settings).map(([key, value]) => [key, String(value)]);
}

/**
 * Loading a profile costs more than printing a receipt, so the last one is kept.
 * @param {Scope} scope
 * @param {T.RenderOptions} options
 */
function profileOf(scope, { profile: name = "default", set }) {
  const isBuiltIn = scope.c.platen_profile_source(scope.string(name)) !== 0;
  const file = isBuiltIn ? undefined : host.readProfile?.(name);
  const settings = settingsOf(set);
  return profiles.get(scope, JSON.stringify([name, file && textOf(file), settings]), () => {
    const profile = file === undefined
      ? scope.call("profile_load", scope.string(name))
      : scope.call("profile_parse", scope.string(name), ...scope.bytes(file));
    try {
      for (const [key, value] of settings) {
        scope.call("profile_set", profile, scope.string(key), scope.string(value));
      }
    } catch (error) {
      scope.own("profile", profile);
      throw error;
    }
    return profile;
  });
}

/**
 * @param {Scope} scope
 * @param {T.RenderOptions} options
 */
function memoryOf(scope, { memory }) {
  return memory ? scope.own("memory", scope.call("memory_load", ...scope.bytes(bytesOf(memory)))) : 0;
}

/**
 * What the options leave open comes from the golden.
 * @param {Scope} scope
 * @param {T.RenderOptions} options
 */
function checkerOf(scope, options) {
  const profile = options.profile === undefined ? 0 : profileOf(scope, { profile: options.profile });
  const checker = scope.own("checker",
    scope.call("checker_new", profile, memoryOf(scope, options), options.flush ? RENDER_FLUSH : 0));
  for (const [key, value] of settingsOf(options.set)) {
    scope.call("checker_set", checker, scope.string(key), scope.string(value));
  }
  return checker;
}

/**
 * In PCRE2's spelling.
 * @param {T.Pattern} pattern
 */
function expressionOf(pattern) {
  if (typeof pattern === "string") {
    return pattern;
  }
  const flags = pattern.flags.replace(/[^is]/g, "");
  const source = pattern.source.replace(/\\(?:u([\da-fA-F]{4})|u\{(\w+)\}|.)/g,
    (escape, short, long) => (short ?? long ? `\\x{${short ?? long}}` : escape));
  return flags === "" ? source : `(?${flags})${source}`;
}

/**
 * @param {Scope} scope
 * @param {T.CompareOptions} options
 */
function rulesOf(scope, { ignore = [], ignoreCode = [], ignoreArea = [] }) {
  const rules = scope.own("ignore", scope.call("ignore_new", 0));
  /** @type {(target: number, patterns: string[]) => void} */
  const add = (target, patterns) =>
    patterns.forEach((pattern) => scope.call("ignore_add", rules, target, scope.string(pattern)));
  add(IGNORE.text, [ignore].flat().map(expressionOf));
  add(IGNORE.code, [ignoreCode].flat().map(expressionOf));
  add(IGNORE.area, ignoreArea.map(String));
  return rules;
}

/**
 * The raw bytes of a job in any form, and what that form was.
 * @param {T.Job} content
 * @param {T.RenderOptions} options
 */
export function decode(content, options) {
  const bytes = bytesOf(content);
  return Scope.run((scope) => {
    const [form, words, buffer] = [scope.struct(0), scope.struct(0), scope.buffer()];
    scope.call("input_form_find", scope.string(options.input ?? "auto"), form);
    scope.call("buffer_append", buffer, ...scope.bytes(bytes));
    if (scope.c.platen_input_is_epos(buffer, scope.word(form))) {
      scope.call("epos_translate", buffer, profileOf(scope, options), 0);
      return { job: scope.readBuffer(buffer), form: "ePOS-Print XML" };
    }
    scope.call("input_decode", buffer, scope.word(form), words);
    const recognised = scope.word(words);
    return { job: scope.readBuffer(buffer), form: recognised ? scope.readString(recognised) : null };
  });
}

/**
 * @param {T.Job} content
 * @param {T.RenderOptions} options
 * @returns {{job: Uint8Array, options: T.RenderOptions}} Later changes to the arguments do not reach it.
 */
export function sourceOf(content, options) {
  const { profile, set, flush, memory } = options;
  const kept = { profile, set: { ...set }, flush, memory: memory && bytesOf(memory).slice() };
  return { job: decode(content, options).job, options: kept };
}

/** @param {T.Job} content */
export function isPicture(content) {
  const bytes = bytesOf(content);
  return Scope.run((scope) => scope.c.platen_picture_kind(...scope.bytes(bytes)) !== PICTURE.none);
}

/**
 * @param {Scope} scope
 * @param {Uint8Array} picture
 */
function readPicture(scope, picture) {
  const bytes = scope.bytes(picture);
  const isBitmap = scope.c.platen_picture_kind(...bytes) === PICTURE.pbm;
  return scope.call(isBitmap ? "picture_read" : "golden_read", ...bytes);
}

/**
 * Only the latest receipt stays in the module. An earlier one is printed again when it is wanted.
 * @param {Scope} scope
 * @param {T.Source} source
 */
function receiptOf(scope, source) {
  return receipts.get(scope, source, () => ("picture" in source
    ? readPicture(scope, source.picture)
    : scope.call("render_with_memory", profileOf(scope, source.options),
      memoryOf(scope, source.options), ...scope.bytes(source.job),
      source.options.flush ? RENDER_FLUSH : 0)));
}

/** @param {T.Source} source */
export function print(source) {
  Scope.run((scope) => receiptOf(scope, source));
}

/**
 * @param {T.Source} source
 * @param {string} format
 * @param {T.PictureOptions} [options]
 */
export function write(source, format, options = {}) {
  requireOptions(options, ["sheet", "scale"]);
  return Scope.run((scope) => scope.written((sink) => scope.call("receipt_write",
    receiptOf(scope, source), scope.string(format),
    scope.struct(options.sheet ?? 0, 0, options.scale ?? 0), sink)));
}

/**
 * @param {Uint8Array} job
 * @param {T.RenderOptions} options
 * @param {keyof typeof TRACE} format
 */
export function trace(job, options, format) {
  return textOf(Scope.run((scope) => scope.written((sink) => scope.call("trace_write",
    profileOf(scope, options), memoryOf(scope, options), ...scope.bytes(job), TRACE[format], sink))));
}

/**
 * The JSON of platen_inspect.
 * @param {T.Job} content
 * @param {T.RenderOptions} options
 */
export function inspect(content, options) {
  const { job, form } = decode(content, options);
  return Scope.run((scope) => scope.appended((json) => scope.call("inspect",
    profileOf(scope, options), memoryOf(scope, options), ...scope.bytes(job),
    form === null ? 0 : scope.string(form), json)));
}

/**
 * @param {[T.Source, T.Source]} sources
 * @param {T.CompareOptions} options
 * @returns {T.Comparison}
 */
export function compare(sources, options) {
  return Scope.run((scope) => {
    const pictures = sources.map((source) =>
      ("picture" in source ? scope.own("receipt", readPicture(scope, source.picture)) : 0));
    const [before, after] = sources.map((source, side) => ("picture" in source
      ? pictures[side]
      : scope.own("receipt", scope.call("checker_print", checkerOf(scope, source.options),
        pictures[1 - side], ...scope.bytes(source.job)))));
    const found = scope.own("comparison", scope.call("compare", before, after, rulesOf(scope, options)));
    if (scope.c.platen_comparison_same(found)) {
      return { same: true, changes: [], diff: null };
    }
    const words = textOf(scope.appended((buffer) => scope.c.platen_comparison_explain(found, buffer)));
    const diff = scope.written((sink) => scope.call("comparison_draw", found, sink));
    return { same: false, changes: words.trimEnd().split("\n"), diff };
  });
}

/**
 * @template Result
 * @param {Uint8Array | undefined} golden
 * @param {T.Source} source
 * @param {T.CompareOptions} options
 * @param {(verdict: T.Verdict, draw: (picture: keyof typeof CHECK_PICTURES) => Uint8Array) => Result} judge
 */
export function check(golden, source, options, judge) {
  return Scope.run((scope) => {
    const old = golden === undefined ? [0, 0] : scope.bytes(golden);
    const rules = rulesOf(scope, options);
    const found = scope.own("check", "picture" in source
      ? scope.call("check_caught", ...old, ...scope.bytes(source.picture), rules)
      : scope.call("check_job", checkerOf(scope, source.options), ...old, ...scope.bytes(source.job), rules));
    return judge(JSON.parse(textOf(scope.appended((json) => scope.c.platen_check_json(found, json)))),
      (picture) => scope.appended((png) => scope.call("check_picture", found, CHECK_PICTURES[picture], png)));
  });
}

/**
 * @param {(index: number) => number} entry Gives NULL past the last.
 */
function listOf(entry) {
  const addresses = [];
  while (entry(addresses.length) !== 0) {
    addresses.push(entry(addresses.length));
  }
  return addresses;
}

/** @returns {T.Model[]} */
export function models() {
  return Scope.run((scope) => listOf(scope.c.platen_profile_builtin).map((name) => {
    const { c } = scope;
    const profile = scope.own("profile", scope.call("profile_load", name));
    return {
      name: scope.readString(name),
      title: scope.readString(c.platen_profile_text(profile, scope.string("model.title"))),
      width: c.platen_profile_number(profile, scope.string("paper.width")),
      dpi: c.platen_profile_number(profile, scope.string("paper.dpi")),
    };
  }));
}

export function inputForms() {
  return Scope.run((scope) => listOf(scope.c.platen_input_form)
    .map((form) => scope.readString(scope.c.platen_input_form_name(form))));
}
