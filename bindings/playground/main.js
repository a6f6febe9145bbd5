// The scratch pad of the server's page, with no server.

import { request } from "../../app/server/web/api.js";
import { byId, make, messageOf, onClick, saveFile } from "../../app/server/web/dom.js";
import { Scratch } from "../../app/server/web/scratch.js";
import { setUpIntake, setUpKeys, setUpPanes, setUpTheme } from "../../app/server/web/shell.js";
import { Viewer } from "../../app/server/web/viewer.js";

const viewer = new Viewer();
const scratch = new Scratch(viewer);

async function start() {
  scratch.offerChoices(await (await request("GET", "server")).json());
  byId("profile", HTMLSelectElement).remove(0); // "This printer"
  scratch.setActive(true);
}

async function savePicture() {
  const picture = await viewer.showing?.job.source.fetch("png");
  if (picture !== undefined) {
    saveFile(await picture.blob(), "receipt.png");
  }
}

byId("download").after(onClick(make("button", { id: "save", class: "primary" }, "Save PNG"), savePicture));
byId("scratch").hidden = false;
for (const id of ["print", "edit"]) {
  Object.assign(byId(id), { hidden: true, disabled: true });
}
setUpTheme();
setUpPanes();
setUpKeys(viewer.keys());
setUpIntake((file) => scratch.openFile(file), (text) => scratch.openText(text));
viewer.offerFormats(["png", "pbm", "txt", "json", "bin"]);
viewer.showMessage("Loading the printer…");
start().catch((error) => viewer.showMessage(messageOf(error)));
