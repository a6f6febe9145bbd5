import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { connect } from "node:net";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { compare, lint, profiles, render, startPrinter, trace } from "platen";

const require = createRequire(import.meta.url);
const CUT = "\x1dVB\0";
const QR = (data) => `GS ( k w[ 49 80 48 "${data}" ] GS ( k w[ 49 81 48 ] LF`;
const PATIENT = { timeout: 60_000 };
const widthOf = (png) => Buffer.from(png).readUInt32BE(16);
const send = (printer, job) => once(connect(printer).end(job).resume(), "close");

const instances = [];
const { instantiate } = WebAssembly;
WebAssembly.instantiate = async (...values) => {
  instances.push(await instantiate(...values));
  return instances.at(-1);
};

test("the module is at most 3 MB gzipped", () => {
  assert.ok(gzipSync(readFileSync(require.resolve("platen/platen.wasm"))).length <= 3e6);
});

test("memory stays flat over 10,000 receipts, failures among them", async () => {
  const sizes = [];
  for (let number = 0; number < 10_000; number++) {
    const receipt = await render(`Order ${number}\n`);
    assert.equal(receipt.text, `Order ${number}\n`);
    receipt.png();
    if (number % 20 === 0) {
      await assert.rejects(render("a", { set: { "paper.width": "wide" } }));
      await assert.rejects(compare(receipt.png().subarray(0, 60), receipt));
      await compare(receipt, QR(number), { ignore: /\d+/, input: "listing" });
      await trace(QR(number));
    }
    if (number === 1000 || number === 9999) {
      // The heap grows in large steps, so see where a block lands that no gap can hold.
      const { malloc, free, memory } = instances[0].exports;
      const block = malloc(8 << 20);
      free(block);
      sizes.push({ block, bytes: memory.buffer.byteLength });
    }
  }
  assert.ok(sizes[1].block - sizes[0].block < 72_000, JSON.stringify(sizes)); // 8 bytes a receipt.
  assert.equal(sizes[1].bytes, sizes[0].bytes);
});

test("a receipt has its text, layout and pictures, also after later ones", async () => {
  const job = Buffer.from(`\x1ba\x01Total\n${CUT}`);
  const receipt = await render(job, { profile: "tm-t88v" });
  job.fill(0);
  await render("Other\n");
  assert.deepEqual([receipt.profile, receipt.width, receipt.dpi], ["tm-t88v", 512, 180]);
  assert.match(receipt.text, /^ +Total\n\[cut\]\n$/);
  assert.equal(receipt.sheets[0].items[0].x, (512 - 5 * 12) / 2);
  assert.deepEqual(receipt.events.map(({ type }) => type), ["cut"]);
  assert.deepEqual([widthOf(receipt.png()), widthOf(receipt.png({ scale: 2 }))], [512, 1024]);
  assert.equal(receipt.pbm().length, `P4\n512 ${receipt.height}\n`.length + 64 * receipt.height);
});

test("a job is bytes of any kind, or a text form", async () => {
  const bytes = [0x1b, 0x40, 0x48, 0x69, 0x0a];
  const padded = new Uint8Array([0x58, ...bytes]);
  const epos = '<epos-print xmlns="http://www.epson-pos.com/schemas/2011/03/epos-print"><text>Hi&#10;</text></epos-print>';
  for (const job of [bytes, padded.subarray(1), padded.slice(1).buffer, "\x1b@Hi\n", "1b 40 48 69 0a", epos]) {
    assert.equal((await render(job)).text, "Hi\n");
  }
  assert.equal((await render("1b 40 48 69 0a", { input: "raw", flush: true })).text, "1b 40 48 69 0a\n");
});

test("a profile may be changed, or be a file", async () => {
  assert.equal((await render("a\n", { set: { "paper.width": 384 } })).width, 384);
  for (const width of [400, 408]) {
    writeFileSync("own.ini", `[paper]\nwidth = ${width}\n`);
    assert.equal((await render("a\n", { profile: "own.ini" })).width, width);
  }
  assert.equal((await profiles()).find(({ name }) => name === "tm-t88v").width, 512);
});

