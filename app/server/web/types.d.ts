// What the API sends. app/server/http/openapi.json and docs/formats.md describe the fields.

interface PrinterFacts {
  name: string;
  profile: string;
  host: string;
  port: number;
}

interface ServerFacts {
  printers: PrinterFacts[];
  epos: string | null;
  version: string;
  host: string;
  port: number;
  serial: string | null;
  needs_token: boolean;
  profiles: { name: string; title: string; width: number; dpi: number }[];
  inputs: string[];
  formats: string[];
}

type PartName = "paper" | "cover" | "cutter" | "head" | "drawer";

interface PrinterState extends Record<PartName, string> {
  online: boolean;
  fault: string | null;
  waiting_bytes: number;
  roll_left_mm: number | null;
  status: { realtime: string; automatic: string };
  profile: string;
  card_reader: boolean;
}

interface Summary {
  id: number;
  time: string;
  source: string;
  profile: string;
  width: number;
  height: number;
  dpi: number;
  lines: string[];
  attached?: "xml" | "replies" | null;
  reply_differences?: number;
  diagnostics: { errors: number; warnings: number; notes: number };
}

interface ReplyPair {
  question: string | null;
  printer: string | null;
  profile: string | null;
  count: number;
  differs: boolean;
}

interface ReceiptPage {
  receipts: Summary[];
  more: boolean;
}

interface Span {
  offset: number;
  length: number;
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

interface Item extends Span, Box {
  type: "text" | "image" | "barcode" | "symbol";
  text?: string;
  source?: string;
  symbology?: string;
  data?: string;
  style?: {
    font: string;
    width: number;
    height: number;
    emphasis: boolean;
    underline: number;
    reverse: boolean;
    red?: boolean;
  };
}

type Severity = "note" | "warning" | "error";

interface Diagnostic extends Span {
  code: string;
  severity: Severity;
  message: string;
  cure: string;
  repeats: number;
}

interface ReceiptReport {
  profile: string;
  width: number;
  dpi: number;
  sheets: { height: number; cut: "full" | "partial" | null; items: Item[] }[];
  events: { type: "cut" | "pulse" | "beep"; offset: number }[];
  diagnostics: Diagnostic[];
}

interface Command extends Span {
  name: string;
  status: string;
  notation: string;
  meaning: string;
}

interface Setting {
  name: string;
  scope: Item["type"] | "all" | "none";
  values: { from: number; value: string }[];
}

interface Inspection {
  form: string | null;
  commands: Command[];
  settings: Setting[];
}

type From<Data> = Data & { printer: string };

interface ServerEvents {
  state(state: From<PrinterState>): void;
  receipt(summary: From<Summary>): void;
  pulse(pulse: From<{ pin: number; on_ms: number }>): void;
  beep(beep: From<{ count: number }>): void;
  clear(nothing: From<object>): void;
}
