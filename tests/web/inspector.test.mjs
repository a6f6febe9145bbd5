import assert from "node:assert/strict";
import { it } from "node:test";
import { FULL_CUT, eventually, inBrowser, marks, pointOf } from "./support.mjs";

// "Total" is at (576 - 5 * 12) / 2 = 258 on the second line, which starts at 30.
const JOB = `\x1b@Tea\n\x1ba\x01\x1bE\x01Total\n\x1bE\0Bye\n\n\n\n\n${FULL_CUT}`;
const CHOSEN = "#commands [aria-selected=true] .notation";

const command = (page, notation) =>
  page.locator("#commands .notation").getByText(notation, { exact: true });

const file = (name, content) =>
  ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content, "latin1") });

inBrowser("the inspector", (open) => {
  it("pointing at the paper shows the command, its bytes and the printer's state", async (t) => {
    const { server, page, shows } = await open(t);
    await server.send(JOB);
    await shows("#title", "Receipt 1");
    await page.mouse.move(...await pointOf(page, 300, 40));
    await shows(CHOSEN, '"Total"');
    await shows("#detail", /60×24 dots at x 258, y 30\s+Bytes 12 to 16\s+54 6f 74 61 6c/);
    await shows("#detail", /Justification\s+centre\s+ESC a 1\s+Emphasis\s+on\s+ESC E 1\s/);
    await page.mouse.move(...await pointOf(page, 250, 40));
    await shows("#detail", /^Point at/);
    await page.mouse.click(...await pointOf(page, 280, 70));
    await shows("#detail", /^"Bye".*Emphasis\s+off/s);
    await page.locator("#detail").getByRole("button", { name: "ESC a 1" }).click();
    await shows(CHOSEN, "ESC a 1");
    await page.getByText("full cut", { exact: true }).hover();
    await shows(CHOSEN, /^GS V 65/);
  });

  it("pointing at a command shows its dots, or those that it shapes", async (t) => {
    const { server, page } = await open(t);
    await server.send(JOB);
    const [total, bye] = [[258, 30, 60, 24], [270, 60, 36, 24]];
    await command(page, '"Total"').hover();
    await eventually(() => marks(page, ".highlight.drawn"), [total]);
    await command(page, "ESC E 1").hover();
    await eventually(() => marks(page, ".highlight.governed"), [total]);
    await command(page, "ESC a 1").hover();
    await eventually(() => marks(page, ".highlight.governed"), [total, bye]);
    await command(page, "LF").first().hover();
    await eventually(() => marks(page, ".highlight.governed"), [[0, 0, 36, 24]]);
  });

  it("a diagnostic is marked on the paper and in the listing", async (t) => {
    const { server, page, shows } = await open(t);
    await server.send("Milk\nTea\x1ba\x022.50\n");
    await shows("#commands [data-tone=warning] .notation", "ESC a 2");
    assert.deepEqual(await marks(page, ".flaw"), [[0, 30, 84, 24]]);
    await shows("#receipt-list .badge", "1 warning");
    await page.click(".pin");
    await shows("#detail", /warning: ignored-mid-line.*No ESC @ comes before this/s);
    await shows(CHOSEN, "ESC a 2");
  });
});

