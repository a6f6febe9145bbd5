// Run it as: platen serve -- node --test till.test.mjs
import assert from "node:assert/strict";
import { env } from "node:process";
import { test } from "node:test";

import { printSale } from "./till.mjs";

assert.ok(env.PLATEN_HOST, "run this under platen serve");
const address = { host: env.PLATEN_HOST, port: Number(env.PLATEN_PORT) };
const api = `${env.PLATEN_URL}/api/v1`;

/** @param {"ok" | "low" | "out"} paper */
async function setPaper(paper) {
  const reply = await fetch(`${api}/printer`, { method: "PATCH", body: JSON.stringify({ paper }) });
  assert.ok(reply.ok, await reply.text());
}

/** Waits for a receipt, and leaves none behind for the next test. */
async function takeText() {
  await (await fetch(`${api}/receipts?wait=30`)).text();
  const text = await (await fetch(`${api}/receipts/latest.txt`)).text();
  await fetch(`${api}/receipts`, { method: "DELETE" });
  return text;
}

test("the receipt shows the total", async () => {
  await printSale(address, { Tea: 2.5, Cake: 3.2 });
  assert.match(await takeText(), /^Total +5\.70$/m);
});

test("the till notices that the paper is out", async () => {
  await setPaper("out");
  await assert.rejects(printSale(address, { Tea: 2.5 }), /out of paper/);
  await setPaper("ok");
  await printSale(address, { Cake: 3.2 });
  assert.match(await takeText(), /^Cake/);
});
