import { t } from "/shared/ui/i18n.js";

/** The keys that the browser has really bound, which may not be the suggested ones. Empty for none. */
export async function boundShortcuts() {
  const commands = await chrome.commands.getAll();
  return Object.entries({
    palette: t("Search over any page"),
    surprise: t("Go to a surprise"),
    _execute_action: t("Add this site"),
  }).map(([name, purpose]) => ({
    name,
    purpose,
    keys: commands.find((each) => each.name === name)?.shortcut ?? "",
  }));
}
