// The shapes of options and results. docs/formats.md explains the fields of a report.

export type Bytes = ArrayBufferView | ArrayBuffer;

/**
 * Raw ESC/POS, or any text form of it: a listing, hex, base64, a dump. A string stands for its
 * UTF-8, as when it is written to a socket.
 */
export type Job = Bytes | readonly number[] | string;

/** Profile keys and their values, such as `{ "paper.width": 384 }`. */
export type Settings = Record<string, string | number | boolean>;

export interface RenderOptions {
  /** A built-in model, or in Node the path of an .ini file. */
  profile?: string;
  set?: Settings;
  /** The job's form, such as "raw" or "listing". The default is to recognise it. */
  input?: string;
  /** Prints text that has no feed after it. */
  flush?: boolean;
  /** Stored logos: the file memory.nv of a state folder. */
  memory?: Bytes;
}

export type Pattern = RegExp | string;

export interface CompareOptions extends RenderOptions {
  /** Text that may change. */
  ignore?: Pattern | readonly Pattern[];
  /** Barcodes and symbols that may change, by their data. */
  ignoreCode?: Pattern | readonly Pattern[];
  /** Rectangles that may change, in dots. A negative y counts from the bottom. */
  ignoreArea?: readonly (readonly [x: number, y: number, width: number, height: number])[];
}

export interface MatchOptions extends CompareOptions {
  /** Tells one test's receipts apart. The default is their order. */
  name?: string;
  /** Fails on the job's errors and warnings, and on blank paper. */
  strict?: boolean;
}

export interface PictureOptions {
  /** Counts from 1. The default is all sheets. */
  sheet?: number;
  /** Pixels a dot, 1 to 8. */
  scale?: number;
}

export interface Comparison {
  same: boolean;
  /** What changed, in words. */
  changes: string[];
  /** A PNG of the two side by side, if they differ. */
  diff: Uint8Array | null;
}

export interface Model {
  name: string;
  title: string;
  width: number;
  dpi: number;
}

/** Bytes of the raw job. */
export interface Span {
  offset: number;
  length: number;
}

export interface Diagnostic extends Span {
  code: string;
  severity: "note" | "warning" | "error";
  message: string;
  cure: string;
  repeats: number;
}

export interface Command extends Span {
  name: string;
  status: string;
  notation: string;
  meaning: string;
  text?: string;
}

export interface Item extends Span {
  type: "text" | "image" | "barcode" | "symbol";
  x: number;
  y: number;
  width: number;
  height: number;
  line: number;
  rotation: number;
  text?: string;
  advance?: number;
  style?: {
    font: string;
    width: number;
    height: number;
    underline: number;
    emphasis: boolean;
    reverse: boolean;
    sideways: boolean;
    user_defined: boolean;
    red: boolean;
  };
  source?: string;
  symbology?: string;
  data?: string;
  data_hex?: string;
}

export interface Sheet {
  height: number;
  cut: "full" | "partial" | null;
  items: Item[];
}

export type PrinterEvent =
  | { type: "cut"; offset: number; cut: "full" | "partial" }
  | { type: "pulse"; offset: number; pin: number; on_ms: number; off_ms: number }
  | { type: "beep"; offset: number; count: number };

export interface Report {
  version: number;
  profile: string;
  width: number;
  dpi: number;
  sheets: Sheet[];
  events: PrinterEvent[];
  replies: string;
  diagnostics: Diagnostic[];
}

export interface PrinterOptions {
  /** A built-in model, or the path of an .ini file. */
  profile?: string;
  set?: Settings;
  /** More printers, each a name and its profile: `{ kitchen: "default-58" }`. */
  printers?: Record<string, string>;
  /** More arguments of `platen serve`. */
  args?: readonly string[];
}

export interface Faults {
  paper?: "ok" | "low" | "out";
  cover?: "closed" | "open";
  drawer?: "closed" | "open";
  cutter?: "ok" | "jammed";
  head?: "ok" | "hot";
  button?: "released" | "pressed";
  /** Loads a roll of this length; 0 is endless. */
  roll_mm?: number;
}

export interface PrinterState extends Required<Omit<Faults, "roll_mm">> {
  online: boolean;
  roll_left_mm: number | null;
  waiting_bytes: number;
  profile: string;
  status: { realtime: string; automatic: string };
}

/** What a receipt is made from: a raw job and how to print it, or the PNG of a printer. */
export type Source = { job: Uint8Array; options: RenderOptions } | { picture: Uint8Array };

export interface Verdict {
  outcome: "passed" | "failed" | "missing" | "bad-golden";
  stale: boolean;
  blank: boolean;
  changes: string[];
  warnings: string[];
  findings: string[];
}

/** What differs between Node and a browser. */
export interface Host {
  encoder: {
    encode(text: string): Uint8Array;
    encodeInto(text: string, room: Uint8Array): { written: number };
  };
  decoder: { decode(bytes: Uint8Array): string };
  readModule(): Promise<Bytes | Response>;
  /** The text of a profile's file. */
  readProfile?(path: string): Uint8Array | undefined;
}
