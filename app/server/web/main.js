import { request } from "./api.js";
import { stayConnected } from "./connection.js";
import { byId, onClick, toast } from "./dom.js";
import { counted } from "./numbers.js";
import { Panel } from "./panel.js";
import { Receipts } from "./receipts.js";
import { SAMPLE } from "./sample.js";
import { Scratch } from "./scratch.js";
import { setUpIntake, setUpKeys, setUpPanes, setUpTheme, showPane } from "./shell.js";
import { Viewer } from "./viewer.js";
import { prepareWelcome } from "./welcome.js";

/** @type {string[]} */
let builtInProfiles = [];

const panel = new Panel();
const viewer = new Viewer();
const scratch = new Scratch(viewer);
const receipts = new Receipts(viewer, profileFor, () => showPane("paper"));

/**
 * A folder may hold receipts of another model than the server's own, which is asked for as "".
 * @param {string} name
 */
function profileFor(name) {
  return name !== panel.state?.profile && builtInProfiles.includes(name) ? name : "";
}

/** @param {boolean} isScratch */
function useView(isScratch) {
  document.body.dataset.view = isScratch ? "scratch" : "receipts";
  byId("view-receipts").setAttribute("aria-current", String(!isScratch));
  byId("view-scratch").setAttribute("aria-current", String(isScratch));
  byId("receipts").hidden = byId("edit").hidden = isScratch;
  byId("scratch").hidden = !isScratch;
  byId("source-pane").textContent = isScratch ? "Edit" : "List";
  showPane(isScratch ? "source" : "paper");
  receipts.setActive(!isScratch);
  scratch.setActive(isScratch);
}

function followAddress() {
  useView(location.hash === "#scratch");
}

/** @param {"receipts" | "scratch"} view */
function goTo(view) {
  if (document.body.dataset.view !== view) {
    history.pushState(null, "", `#${view}`);
    followAddress();
  }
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

/** @param {ServerFacts} server */
function onConnect(server) {
  builtInProfiles = server.profiles.map(({ name }) => name);
  prepareWelcome(server);
  viewer.offerFormats(server.formats);
  scratch.offerChoices(server);
  receipts.history.reload();
}

setUpTheme();
setUpPanes();
setUpKeys({
  "+": () => viewer.paper.zoom(1),
  "=": () => viewer.paper.zoom(1),
  "-": () => viewer.paper.zoom(-1),
  "0": () => viewer.paper.zoom(0),
  "/": startSearch,
  "?": showHelp,
  Escape: () => viewer.inspector.letGo(),
});
setUpIntake((file) => {
  goTo("scratch");
  scratch.openFile(file);
}, (text) => {
  goTo("scratch");
  scratch.openText(text);
});
onClick(byId("view-receipts"), () => goTo("receipts"));
onClick(byId("view-scratch"), () => goTo("scratch"));
onClick(byId("edit"), editReceipt);
onClick(byId("print-sample"), printSample);
onClick(byId("help"), showHelp);
addEventListener("popstate", followAddress);
followAddress();

stayConnected({
  state: (state) => panel.show(state),
  receipt: () => receipts.history.update(),
  clear: () => receipts.history.reload(),
  pulse: ({ pin, on_ms }) => panel.drawer.fire(`Drawer kicked: pin ${pin}, ${on_ms} ms`),
  beep: ({ count }) => panel.beeper.fire(counted(count, "beep")),
}, onConnect);
