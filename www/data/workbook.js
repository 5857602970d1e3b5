// A worker that turns the sheets of an xlsx workbook into CSV, for the engine's one table reader.
// It is loaded only when a workbook is opened. A worker has no XML parser, and these parts are flat.

import { openZip } from "./zip.js";

const MAX_ROWS = 2 ** 20;
const MAX_COLUMNS = 2 ** 14;
/** @type {Record<string, string>} */
const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** @type {Map<string, RegExp>} */
const patterns = new Map();
/** @param {string} source */
const pattern = (source) => patterns.get(source) ?? patterns.set(source, new RegExp(source)).get(source);

/**
 * The attributes and the content of each element with this name, in any namespace.
 * @param {string} xml
 * @param {string} name
 */
function* elements(xml, name) {
  const opening = /** @type {RegExp} */ (pattern(`<((?:\\w+:)?${name})(?=[\\s/>])([^<>]*)>`));
  for (let match = opening.exec(xml); match; match = opening.exec(xml)) {
    const start = match.index + match[0].length;
    const end = match[2].endsWith("/") ? start : xml.indexOf(`</${match[1]}>`, start);
    if (end < 0) throw new Error("it is cut short");
    yield { tag: match[2], content: xml.slice(start, end) };
    xml = xml.slice(end);
  }
}

/** @type {(xml: string, name: string) => string} */
const contentOf = (xml, name) => elements(xml, name).next().value?.content ?? "";

/** @type {(tag: string, name: string) => string} */
const attribute = (tag, name) => decode(pattern(`\\s(?:\\w+:)?${name}=(["'])(.*?)\\1`)?.exec(tag)?.[2] ?? "");

/** @param {string} text */
function decode(text) {
  return text.replace(/&(#?\w+);/g, (whole, name) =>
    name[0] === "#" ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : (ENTITIES[name] ?? whole),
  );
}

/** A string's runs, without any guide to their pronunciation. @param {string} xml */
function richText(xml) {
  return decode([...elements(xml.split(/<(?:\w+:)?rPh\b/)[0], "t")].map(({ content }) => content).join(""));
}

/** For each cell style, whether it shows a number as a date or a time. @param {string} xml */
function dateStyles(xml) {
  const codes = new Map(
    [...elements(xml, "numFmt")].map(({ tag }) => [attribute(tag, "numFmtId"), attribute(tag, "formatCode")]),
  );
  return [...elements(contentOf(xml, "cellXfs"), "xf")].map(({ tag }) => {
    const id = attribute(tag, "numFmtId");
    const code = codes.get(id)?.replace(/"[^"]*"|\[[^\]]*\]|\\./g, "");
    return code === undefined ? /^(1[4-9]|2[0-2]|4[5-7])$/.test(id) : /[dmyhs]/i.test(code);
  });
}

/**
 * @param {number} days
 * @param {number} unixEpoch The workbook's number for the first day of 1970.
 */
function spellDate(days, unixEpoch) {
  if (!(days >= 0 && days < 2.9e6)) return String(days);
  const text = new Date(Math.round((days - unixEpoch) * 86_400_000)).toISOString().replace(/(\.000)?Z$/, "");
  return days < 1 ? text.slice(11) : text.replace("T00:00:00", "");
}

/**
 * Rows keep their numbers.
 * @param {string} xml
 * @param {(tag: string, content: string) => string} spell
 * @param {number} limit
 */
function sheetAsCsv(xml, spell, limit) {
  const lines = [];
  let size = 0;
  for (const row of elements(contentOf(xml, "sheetData"), "row")) {
    /** @type {string[]} */
    const cells = [];
    for (const { tag, content } of elements(row.content, "c")) {
      const letters = [...attribute(tag, "r").replace(/\d+$/, "")];
      const column =
        letters.reduce((sum, letter) => 26 * sum + parseInt(letter, 36) - 9, 0) || cells.length + 1;
      cells[Math.min(column, MAX_COLUMNS) - 1] = spell(tag, content);
    }
    const line = cells.join();
    lines[Math.min(Number(attribute(row.tag, "r")) || lines.length + 1, MAX_ROWS) - 1] = line;
    if ((size += line.length) > limit) throw new Error(`its text is over ${limit / 1e6} MB`);
  }
  return lines.join("\n");
}

/**
 * @param {Blob} workbook
 * @param {number} limit
 */
async function readSheets(workbook, limit) {
  const part = await openZip(workbook, limit);
  const book = await part("xl/workbook.xml");
  const links = [...elements(await part("xl/_rels/workbook.xml.rels"), "Relationship")];
  const strings = [...elements(await part("xl/sharedStrings.xml"), "si")].map(({ content }) =>
    richText(content),
  );
  const isDate = dateStyles(await part("xl/styles.xml"));
  const unixEpoch = /date1904=["'](1|true)/.test(book) ? 24_107 : 25_569;

  /** @type {(tag: string, content: string) => string} */
  const spell = (tag, content) => {
    const [type, value] = [attribute(tag, "t") || "n", decode(contentOf(content, "v"))];
    if (type === "n" && value)
      return isDate[+attribute(tag, "s")] ? spellDate(+value, unixEpoch) : String(+value);
    const text = type === "s" ? (strings[+value] ?? "") : type === "inlineStr" ? richText(content) : value;
    return text && `"${text.replace(/[\r\n]/g, " ").replaceAll('"', '""')}"`;
  };
  const sheets = [];
  for (const { tag } of elements(book, "sheet")) {
    const link = links.find((link) => attribute(link.tag, "Id") === attribute(tag, "id"));
    const path = attribute(link?.tag ?? "", "Target");
    const csv = sheetAsCsv(await part(path.startsWith("/") ? path.slice(1) : `xl/${path}`), spell, limit);
    if (/[^,\n]/.test(csv)) sheets.push([attribute(tag, "name"), new Blob([csv])]);
  }
  if (!sheets.length) throw new Error("it has no sheet with anything in it");
  return sheets;
}

onmessage = async ({ data: { workbook, limit } }) => {
  try {
    postMessage(await readSheets(workbook, limit));
  } catch (error) {
    const cause = error instanceof Error && error.name === "Error" ? error.message : "it is damaged";
    postMessage(`it cannot be read as xlsx, since ${cause}. Save the table as CSV`);
  }
};
