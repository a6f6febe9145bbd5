// What belongs to the whole window: panes, the theme, keys, and files that are dropped or pasted.

import { byId, kept, onClick } from "./dom.js";

/** @param {string} pane Matters only on a narrow screen, which shows one at a time. */
export function showPane(pane) {
  document.body.dataset.pane = pane;
  for (const button of byId("panes").querySelectorAll("button")) {
    button.setAttribute("aria-current", String(button.dataset.pane === pane));
  }
}

export function setUpPanes() {
  for (const button of byId("panes").querySelectorAll("button")) {
    onClick(button, () => showPane(button.dataset.pane ?? ""));
  }
  showPane("paper");
}

/** A theme is kept only while it differs from the system's, which the page otherwise follows. */
export function setUpTheme() {
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement.dataset;
  const isDark = () => (root.theme ? root.theme === "dark" : systemIsDark.matches);
  const showChoice = () => byId("theme").setAttribute("aria-pressed", String(isDark()));
  root.theme = kept.get("theme") ?? "";
  showChoice();
  systemIsDark.addEventListener("change", showChoice);
  onClick(byId("theme"), () => {
    const opposite = isDark() ? "light" : "dark";
    root.theme = isDark() === systemIsDark.matches ? opposite : "";
    kept.set("theme", root.theme);
    showChoice();
  });
}

/** @param {Event} event */
function isForField({ target }) {
  return target instanceof Element &&
    target.closest("textarea, select, dialog, input[type=search]") !== null;
}

/** @param {Record<string, (() => void) | undefined>} actions By key. */
export function setUpKeys(actions) {
  document.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey && !isForField(event)) {
      event.preventDefault();
      action();
    }
  });
}

/**
 * @param {(file: File) => void} onFile
 * @param {(text: string) => void} onText Gets what is pasted outside any field.
 */
export function setUpIntake(onFile, onText) {
  const { classList } = document.body;
  const picker = byId("file", HTMLInputElement);
  /**
   * @param {Event} event
   * @param {FileList | null | undefined} files
   */
  const takeFile = (event, files) => {
    if (files?.length) {
      event.preventDefault();
      onFile(files[0]);
    }
  };
  onClick(byId("open-file"), () => picker.click());
  picker.addEventListener("change", (event) => {
    takeFile(event, picker.files);
    picker.value = "";
  });
  document.addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      classList.add("dropping");
    }
  });
  document.addEventListener("dragleave", () => classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    classList.remove("dropping");
    takeFile(event, event.dataTransfer?.files);
  });
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain");
    takeFile(event, event.clipboardData?.files);
    if (text && !event.defaultPrevented && !isForField(event)) {
      event.preventDefault();
      onText(text);
    }
  });
}
