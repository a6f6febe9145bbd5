export * from "./node.js";
export type {
  Bytes, Command, CompareOptions, Comparison, Diagnostic, Faults, Item, Job, MatchOptions, Model,
  Pattern, PictureOptions, PrinterEvent, PrinterOptions, PrinterState, RenderOptions, Report,
  Settings, Sheet, Span,
} from "./types.js";
