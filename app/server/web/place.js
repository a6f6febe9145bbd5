// Where in the page the user is, as its address says: #scratch, #receipts/7, #receipts/bar/7.

export const MAIN = "main";

/**
 * @typedef {object} Place
 * @property {"receipts" | "scratch" | "shop"} [view]
 * @property {string} printer
 * @property {number} [receipt]
 */

/**
 * A printer's name may be a number too, so it then needs the slash after it.
 * @returns {Place}
 */
export function currentPlace() {
  const [, view, printer = MAIN, receipt] =
    /^#(receipts|scratch|shop)(?:\/([\w-]+)(?=\/))?\/?(\d+)?$/.exec(location.hash) ?? [];
  return {
    view: /** @type {Place["view"]} */ (view), printer, receipt: receipt ? Number(receipt) : undefined,
  };
}

/** @param {Place} place */
export function addressOf({ view = "receipts", printer, receipt }) {
  const rest = `${printer === MAIN ? "" : `${printer}/`}${receipt ?? ""}`;
  return `#${view}${rest && `/${rest}`}`;
}
