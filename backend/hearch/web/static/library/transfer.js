/** Importing and exporting files. */
/** @import { Api } from "/shared/api/types.js" */
/** @import { Outcome } from "../view.js" */
import { command } from "/shared/ui/copying.js";
import { button, h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { sizeOf } from "/shared/ui/words.js";

const MAX_IMPORT_MB = 16;
const PROBLEMS_SHOWN = 20;
const DOWNLOAD_GRACE_MS = 60_000;

/**
 * @param {Api} api
 * @param {Outcome} outcome
 */
export function transferControls(api, outcome) {
  /** @type {(label: string, format: string, name: string) => HTMLElement} */
  const exporter = (label, format, name) =>
    button(label, () => outcome.report(() => download(format, name, api)), { class: "button" });
  return h(
    "div",
    { class: "row" },
    importButton(t("Import…"), api, outcome),
    exporter(t("Export sites"), "opml", "hearch.opml"),
    exporter(t("Export pages"), "warc", "hearch.warc.gz"),
  );
}

/**
 * @param {string} label
 * @param {Api} api
 * @param {Outcome} outcome
 */
export function importButton(label, api, outcome) {
  const picker = h("input", { type: "file", hidden: true });
  picker.onchange = () => {
    const [file] = picker.files ?? [];
    if (file) outcome.report(() => importFile(file, api).finally(() => (picker.value = "")));
  };
  const title = t("OPML, bookmarks, CSV, a list, WARC or JSON Lines");
  return h(
    "span",
    {},
    button(label, () => picker.click(), { class: "button", title }),
    picker,
  );
}

/**
 * @param {File} file
 * @param {Api} api
 */
async function importFile(file, api) {
  if (file.size > MAX_IMPORT_MB * 1e6) {
    throw new Error(
      [
        t("{file} is over {size}.", { file: file.name, size: sizeOf(MAX_IMPORT_MB) }),
        ...terminalAdvice(),
      ].join("\n"),
    );
  }
  const { sites, pages, problems } = await api.call(
    "importFile",
    {},
    { name: file.name, content: await base64Of(file) },
  );
  const unshown = problems.length - PROBLEMS_SHOWN;
  return [
    t("Took {sites} and {pages} from {file}.", {
      sites: t("{count} sites", { count: sites }),
      pages: t("{count} pages", { count: pages }),
      file: file.name,
    }),
    ...problems.slice(0, PROBLEMS_SHOWN),
    ...(unshown > 0 ? [t("{count} more problems.", { count: unshown }), ...terminalAdvice()] : []),
  ].join("\n");
}

function terminalAdvice() {
  const line = command("import");
  return line
    ? [t("To import it in a terminal, put the file's path after: {command}", { command: line })]
    : [];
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
  return t("Exported {file}.", { file: name });
}
