// The page's copy of the server's list of receipts, newest first.

import { coalesced, hasStatus, listReceipts } from "./api.js";
import { messageOf, toast } from "./dom.js";

const PAGE_SIZE = 1000;
/** Between updates, so that a flood of receipts leaves time for the user. */
const REST_MS = 100;

/**
 * An id alone is not enough: a server that keeps no folder counts from 1 at each start.
 * @param {Summary | undefined} one
 * @param {Summary | undefined} other
 */
export function isSame(one, other) {
  return one?.id === other?.id && one?.time === other?.time;
}

export class History {
  /** @type {Summary[]} */
  summaries = [];
  /** Whether the server has older ones. */
  hasMore = false;
  search = "";
  #loadedSearch = "";
  #isValid = false;
  #wantsOlder = false;
  #onChange;

  /** @param {(added: number) => void} onChange Gets how many have just been printed. */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** Fetches what is new. */
  update = coalesced(async () => {
    try {
      await (this.#isValid ? this.#extend() : this.#replace());
    } catch (error) {
      this.#isValid = false;
      // Without an answer, the next connection loads the list again.
      if (!hasStatus(error, 0)) {
        toast(messageOf(error));
      }
    }
    await new Promise((resolve) => setTimeout(resolve, REST_MS));
  });

  /** Trusts nothing that was fetched before: after a restart, ids mean other receipts. */
  reload(search = this.search) {
    this.search = search;
    this.#isValid = false;
    this.update();
  }

  /** Another printer's receipts have nothing to do with these. */
  forget() {
    [this.summaries, this.hasMore] = [[], false];
    this.reload();
  }

  loadOlder() {
    if (this.hasMore && !this.#wantsOlder) {
      this.#wantsOlder = true;
      this.update();
    }
  }

  /** @param {{after?: number, before?: number}} bounds */
  #fetch(bounds) {
    return listReceipts({ ...bounds, q: this.search, order: "newest", limit: PAGE_SIZE });
  }

  async #replace() {
    this.#isValid = true;
    const page = await this.#fetch({});
    if (this.#isValid) {
      const newest = this.search === this.#loadedSearch ? this.summaries[0] : undefined;
      [this.summaries, this.hasMore, this.#wantsOlder] = [page.receipts, page.more, false];
      this.#loadedSearch = this.search;
      this.#onChange(Math.max(0, page.receipts.findIndex((summary) => isSame(summary, newest))));
    }
  }

  async #extend() {
    const [newer, older, oldest] = await Promise.all([
      this.#fetch({ after: this.summaries[0]?.id }),
      this.#wantsOlder ? this.#fetch({ before: this.summaries.at(-1)?.id }) : undefined,
      listReceipts({ limit: 1 }),
    ]);
    if (!this.#isValid) {
      return;
    }
    // The server forgets its oldest receipts, and so must the list.
    const firstId = oldest.receipts[0]?.id ?? Infinity;
    const known = newer.more ? [] : this.summaries.concat(older?.receipts ?? []);
    this.summaries = newer.receipts.concat(known).filter(({ id }) => id >= firstId);
    this.hasMore = (newer.more || (older?.more ?? this.hasMore)) &&
      (this.summaries.at(-1)?.id ?? 0) > firstId;
    this.#wantsOlder &&= older === undefined;
    this.#onChange(newer.receipts.length);
  }
}
