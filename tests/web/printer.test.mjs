import assert from "node:assert/strict";
import { it } from "node:test";
import { FULL_CUT, eventually, inBrowser } from "./support.mjs";

const ASK_STATUS = "\x10\x04\x01\x10\x04\x02\x10\x04\x03\x10\x04\x04";

const setPart = (page, part, name) =>
  page.getByRole("radiogroup", { name: part }).getByRole("radio", { name }).click();

/** Presses Tab until the focus is on something. */
async function tabTo(page, selector) {
  for (let presses = 0; await page.locator(`${selector}:focus`).count() === 0; presses++) {
    assert.ok(presses < 40, `Tab never reaches ${selector}`);
    await page.keyboard.press("Tab");
  }
}

inBrowser("the printer's panel", (open) => {
  it("a client reads each fault that is set, as the panel shows it", async (t) => {
    const { server, page, shows } = await open(t);
    const client = await server.connect();
    for (const [part, fault, normal, bytes] of [
      ["Paper", "low", "ok", "16 12 12 1e"],
      ["Paper", "out", "ok", "1e 32 12 7e"],
      ["Cover", "open", "closed", "1e 16 12 12"],
      ["Cutter", "jammed", "ok", "1e 52 1a 12"],
      ["Head", "hot", "ok", "1e 52 52 12"],
      ["Drawer", "open", "closed", "12 12 12 12"],
    ]) {
      await setPart(page, part, fault);
      await shows("#realtime", new RegExp(bytes));
      client.received = "";
      client.write(ASK_STATUS);
      await eventually(() => Buffer.from(client.received).toString("hex"), bytes.replace(/ /g, ""));
      await setPart(page, part, normal);
      await shows("#realtime", /16 12 12 12/);
    }
    await shows("#automatic", /14 00 00 0f/);
    client.destroy();
  });

  it("shows a fault set from elsewhere, and the job that waited for it", async (t) => {
    const { server, page, shows } = await open(t);
    await shows("#online", "Online");
    await fetch(`${server.url}/api/v1/printer`, { method: "PATCH", body: '{"paper": "out"}' });
    await shows("#online", "Offline");
    assert.ok(await page.getByRole("radio", { name: "out" }).isChecked());
    await page.getByRole("button", { name: "Print a sample" }).click();
    await shows("#toast", "The job waits for the printer.");
    await setPart(page, "Paper", "ok");
    await shows("#title", "Receipt 1");
  });

  it("the drawer and the beeper show when they fire, and the button feeds", async (t) => {
    const { server, page, shows } = await open(t);
    await shows("#online", "Online");
    await page.evaluate(() => {
      // The lamps go out by themselves, perhaps before a busy machine gets to look.
      const effects = document.querySelector(".effects");
      new MutationObserver(() => {
        effects.dataset.seen += [...effects.querySelectorAll(".firing")].map((e) => e.innerText);
      }).observe(effects, { subtree: true, childList: true });
    });
    await server.send("\x1bp\0\x19\x19\x1bB\x03\x01");
    await eventually(() => page.getAttribute(".effects", "data-seen"), /pin 2, 50 ms.*3 beeps/);
    await page.getByRole("button", { name: "Feed" }).click();
    await shows("#toast", /^Pressed/);
    await server.send(`Tea\n${FULL_CUT}`);
    await shows("#facts", /^576×60 dots/);
  });

  it("a swiped card reaches the client that asked for one", async (t) => {
    const { server, page, shows } = await open(t, { serve: ["-p", "lk-p30"] });
    await shows("#online", "Online");
    await page.getByRole("button", { name: "Swipe card" }).click();
    await page.getByLabel("Track 2").fill("1234=5678");
    await page.keyboard.press("Enter");
    await shows("#card-error", /not waiting for a card/);
    const client = await server.connect();
    client.write("\x1cM2\x10\x04\x01");
    await eventually(() => client.received.length, 1);
    await page.keyboard.press("Enter");
    await eventually(() => client.received, /1234=5678/);
    client.destroy();
  });
});

