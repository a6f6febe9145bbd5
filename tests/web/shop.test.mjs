// Several printers on the page, links, and the server behind nginx and beside a till's own page.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { it } from "node:test";
import { eventually, FULL_CUT, inBrowser, Server } from "./support.mjs";

const NGINX = [process.env.NGINX, "/usr/sbin/nginx"].find((path) => path && existsSync(path)) ?? "nginx";
const SHOP = ["--printer", "kitchen=default-58", "--printer", "bar=tm-t88v"];
const PICTURE = "\x1dv0\0\x01\0\x08\0" + "\xaa".repeat(8) + FULL_CUT;

const call = (server, method, path, body) => fetch(`${server.url}/api/v1/${path}`, { method, body });
const print = (server, name, text) => call(server, "POST", `printers/${name}/print`, `${text}\n`);

async function listenOnFreePort(handle) {
  const server = createServer(handle).listen(0, "127.0.0.1");
  await once(server, "listening");
  return server;
}

/** Gives the address of an nginx that has nothing but these lines beside its proxy_pass. */
async function startNginx(t, target, lines) {
  const folder = await mkdtemp(join(tmpdir(), "platen-"));
  const spare = await listenOnFreePort();
  const { port } = spare.address();
  await once(spare.close(), "close");
  const paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((name) => `${name}_temp_path ${folder};`).join(" ");
  await writeFile(join(folder, "nginx.conf"), `daemon off; master_process off; pid nginx.pid;
    events {} http { access_log off; ${paths}
      server { listen 127.0.0.1:${port}; location / { proxy_pass ${target}; ${lines} } } }`);
  const nginx = spawn(NGINX, ["-p", folder, "-c", "nginx.conf", "-e", "stderr"],
    { stdio: "ignore", env: { PATH: process.env.PATH } });
  t.after(async () => {
    nginx.kill();
    await rm(folder, { recursive: true });
  });
  const url = `http://127.0.0.1:${port}`;
  await eventually(async () => (await fetch(`${url}/healthz`)).status, 200);
  return url;
}

/** A page that may go to other origins, and what it shows. */
async function openOther(page, url) {
  const other = await page.context().newPage();
  await other.goto(url);
  return [other, (selector, expected) => eventually(() => other.innerText(selector), expected)];
}

