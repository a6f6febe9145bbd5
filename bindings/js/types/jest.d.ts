import type { MatchOptions } from "./types.js";

interface ReceiptMatchers {
  /** Compares a receipt or a job with the golden that is named after the test. Await it. */
  toMatchReceipt(options?: MatchOptions): Promise<void>;
}

/** For `expect.extend`, where Jest's globals are switched off. */
export const matchers: {
  toMatchReceipt(received: unknown, options?: MatchOptions): Promise<{ pass: boolean; message(): string }>;
};

declare global {
  namespace jest {
    interface Matchers<R> extends ReceiptMatchers {}
  }
}

// What @jest/globals gives.
declare module "expect" {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends ReceiptMatchers {}
}
