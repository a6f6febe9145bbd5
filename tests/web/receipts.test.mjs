import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { it } from "node:test";
import { promisify } from "node:util";
import { FULL_CUT, PARTIAL_CUT, eventually, inBrowser, marks, pointOf } from "./support.mjs";

const ROWS = "#receipt-list [role=option]";

/** What is on the screen inside a box, a string a row: # is ink, . is paper and ? is a blur. */
async function screenPixels(page, clip) {
  const png = [...await page.screenshot({ clip })];
  return page.evaluate(async (bytes) => {
    const picture = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
    const context = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
    context.drawImage(picture, 0, 0);
    return Array.from({ length: picture.height }, (_, y) => [
      ...context.getImageData(0, y, picture.width, 1).data.filter((_, index) => index % 4 === 0),
    ].map((red) => (red < 40 ? "#" : red > 245 ? "." : "?")).join(""));
  }, png);
}

inBrowser("receipts", (open) => {
  it("an empty page gives commands that print, and their receipts arrive", async (t) => {
    const { server, page, shows } = await open(t);
    await shows("#printer-address", `127.0.0.1:${server.port}`);
    const commands = await page.locator("#recipes pre").allInnerTexts();
    assert.equal(commands.length, 2);
    for (const [index, command] of commands.entries()) {
      await promisify(execFile)("bash", ["-c", command], { env: { PATH: process.env.PATH } });
      await shows("#title", `Receipt ${index + 1}`);
      await shows("#commands", /"Hello, paper"/);
    }
    assert.equal(await page.isVisible("#welcome"), false);
  });

  it("the sample prints without a diagnostic", async (t) => {
    const { page, shows } = await open(t);
    await page.getByRole("button", { name: "Print a sample" }).click();
    await shows("#title", "Receipt 1");
    await shows(ROWS, /Corner Bakery/);
    assert.equal(await page.locator("#diagnostics li").count(), 0);
  });

  it("only a partial cut leaves a bridge of paper", async (t) => {
    const { server, page, shows } = await open(t);
    for (const [cut, label, bridge] of [[PARTIAL_CUT, "partial cut", "."],
      [FULL_CUT, "full cut", "?"], ["", "not cut", "?"]]) {
      await server.send(`Tea\n${cut}`);
      await shows(".ending", label);
      const { x, y, width, height } = await page.locator(".sheet").boundingBox();
      const [row] = await screenPixels(page, { x, y: y + height + 9, width, height: 1 });
      assert.deepEqual([row[width / 4], row[width / 2]], ["?", bridge], label);
    }
  });

  it("the list searches, downloads each format and clears", async (t) => {
    const { server, page, shows } = await open(t);
    const first = `Tea\n1\n2\n3\n4\nLemon & honey\n${FULL_CUT}`;
    await server.send(`${first}Coffee\n${FULL_CUT}`);
    await shows("#title", "Receipt 2");
    await page.getByRole("searchbox").fill("nothing like it");
    await shows("#no-receipts", /No receipt holds/);
    await page.getByRole("searchbox").fill("LEMON & h");
    await shows("#receipt-count", "1 receipt found");
    await shows("#title", "Receipt 1");
    const starts = { png: "\x89PNG", pbm: "P4\n576 180\n", txt: "Tea\n", json: '{"version"',
      bin: first, pdf: "%PDF", svg: "<" };
    for (const [format, start] of Object.entries(starts)) {
      await page.getByText("Download").click();
      const [download] = await Promise.all(
        [page.waitForEvent("download"), page.getByText(`.${format}`).click()]);
      assert.equal(download.suggestedFilename(), `receipt-1.${format}`);
      assert.equal((await readFile(await download.path(), "latin1")).slice(0, start.length), start);
    }
    await page.getByRole("searchbox").fill("");
    await page.getByRole("button", { name: "Clear" }).click();
    await page.getByRole("button", { name: "Clear all" }).click();
    await page.waitForSelector("#welcome");
    assert.deepEqual((await (await fetch(`${server.url}/api/v1/receipts`)).json()).receipts, []);
  });

  it("an older receipt stays in view, and the list forgets what the server does", async (t) => {
    const { server, page, shows } = await open(t, { serve: ["--keep", "3"] });
    await server.send(`One\n${FULL_CUT}Two\n${FULL_CUT}Three\n${FULL_CUT}`);
    await shows("#title", "Receipt 3");
    await page.getByRole("option", { name: /Two/ }).click();
    await shows("#title", "Receipt 2");
    await server.send("Four\n");
    await eventually(() => page.locator(`${ROWS} strong`).allInnerTexts(), ["Four", "Three", "Two"]);
    await shows("#title", "Receipt 2");
    await page.getByRole("button", { name: "1 new receipt" }).click();
    await shows("#title", "Receipt 4");
  });

  it("a receipt's text is never markup", async (t) => {
    const { server, page, shows } = await open(t);
    const text = "<script>document.title=1</script><img src=x>";
    await server.send(`${text}\x1ba\x01\n`);
    await shows(`${ROWS} strong`, text);
    await shows("#title", "Receipt 1");
    await page.mouse.click(...await pointOf(page, 5, 5));
    await shows("#detail h3", `"${text}"`);
    await shows("#diagnostics", /<script>/);
    await page.getByRole("searchbox").fill("<b>");
    await shows("#no-receipts", /<b>/);
    assert.equal(await page.locator("main script, main img, #no-receipts b").count(), 0);
    assert.equal(await page.title(), "Platen");
  });

  it("a list of 1,500 holds few rows, and reaches its end", async (t) => {
    const { server, page, shows } = await open(t, { serve: ["--keep", "2000"] });
    await server.send(Array.from({ length: 1500 }, (_, n) => `Order ${n + 1}\n${FULL_CUT}`).join(""));
    await shows("#title", "Receipt 1500");
    await page.reload();
    await shows("#receipt-count", "Over 1,000 receipts");
    await page.press("#receipt-list", "End");
    await shows("#receipt-count", "1,500 receipts");
    await page.press("#receipt-list", "End");
    await shows("#commands", /"Order 1"/);
    assert.ok(await page.locator(ROWS).count() < 40);
  });

  it("a receipt of 10 m is drawn only where it is in sight", async (t) => {
    const { server, page, shows } = await open(t);
    const line = (n) => `Line ${n}`.padEnd(48, "\xdb");
    await server.send(Array.from({ length: 2667 }, (_, n) => `${line(n + 1)}\n`).join(""));
    await shows("#facts", /576×80010 dots · 10\.0 m/);
    await page.press("#paper", "End");
    await shows("#detail h3", /^"Line 2667/);
    const { x, y } = await page.locator(".highlight").boundingBox();
    await page.keyboard.press("Escape");
    assert.deepEqual(await screenPixels(page, { x: x + 570, y: y + 22, width: 4, height: 4 }),
      ["####", "####", "....", "...."]);
    assert.ok((await marks(page, "#roll canvas")).length < 10);
    assert.ok(await page.locator("#commands [role=option]").count() < 40);
  });
});

// A real ratio: an emulated one stretches a page that was laid out in CSS pixels.
inBrowser("at 1.25 device pixels to a CSS pixel", (open) => {
  it("each dot is a square of whole pixels, at each zoom", async (t) => {
    const { server, page, shows } = await open(t, { viewport: null });
    await server.send(`\x1dv0\0\x02\0\x10\0${"\xaa\xaa\x55\x55".repeat(8)}\n\n\n`);
    await shows("#title", "Receipt 1");
    for (const size of [1, 2, 3]) {
      await page.locator("#paper").evaluate((desk) => desk.scrollTo(0, 0));
      const [x, y] = await pointOf(page, -4, -4);
      const rows = await screenPixels(page, { x, y, width: 48, height: 48 });
      const inked = rows.filter((row) => /[#?]/.test(row));
      const left = inked[0].search(/[#?]/);
      const side = Array.from({ length: 16 * size }, (_, pixel) => Math.floor(pixel / size));
      assert.deepEqual(inked.map((row) => row.slice(left, left + side.length)),
        side.map((row) => side.map((column) => "#."[(row + column) % 2]).join("")));
      await page.keyboard.press("+");
    }
  });
}, ["--force-device-scale-factor=1.25", "--window-size=1400,700"]);
