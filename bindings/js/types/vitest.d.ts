import "vitest";

import type { MatchOptions } from "./types.js";

declare module "vitest" {
  interface Matchers<T = any> {
    /** Compares a receipt or a job with the golden that is named after the test. Await it. */
    toMatchReceipt(options?: MatchOptions): Promise<void>;
  }
}