inBrowser("the page", (open) => {
  it("reconnects after a restart, when ids count from 1 again", async (t) => {
    const { server, page, shows } = await open(t);
    await server.send("Before\n");
    await shows("#commands", /"Before"/);
    await server.stop();
    await shows("#connection", "Reconnecting…");
    await page.context().setOffline(true);
    await server.start("--http", server.httpAddress, "-p", "default-58");
    await server.send("After\n");
    await page.context().setOffline(false);
    await shows("#commands", /"After"/);
    await shows("#receipt-count", "1 receipt");
    await shows("#printer-model", "default-58");
    await server.send("Later\n");
    await shows("#title", "Receipt 2");
  });

  it("takes the token from the address, and asks when it no longer fits", async (t) => {
    const { server, page, shows } = await open(t,
      { serve: ["--token", "a+b/c="], path: "/?token=a+b/c=" });
    await server.send("Private\n");
    await shows("#commands", /"Private"/);
    assert.equal(page.url(), `${server.url}/`);
    await page.reload();
    await shows("#commands", /"Private"/);
    await server.stop();
    await server.start("--http", server.httpAddress, "--token", "second");
    await page.getByLabel("Token", { exact: true }).fill("wrong");
    await page.keyboard.press("Enter");
    await shows("#token-error", "That is not the server's token.");
    await page.getByLabel("Token", { exact: true }).fill("second");
    await page.keyboard.press("Enter");
    await page.waitForSelector("#welcome");
    await shows("#recipes", /Authorization: Bearer \$PLATEN_TOKEN/);
  });

  it("works by keyboard alone", async (t) => {
    const { server, page, shows } = await open(t);
    const press = (key) => page.keyboard.press(key);
    await server.send(`\x1b@One\nTwo\n${FULL_CUT}Three\n${FULL_CUT}`);
    await shows("#title", "Receipt 2");
    await tabTo(page, "#receipt-list");
    await press("ArrowDown");
    await shows("#title", "Receipt 1");
    await shows(`#${await page.getAttribute("#receipt-list", "aria-activedescendant")}`, /One/);
    await tabTo(page, "summary");
    await press("Enter");
    await tabTo(page, "#formats button");
    await press("Escape");
    await tabTo(page, "#paper");
    await press("ArrowDown");
    await press("ArrowDown");
    await shows("#announcer", 'Text "Two" in font A');
    await press("+");
    await shows("#zoom-fit", "200%");
    await tabTo(page, "#commands");
    await press("Home");
    await shows("#detail h3", "ESC @");
    await press("Escape");
    await shows("#detail", /^Point at/);
    await tabTo(page, "[name=cover]");
    await press("ArrowRight");
    await shows("#online", "Offline");
    await press("/");
    await page.keyboard.type("three");
    await shows("#title", "Receipt 2");
  });

  it("fits a phone in each pane, and follows the theme", async (t) => {
    const { server, page, shows } = await open(t, { viewport: { width: 340, height: 640 },
      deviceScaleFactor: 2, isMobile: true, hasTouch: true, colorScheme: "dark" });
    await server.send("Tea\n");
    await shows("#title", "Receipt 1");
    for (const [name, shown] of [["List", "#search"], ["Paper", ".sheet"], ["Printer", "#feed"],
      ["Inspect", "#commands"], ["Scratch pad", "#print"]]) {
      await page.getByRole("navigation").getByRole("button", { name }).tap();
      await eventually(async () => {
        const { x, width } = await page.locator(shown).boundingBox();
        return [name, x >= 0, x + width <= 340];
      }, [name, true, true]);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340, name);
    }
    const isDark = () => page.evaluate(
      () => /\d+/.exec(getComputedStyle(document.body).backgroundColor)[0] < 128);
    assert.equal(await isDark(), true);
    await page.getByRole("button", { name: "Dark theme" }).tap();
    await page.reload();
    await eventually(isDark, false);
  });
});
