import { request, usePrinter } from "./api.js";
import { stayConnected } from "./connection.js";
import { byId, onClick, toast } from "./dom.js";
import { counted } from "./numbers.js";
import { Panel } from "./panel.js";
import { addressOf, currentPlace, MAIN } from "./place.js";
import { Receipts } from "./receipts.js";
import { SAMPLE } from "./sample.js";
import { Scratch } from "./scratch.js";
import { setUpIntake, setUpKeys, setUpPanes, setUpTheme, showPane } from "./shell.js";
import { Shop } from "./shop.js";
import { Viewer } from "./viewer.js";
import { prepareWelcome } from "./welcome.js";

/** @type {ServerFacts | undefined} */
let server;
let printer = MAIN;

const panel = new Panel();
const viewer = new Viewer();
const scratch = new Scratch(viewer, printerFor);
const receipts = new Receipts(viewer, profileFor, () => showPane("paper"),
  (receipt) => history.replaceState(null, "", addressOf({ printer, receipt })));
const shop = new Shop(
  (name) => goTo(document.body.dataset.view === "scratch" ? "scratch" : "receipts", name));

/**
 * A folder may hold receipts of another model than the server's own, which is asked for as "".
 * @param {string} name
 */
function profileFor(name) {
  const isBuiltIn = server?.profiles.some((profile) => profile.name === name);
  return name !== panel.state?.profile && isBuiltIn ? name : "";
}

/** @param {string} profile */
function printerFor(profile) {
  const fitting = server?.printers.filter((facts) => facts.profile === profile) ?? [];
  return (fitting.find(({ name }) => name === printer) ?? fitting[0])?.name;
}

/** @param {string} view */
function useView(view) {
  const isScratch = view === "scratch";
  document.body.dataset.view = view;
  for (const name of ["shop", "receipts", "scratch"]) {
    byId(`view-${name}`).setAttribute("aria-current", String(name === view));
  }
  byId("receipts").hidden = byId("edit").hidden = byId("link").hidden = isScratch;
  byId("scratch").hidden = !isScratch;
  byId("source-pane").textContent = isScratch ? "Edit" : "List";
  showPane(isScratch ? "source" : "paper");
  receipts.setActive(view === "receipts");
  scratch.setActive(isScratch);
}

/** @param {string} name */
function choosePrinter(name) {
  const stand = shop.stands.get(name);
  if (server === undefined || stand === undefined) {
    return;
  }
  usePrinter(name);
  if (name !== printer) {
    printer = name;
    receipts.forget();
  }
  prepareWelcome(server, stand.facts);
  if (stand.state !== undefined) {
    panel.show(stand.state);
  }
}

function followAddress() {
  const place = currentPlace();
  const isKnown = server === undefined || shop.stands.has(place.printer);
  const wantsShop = (place.view ?? "shop") === "shop";
  const view = !wantsShop ? place.view : shop.stands.size > 1 ? "shop" : undefined;
  if (!isKnown) {
    toast(`There is no printer ${place.printer} here.`);
  }
  choosePrinter(isKnown ? place.printer : MAIN);
  useView(view ?? "receipts");
  shop.mark(view === "shop" ? undefined : printer);
  receipts.open(isKnown ? place.receipt : undefined);
}

/**
 * @param {"receipts" | "scratch" | "shop"} view
 * @param {string} name
 */
function goTo(view, name = printer) {
  if (document.body.dataset.view !== view || name !== printer) {
    history.pushState(null, "", addressOf({ view, printer: name }));
    followAddress();
  }
}

async function copyLink() {
  history.replaceState(null, "", addressOf({ printer, receipt: receipts.shownId }));
  receipts.open(receipts.shownId);
  // Browsers have a clipboard only for pages from this machine or over HTTPS.
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  toast(isCopied ? "Copied the link." : "The link is in the address bar.");
}

async function editReceipt() {
  if (viewer.showing !== undefined) {
    const { job, fileName } = viewer.showing;
    goTo("scratch");
    byId("editor").focus();
    await scratch.openFile(new File([job.bytes], `${fileName}.bin`),
      { input: "raw", profile: profileFor(job.profile) });
  }
}

async function printSample() {
  const { status } = await request("POST", "print", {}, SAMPLE);
  if (status === 202) {
    toast("The job waits for the printer.");
  }
}

function showHelp() {
  byId("help-dialog", HTMLDialogElement).showModal();
}

function startSearch() {
  goTo("receipts");
  showPane("source");
  byId("search").focus();
}

/** @param {ServerFacts} facts */
function onConnect(facts) {
  const hasOtherPrinters = JSON.stringify(facts.printers) !== JSON.stringify(server?.printers);
  server = facts;
  if (hasOtherPrinters) {
    shop.open(facts.printers);
    followAddress();
  } else {
    shop.mark(document.body.dataset.view === "shop" ? undefined : printer);
  }
  viewer.offerFormats(facts.formats);
  scratch.offerChoices(facts);
  receipts.history.reload();
}

/**
 * The lamps are those of the whole shop.
 * @param {string} name
 * @param {string} words
 */
function from(name, words) {
  return shop.stands.size > 1 ? `${name}: ${words}` : words;
}

setUpTheme();
setUpPanes();
setUpKeys({
  ...viewer.keys(),
  "/": startSearch,
  "?": showHelp,
});
setUpIntake((file) => {
  goTo("scratch");
  scratch.openFile(file);
}, (text) => {
  goTo("scratch");
  scratch.openText(text);
});
onClick(byId("view-shop"), () => goTo("shop"));
onClick(byId("link"), copyLink);
onClick(byId("view-receipts"), () => goTo("receipts"));
onClick(byId("view-scratch"), () => goTo("scratch"));
onClick(byId("edit"), editReceipt);
onClick(byId("print-sample"), printSample);
onClick(byId("help"), showHelp);
addEventListener("popstate", followAddress);
followAddress();

stayConnected({
  state(state) {
    shop.stands.get(state.printer)?.show(state);
    if (state.printer === printer) {
      panel.show(state);
    }
  },
  receipt(summary) {
    shop.stands.get(summary.printer)?.noteReceipt();
    if (summary.printer === printer) {
      receipts.history.update();
    }
  },
  clear(event) {
    shop.stands.get(event.printer)?.update();
    if (event.printer === printer) {
      receipts.history.reload();
    }
  },
  pulse: (event) =>
    panel.drawer.fire(from(event.printer, `Drawer kicked: pin ${event.pin}, ${event.on_ms} ms`)),
  beep: (event) => panel.beeper.fire(from(event.printer, counted(event.count, "beep"))),
}, onConnect);
