// dist/playground, opened as a file and from a static server.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { after, before, it } from "node:test";

import { eventually, launchBrowser, marks, pointOf } from "../web/support.mjs";

const FOLDER = new URL("../../dist/playground/", import.meta.url);
const TYPES = { html: "text/html", js: "text/javascript", css: "text/css", svg: "image/svg+xml" };
const CHOSEN = "#commands [aria-selected=true] .notation";

let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser.close());

async function open(t, address, width, height) {
  const page = await browser.newPage({ viewport: { width, height } });
  const [requests, troubles] = [[], []];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", ({ message }) => troubles.push(message));
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  t.after(() => page.close());
  await page.goto(address);
  const shows = (selector, expected) => eventually(() => page.locator(selector).innerText(), expected);
  await shows("#facts", /^576×/);
  return { page, shows, requests, troubles };
}

it("on a desktop, from a file: a pasted job shows its paper, findings and bytes", async (t) => {
  const { page, shows, requests, troubles } = await open(t, `${FOLDER}index.html`, 1440, 900);
  await page.locator("#editor").fill(Buffer.from("\x1b@Tea\n\x1ba\x01Total\nlost").toString("hex"));
  await shows("#diagnostics", /"lost" was never printed/);
  await page.mouse.move(...await pointOf(page, 300, 40));
  await shows(CHOSEN, '"Total"');
  await shows("#detail", /x 258, y 30\s+Bytes 9 to 13\s+54 6f 74 61 6c.*Justification\s+centre/s); // (576 - 60) / 2
  await page.locator("#commands .notation").getByText('"Tea"').hover();
  await eventually(() => marks(page, ".highlight.drawn"), [[0, 0, 36, 24]]);

  await page.locator("#profile").selectOption("tm-t88v");
  await shows("#facts", /^512×/);
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save PNG").click()]);
  assert.equal(readFileSync(await download.path()).readUInt32BE(16), 512);

  await page.locator("#input-form").selectOption("listing");
  await page.locator("#editor").fill("ESC @\nESC nonsense");
  await shows("#scratch-message", /^Line 2/);
  await page.locator("#editor").fill('"Well again" LF');
  await shows("#commands", /Well again/);
  assert.deepEqual(requests.filter((url) => !url.startsWith(FOLDER.href) && !url.startsWith("blob:")), []);
  assert.deepEqual(troubles, []);
});

it("on a phone, from a server: a dropped job shows, and nothing can be sent", async (t) => {
  const asked = [];
  const server = createServer(async ({ url }, reply) => {
    asked.push(url);
    const content = await readFile(new URL(url.split("/").at(-1), FOLDER)).catch(() => "");
    reply.setHeader("Content-Type", TYPES[url.split(".").at(-1)] ?? "text/plain").end(content);
  }).listen(0, "127.0.0.1");
  t.after(() => server.close());
  await once(server, "listening");
  const { page, shows } = await open(t, `http://127.0.0.1:${server.address().port}/try/index.html`, 360, 740);
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["\x1b@Dropped\n"], "job.bin"));
    document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await shows("#facts", /^576×30 /);
  for (const [pane, part] of [["Edit", "#editor"], ["Inspect", "#commands"], ["Paper", "#save"]]) {
    await page.locator("#panes").getByText(pane).click();
    const { x, width } = await page.locator(part).boundingBox();
    assert.ok(x >= 0 && x + width <= 360, part);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }
  assert.match(await page.locator("#editor").inputValue(), /"Dropped"/);
  await assert.rejects(page.evaluate(() => fetch("sent")));
  assert.deepEqual(asked.filter((url) => !/\.(html|js|css|svg)$/.test(url)), []);
});