test("stored logos print", async () => {
  const printer = await startPrinter({ args: ["--state", "state"] });
  await send(printer, Buffer.from([0x1c, 0x71, 1, 1, 0, 1, 0, ...Array(8).fill(255)]));
  await printer.stop();
  const { text } = await render("\x1cp\x01\0", { memory: readFileSync("state/memory.nv") });
  assert.equal(text, "[image 8x8]\n");
});

test("lint, trace and compare", async () => {
  assert.deepEqual((await lint("Tea\nCake")).map(({ code, offset }) => [code, offset]), [["unprinted-text", 4]]);
  assert.deepEqual((await trace("\x1ba\x01Tea\n")).map(({ name }) => name), ["ESC a", "text", "LF"]);
  const before = await require("platen").render("Tea 1\n");
  const { same, changes, diff } = await compare(before, "Tea 2\n");
  assert.deepEqual([same, changes], [false, ["- Tea 1", "+ Tea 2"]]);
  assert.ok(widthOf(diff) > 2 * 576);
  for (const options of [{ ignore: /\u0020\d/ }, { ignoreArea: [[48, 0, 12, 24]] }]) {
    assert.ok((await compare(before, "Tea 2\n", options)).same);
  }
  assert.ok((await compare(before.png(), before.pbm())).same);
  assert.ok(!(await compare(QR(1), QR(2), { input: "listing" })).same);
  assert.ok((await compare(QR(1), QR(2), { input: "listing", ignoreCode: "." })).same);
});

test("bad input and limits are exceptions that leave the module usable", async () => {
  const png = (await render("Tea\n")).png();
  for (const [attempt, expected] of [
    [() => render("a", { profile: "tm-t88" }), { code: "invalid", message: /tm-t88v/ }],
    [() => render("ESC nonsense", { input: "listing" }), { code: "invalid", message: /line 1/i }],
    [() => render("\x1bd\xff".repeat(50_000)), { code: "limit", message: /limits\./ }],
    [() => compare(png.map((byte, index) => (index === 20 ? 9 : byte)), png), { name: "PlatenError" }],
    [() => compare("a\n", "b\n", { ignore: "(" }), { code: "invalid" }],
    [() => render([256]), TypeError],
    [() => render(undefined), TypeError],
    [() => render("a", { profil: "a" }), /no option "profil"/],
  ]) {
    await assert.rejects(attempt, expected);
    assert.equal((await render("Tea\n")).text, "Tea\n");
  }
});

test("several printers have their own models, faults and receipts", async (t) => {
  const till = await startPrinter({ set: { "paper.width": 400 }, printers: { kitchen: "default-58" } });
  t.after(() => till.stop());
  const { kitchen } = till.printers;
  assert.equal((await kitchen.set({ paper: "out" })).online, false);
  connect(kitchen).end("Soup\n").resume();
  await send(till, `One\n${CUT}Two\n${CUT}`);
  const sales = await Promise.all([till.nextReceipt(PATIENT), till.nextReceipt(PATIENT)]);
  assert.deepEqual(sales.map(({ text }) => text), ["One\n[cut]\n", "Two\n[cut]\n"]);
  assert.equal(widthOf(sales[0].png()), 400);
  await assert.rejects(kitchen.nextReceipt({ timeout: 50 }), { code: "timeout", message: /offline/ });
  await assert.rejects(kitchen.set({ paper: "wet" }), /must be one of/);
  await kitchen.set({ paper: "ok" });
  const order = await kitchen.nextReceipt(PATIENT);
  assert.deepEqual([order.text, order.width, Buffer.from(order.bytes).toString()], ["Soup\n", 384, "Soup\n"]);
  await till.stop();
  await assert.rejects(kitchen.state(), /has stopped/);
});

test("a printer that cannot start says why", async () => {
  await assert.rejects(startPrinter({ profile: "tm-t88" }), { code: "printer", message: /tm-t88v/ });
});
