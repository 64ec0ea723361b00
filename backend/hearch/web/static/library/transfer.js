/** Importing and exporting files. */
/** @import { Api } from "/shared/api/types.js" */
/** @import { Outcome } from "../view.js" */
import { button, h } from "/shared/ui/dom.js";
import { count } from "/shared/ui/words.js";

const MAX_IMPORT_MB = 16;
const PROBLEMS_SHOWN = 20;
const DOWNLOAD_GRACE_MS = 60_000;

/**
 * @param {Api} api
 * @param {Outcome} outcome
 */
export function transferControls(api, outcome) {
  const picker = h("input", { type: "file", hidden: true });
  picker.onchange = () => {
    const [file] = picker.files ?? [];
    if (file) outcome.report(() => importFile(file, api).finally(() => (picker.value = "")));
  };
  /** @type {(label: string, format: string, name: string) => HTMLElement} */
  const exporter = (label, format, name) =>
    button(label, () => outcome.report(() => download(format, name, api)), { class: "button" });
  return h(
    "div",
    { class: "row" },
    button("Import…", () => picker.click(), {
      class: "button",
      title: "OPML, bookmarks, CSV, a list, WARC or JSON Lines",
    }),
    picker,
    exporter("Export sites", "opml", "hearch.opml"),
    exporter("Export pages", "warc", "hearch.warc.gz"),
  );
}

/**
 * @param {File} file
 * @param {Api} api
 */
async function importFile(file, api) {
  if (file.size > MAX_IMPORT_MB * 1e6) {
    throw new Error(`${file.name} is over ${MAX_IMPORT_MB} MB. Import it in a terminal, with hearch import.`);
  }
  const { sites, pages, problems } = await api.call(
    "importFile",
    {},
    { name: file.name, content: await base64Of(file) },
  );
  const unshown = problems.length - PROBLEMS_SHOWN;
  return [
    `Took ${count(sites, "site")} and ${count(pages, "page")} from ${file.name}.`,
    ...problems.slice(0, PROBLEMS_SHOWN),
    ...(unshown > 0 ? [`${count(unshown, "more problem")}; hearch import lists them.`] : []),
  ].join("\n");
}

/** The bytes as they are: the backend works out the encoding. @param {File} file */
function base64Of(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(";base64,")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/**
 * @param {string} format
 * @param {string} name
 * @param {Api} api
 */
async function download(format, name, api) {
  const href = URL.createObjectURL(await api.call("exportFile", { format }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MS);
  return `Exported ${name}.`;
}