inBrowser("a shop", (open) => {
  for (const viewport of [{ width: 1440, height: 900 }, { width: 390, height: 800 }]) {
    it(`stands side by side at ${viewport.width} pixels`, async (t) => {
      const { server, page, shows } = await open(t, { serve: SHOP, viewport });
      await shows("[data-printer=bar] .online", "Online");
      await print(server, "kitchen", "Soup");
      await call(server, "PATCH", "printers/bar/printer", '{"paper": "out"}');
      await print(server, "bar", "Beer");
      await shows("[data-printer=bar] .head", /Paper out\s+5 bytes waiting/);
      const boxes = await page.locator(".stand").evaluateAll(
        (all) => all.map((stand) => stand.getBoundingClientRect().toJSON()));
      assert.equal(new Set(boxes.map(({ y }) => y)).size, 1);
      assert.ok(boxes.length === 3 && boxes[2].right <= viewport.width);
      await page.getByAltText("Receipt 1: Soup").click();
      await shows("#facts", /default-58/);
      assert.equal(new URL(page.url()).hash, "#receipts/kitchen/1");
      await print(server, "main", "Bill");
      await shows("[data-printer=main] .badge", "1 new");
    });
  }

  it("sets faults and prints the scratch pad's job on the right printer", async (t) => {
    const { server, page, shows } = await open(t, { serve: SHOP, path: "/#scratch/kitchen/" });
    await shows("#printer-model", "default-58");
    await page.getByRole("radiogroup", { name: "Cover" }).getByLabel("open").click();
    await shows("[data-printer=kitchen] .online", "Cover open");
    await page.selectOption("#profile", "pos-58");
    await page.click("#print");
    await shows("#toast", /Nothing printed: no printer here is a pos-58/);
    await page.selectOption("#profile", "tm-t88v");
    await page.click("#print");
    await shows("#toast", "Printed 1 receipt on bar.");
    assert.equal((await call(server, "GET", "receipts/latest")).status, 404);
  });

  it("keeps to the receipt that a link names", async (t) => {
    const { server, page, shows } = await open(t);
    await print(server, "main", "One");
    await shows("#title", "Receipt 1");
    await page.click("#link");
    await server.send(PICTURE);
    await shows("#newer", "1 new receipt");
    await page.reload();
    await eventually(() => page.$eval(".receipt img", (picture) => picture.naturalWidth), 576);
    await shows("#title", "Receipt 1");
    await page.goto(`${server.url}/#receipts/9`);
    await shows("#toast", "There is no receipt 9 here.");
  });

  it("shows a waiting job, and leaves the paper room in a small window", async (t) => {
    const { server, page, shows } = await open(t, { viewport: { width: 1024, height: 700 } });
    await call(server, "PATCH", "printer", '{"paper": "out"}');
    await print(server, "main", "Tea");
    await shows("#waiting", "Paper out: 4 bytes waiting");
    await call(server, "PATCH", "printer", '{"paper": "ok"}');
    await shows("#title", "Receipt 1");
    await shows("#waiting", "");
    const { width, height } = await page.locator("#paper").boundingBox();
    assert.ok(width > 576 && height > 500, `${width}×${height}`);
  });

  it("shows where a real printer's replies differ", async (t) => {
    const real = await new Server().start();
    await call(real, "PATCH", "printer", '{"paper": "low"}');
    const { server, shows } = await open(t, { serve: ["--forward", `127.0.0.1:${real.port}`] });
    t.after(() => real.stop());
    assert.equal(await server.send("Tea\n\x10\x04\x04"), "1e");
    await shows("#reply-rows", /DLE EOT 4\s+1e\s+12/);
  });

  it("works behind nginx, or says which header is missing", async (t) => {
    const { server, page } = await open(t);
    const [, showsPlain] = await openOther(page, await startNginx(t, server.url, ""));
    await showsPlain("#online", "Online");
    await print(server, "main", "Tea");
    await showsPlain("#no-paper", /proxy_set_header Host \$http_host/);
    const [, shows] = await openOther(
      page, await startNginx(t, server.url, "proxy_set_header Host $http_host;"));
    await shows("#title", "Receipt 1");
    await print(server, "main", "Cake");
    await shows("#title", "Receipt 2");
  });

  // No real ePOS client can be installed. These are the requests of Epson's SDK and of Odoo.
  it("prints for a till's page of another origin", async (t) => {
    const till = await listenOnFreePort((request, response) => response.end("<p>Till"));
    t.after(() => till.close().closeAllConnections());
    const { port } = till.address();
    const { server, page, shows } = await open(
      t, { serve: ["--epos", "127.0.0.1:0", "--epos-origin", `http://localhost:${port}`] });
    const { epos } = await (await call(server, "GET", "server")).json();
    const post = (from, elements, headers) => from.evaluate(async ([url, content, more]) => {
      const body = '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>' +
        `<epos-print xmlns="http://www.epson-pos.com/schemas/2011/03/epos-print">${content}` +
        "</epos-print></s:Body></s:Envelope>";
      const reply = await (await fetch(url, { method: "POST", headers: more, body })).text();
      return new DOMParser().parseFromString(reply, "application/xml").querySelector("response")
        .getAttribute("success");
    }, [`http://${epos}/cgi-bin/epos/service.cgi?devid=local_printer`, elements, headers]);

    const [stranger] = await openOther(page, `http://127.0.0.1:${port}`);
    await assert.rejects(post(stranger, "<text>Spam&#10;</text>", {}));
    const [own] = await openOther(page, `http://localhost:${port}`);
    assert.equal(await post(own, "<text>Tea&#10;</text><cut/>", {
      "Content-Type": "text/xml; charset=utf-8", SOAPAction: '""',
      "If-Modified-Since": "Thu, 01 Jan 1970 00:00:00 GMT",
    }), "true");
    assert.equal(await post(own, `<image width="512" height="3" align="center">${"/".repeat(256)}` +
      '</image><cut type="feed"/>', {}), "true");
    await shows("#receipt-count", "2 receipts");
    await page.click("#download summary");
    await shows("#formats", /\.xml\s+The ePOS document/);
  });
});
