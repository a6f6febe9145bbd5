// The page that `platen check --html` writes.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { launchBrowser, PLATEN } from "./support.mjs";

test("the report shows both views, light and dark, with no script or request", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "platen-"));
  const browser = await launchBrowser();
  t.after(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });
  const check = (input, ...options) =>
    spawnSync(PLATEN, ["check", "-", "--golden", "r.png", ...options], { cwd: folder, input }).status;
  assert.deepEqual([check("Tea\n", "--update"), check("<b>Pie\n", "--html", "r.html")], [0, 1]);

  const page = await browser.newPage({ javaScriptEnabled: false });
  const address = pathToFileURL(join(folder, "r.html")).href;
  const requests = [];
  page.on("request", (sent) => requests.push(sent.url()));
  await page.goto(address);
  assert.equal(await page.innerText("ins"), "+ <b>Pie");
  const shownWidth = async () => (await page.locator("img:visible").boundingBox()).width;
  assert.equal(await shownWidth(), 2 * (576 + 16));
  await page.getByLabel("Overlay").check();
  assert.equal(await shownWidth(), 576 + 16);

  const light = await page.screenshot();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notDeepEqual(await page.screenshot(), light);
  assert.deepEqual(requests.filter((url) => !url.startsWith("data:")), [address]);
});
