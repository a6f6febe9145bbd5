// With the package platen installed: node --test
// The first time, write the golden with UPDATE_RECEIPTS=1, look at it and commit it.
import assert from "node:assert/strict";
import { test } from "node:test";

import { startPrinter } from "platen";
import { assertReceipt } from "platen/test";

import { printSale } from "./till.mjs";

test("the receipt of a sale", async (t) => {
  const printer = await startPrinter();
  t.after(() => printer.stop());
  await printSale(printer, { Tea: 2.5, Cake: 3.2 });
  await assertReceipt(t, await printer.nextReceipt());
});

test("the till notices that the paper is out", async (t) => {
  const printer = await startPrinter();
  t.after(() => printer.stop());
  await printer.set({ paper: "out" });
  await assert.rejects(printSale(printer, { Tea: 2.5 }), /out of paper/);
  await printer.set({ paper: "ok" });
  await printSale(printer, { Cake: 3.2 });
  assert.match((await printer.nextReceipt()).text, /^Cake/);
});
