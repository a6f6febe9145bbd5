// Opens the Vite project in the current folder, as built and as served in development, and prints
// the page's title.
import { createRequire } from "node:module";

import { launchBrowser } from "../web/support.mjs";

const vite = await import(createRequire(`${process.cwd()}/`).resolve("vite"));
const browser = await launchBrowser();
const address = { host: "127.0.0.1", port: 0, fs: { allow: [".."] } };
const config = { logLevel: "error", server: address, preview: address };
const servers = {
  preview: () => vite.preview(config),
  dev: async () => (await vite.createServer(config)).listen(),
};
for (const [name, start] of Object.entries(servers)) {
  const server = await start();
  const page = await browser.newPage();
  page.on("pageerror", ({ message }) => console.log(message));
  await page.goto(server.resolvedUrls.local[0]);
  await page.waitForFunction("document.title !== ''", null, { timeout: 120_000 });
  console.log(`${name}: ${await page.title()}`);
  await page.close();
  await server.close();
}
await browser.close();
