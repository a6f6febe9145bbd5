// Renders the jobs that the program has rendered in this folder, and counts those that are the same.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";

import { PlatenError, render } from "platen";

let same = 0;
for (const [number, options] of JSON.parse(readFileSync("jobs.json")).entries()) {
  const printing = render(readFileSync(`${number}.listing`), { ...options, input: "listing" });
  if (existsSync(`${number}.pbm`)) {
    const receipt = await printing;
    assert.ok(readFileSync(`${number}.pbm`).equals(receipt.pbm()), `the dots of ${number}.listing differ`);
    assert.deepEqual(receipt.toJSON(), JSON.parse(readFileSync(`${number}.json`)));
    same++;
  } else {
    await assert.rejects(printing, PlatenError);
  }
}
console.log(String(same));
