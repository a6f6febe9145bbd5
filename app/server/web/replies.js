// What the real printer behind the server answered, beside what the profile would have.

import { byId, make } from "./dom.js";

/** @param {string | null} digits */
function createCell(digits) {
  return make("td", {}, digits?.replace(/..(?!$)/g, "$& ") ?? "nothing");
}

/** @param {ReplyPair[]} pairs */
export function showReplies(pairs) {
  byId("replies").hidden = pairs.length === 0;
  byId("reply-rows").replaceChildren(...pairs.map(({ question, printer, profile, count, differs }) =>
    make("tr", { "data-tone": differs ? "warning" : undefined },
      make("th", { scope: "row" }, `${question ?? "Unasked"}${count > 1 ? ` ×${count}` : ""}`),
      createCell(printer), createCell(profile))));
}
