/**
 * Speaks the browser's language. A message's key in messages.json is its English text. Where it has a
 * `{count}`, a language may give one text for each of its plural categories.
 */
import catalogue from "../messages.json" with { type: "json" };

/**
 * @typedef {keyof typeof catalogue} Message
 * @typedef {Record<string, string | Record<string, string | undefined> | undefined>} Translations
 */

const LANGUAGES = ["en", "es", "ja", "zh", "hi"];
/** @type {Record<string, Translations | undefined>} */
const MESSAGES = catalogue;

/** With its region, which decides how numbers and dates are written. */
export const locale =
  navigator.languages.find(
    (tag) => /^\w+(-[a-z\d]+)*$/i.test(tag) && LANGUAGES.includes(tag.split("-")[0]),
  ) ?? "en";

const language = locale.split("-")[0];
const plurals = new Intl.PluralRules(locale);
const numbers = new Intl.NumberFormat(locale);

/**
 * @param {Message} message
 * @param {Record<string, string | number>} [values]
 */
export function t(message, values = {}) {
  return pieces(message, message, values).join("");
}

/**
 * A message with elements in it, such as links.
 * @param {Message} message
 * @param {Record<string, string | number | Node>} values
 */
export function phrase(message, values) {
  return pieces(message, message, values);
}

/**
 * A text of the backend's, which writes English. The catalogue knows some by name, under `@name`.
 * @param {string} name
 * @param {string} english
 * @param {Record<string, string | number>} [values]
 */
export function named(name, english, values = {}) {
  return MESSAGES[`@${name}`]?.[language] ? pieces(`@${name}`, english, values).join("") : english;
}

/**
 * The backend's own sentence says more, but only to those who read English.
 * @param {string} english
 * @param {string} translated
 */
export function inEnglishOr(english, translated) {
  return language === "en" ? english : translated;
}

/** Gives a page of our own its title and its language. @param {string} title */
export function entitle(title) {
  document.title = title;
  document.documentElement.lang = locale;
}

/**
 * @param {number} number
 * @param {Intl.NumberFormatOptions} [options]
 */
export function formatNumber(number, options) {
  return options ? number.toLocaleString(locale, options) : numbers.format(number);
}

/**
 * @param {string} key
 * @param {string} english
 * @param {Record<string, string | number | Node>} values
 */
function pieces(key, english, values) {
  const forms = MESSAGES[key]?.[language];
  const text =
    typeof forms === "object" ? (forms[plurals.select(Number(values.count))] ?? forms.other) : forms;
  return (text ?? english).split(/\{(\w+)\}/).map((piece, place) => {
    const value = place % 2 ? values[piece] : piece;
    return typeof value === "number" ? formatNumber(value) : value;
  });
}