inBrowser("the scratch pad", (open) => {
  it("renders what is typed on any profile, and prints only when asked", async (t) => {
    const { server, page, shows } = await open(t, { path: "/#scratch" });
    await page.getByRole("textbox", { name: "Job" }).fill('ESC @ "One" LF');
    await shows("#facts", /^576×30 dots/);
    await page.keyboard.type(' "Two" LF');
    await shows("#facts", /^576×60 dots/);
    await page.getByLabel("Profile").selectOption("default-58");
    await shows("#facts", /^384×60 dots/);
    await page.reload();
    await shows("#commands", /"Two"/);
    const latest = () => fetch(`${server.url}/api/v1/receipts/latest.txt`);
    assert.equal((await latest()).status, 404);
    await page.press("#editor", "Control+Enter");
    await shows("#toast", "Printed 1 receipt.");
    assert.equal(await (await latest()).text(), "One\nTwo\n");
  });

  it("links each sheet to its cut, and a symbol to the command that holds its data", async (t) => {
    const { page, shows } = await open(t, { path: "/#scratch" });
    await page.fill("#editor", `ESC @ GS V 0 "One" LF GS V 66 0 GS V 1
      GS ( k w[ 49 80 48 "Two" ] GS ( k w[ 49 81 48 ] GS V 65 0`);
    await shows("#facts", /^576×93 dots/);
    await page.locator(".ending span").first().hover();
    await shows(CHOSEN, /^GS V 66/);
    await page.locator(".ending span").last().hover();
    await shows(CHOSEN, /^GS V 65/);
    await page.locator("#commands").getByText(/"Two"/).first().hover();
    await shows("#detail", /QR "Two"\s+63×63 dots/);
    await page.locator("#roll canvas").last().hover({ position: { x: 30, y: 30 } });
    await eventually(() => page.locator(".related .offset").allInnerTexts(), ["16", "27"]);
  });

  it("shows a mistake with its line, until it is mended", async (t) => {
    const { page, shows } = await open(t, { path: "/#scratch" });
    await page.fill("#editor", 'ESC @\n"Tea" LF\nESC a 300\n"Milk" LF');
    await shows("#scratch-message", /^Line 3, column 7: 300 is not a byte/);
    await shows("#gutter .wrong", "3");
    await page.getByRole("button", { name: "Go to line 3" }).click();
    await page.keyboard.press("Delete");
    await shows("#commands", /ESC a 0.*"Milk"/s);
    assert.equal(await page.isVisible("#scratch-error"), false);
    assert.equal(await page.locator("#gutter .wrong").count(), 0);
  });

  it("takes pasted text, and turns it into a listing that can be undone", async (t) => {
    const { page, shows } = await open(t);
    await page.waitForSelector("#welcome");
    await page.evaluate(() => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", "1b 40 48 69 0a");
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    });
    await shows("#scratch-status", /hex/);
    await shows("#commands", /"Hi"/);
    await page.getByRole("button", { name: "To listing" }).click();
    await eventually(() => page.inputValue("#editor"), /^ESC @ .*\n"Hi" .*\nLF /m);
    await page.press("#editor", "ControlOrMeta+z");
    assert.equal(await page.inputValue("#editor"), "1b 40 48 69 0a");
  });

  it("takes dropped and opened files, and receipts, and refuses what is no job", async (t) => {
    const { server, page, shows } = await open(t);
    await server.send("\x1b@Printed\n");
    await page.getByRole("button", { name: "Edit" }).click();
    await eventually(() => page.inputValue("#editor"), /^"Printed" /m);
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.of(0x1b, 0x40, 0x82, 0x0d, 0x0a)], "job.bin"));
      return transfer;
    });
    await page.dispatchEvent("main", "drop", { dataTransfer });
    await eventually(() => page.inputValue("#editor"), /^"\\x82" .*é\nCR /m);
    await page.setInputFiles("#file", file("job.listing", "ESC @ # mine\r\nLFF\r\n"));
    await shows("#scratch-message", /^Line 2/);
    assert.equal(await page.inputValue("#editor"), "ESC @ # mine\nLFF\n");
    await page.setInputFiles("#file", file("bill.pdf", "%PDF-1.7\n%\xe2\xe3\xcf\xd3\n1 0 obj\n"));
    await shows("#scratch-message", /PDF/);
    await page.setInputFiles("#file",
      file("logo.bin", `\x1dv0\0\x48\0\x00\x01${"\x55".repeat(72 * 256)}`.repeat(12)));
    await shows("#facts", /^576×3072 dots/);
    assert.equal(await page.inputValue("#editor"), "");
  });
});
