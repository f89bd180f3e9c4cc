// The files that this page has uploaded, and their sheets in the order of printing.
//
// A sheet is a page of a file. One that `isOpen` stands for that page and all after it: the pages
// of a file are known only once it has been laid out, and those after an error never are.
import { post, upload } from "/server.js";

const RANGES_IN_PART_MAX = 80;

export const set = { basket: "", files: {}, sheets: [], lastKey: 0, ...JSON.parse(sessionStorage.getItem("set")) };

let uploads = Promise.resolve();
const stoppers = new Map();

export function saveSet() {
  const isKept = (sheet) => sheet.file !== undefined;
  sessionStorage.setItem("set", JSON.stringify({ ...set, sheets: set.sheets.filter(isKept) }));
}

function newSheet(values) {
  return { key: ++set.lastKey, page: 1, isOn: true, warnings: [], ...values };
}

export function isUploading() {
  return stoppers.size > 0;
}

export function forgetFiles() {
  Object.assign(set, { basket: "", files: {}, sheets: set.sheets.filter((sheet) => sheet.file === undefined) });
}

async function announce(file) {
  const values = { basket: set.basket, name: file.name, size: file.size };
  try {
    return await post("/api/announce", values);
  } catch (error) {
    if (error.status !== 410) throw error;
    markLost(error.message);
    return post("/api/announce", { ...values, basket: "" });
  }
}

// The names stay, so that one can see what to add again.
export function markLost(message) {
  for (const sheet of set.sheets.filter((each) => each.file !== undefined)) {
    Object.assign(sheet, { file: undefined, error: message, warnings: [], isLaidOut: false });
  }
  forgetFiles();
}

async function send(file, sheet, signal, onProgress) {
  if (signal.aborted) return;
  const { basket, file: number } = await announce(file);
  set.basket = basket;
  try {
    await upload(file, { basket, file: number }, (share) => {
      sheet.sentShare = share;
      onProgress();
    }, signal);
  } catch (error) {
    post("/api/remove", { basket, file: number }).catch(() => {});
    throw error;
  }
  set.files[number] = {};
  sheet.file = number;
}

// They go one at a time, so that they arrive in their order.
export function addFiles(files, onProgress, onArrival) {
  for (const file of files) {
    const sheet = newSheet({ name: file.name, isOpen: true, sentShare: 0 });
    const stopper = new AbortController();
    set.sheets.push(sheet);
    stoppers.set(sheet, stopper);
    uploads = uploads.then(() => send(file, sheet, stopper.signal, onProgress)).catch((error) => {
      sheet.error = error.message;
    }).then(() => {
      sheet.sentShare = undefined;
      stoppers.delete(sheet);
      onArrival();
    });
  }
}

export function removeSheet(sheet) {
  set.sheets = set.sheets.filter((each) => each !== sheet);
  if (stoppers.has(sheet)) stoppers.get(sheet).abort();
  if (sheet.file !== undefined && set.sheets.every((each) => each.file !== sheet.file)) {
    post("/api/remove", { basket: set.basket, file: sheet.file }).catch(() => {});
  }
}

export function clearSet() {
  for (const stopper of stoppers.values()) stopper.abort();
  if (set.basket !== "") post("/api/discard", { basket: set.basket }).catch(() => {});
  set.sheets = [];
  forgetFiles();
}

export function moveSheet(sheet, index) {
  set.sheets = set.sheets.filter((each) => each !== sheet);
  set.sheets.splice(Math.max(index, 0), 0, sheet);
}

// Sheets of one file that follow each other in its own order are one part, which is read once.
export function partsOf(sheets) {
  const parts = [];
  for (const sheet of sheets) {
    let part = parts[parts.length - 1];
    const last = part && part.sheets[part.sheets.length - 1];
    if (!last || last.file !== sheet.file || last.page >= sheet.page || part.ranges.length === RANGES_IN_PART_MAX) {
      parts.push(part = { sheets: [], ranges: [] });
    }
    const range = part.ranges[part.ranges.length - 1];
    const end = sheet.isOpen || sheet.page === set.files[sheet.file].pageCount ? "" : sheet.page;
    if (range && range.end === sheet.page - 1) range.end = end;
    else part.ranges.push({ start: sheet.page, end });
    part.sheets.push(sheet);
  }
  return parts;
}

export function spellParts(parts) {
  return parts.map((part) =>
    `${part.sheets[0].file}:${part.ranges.map((range) => `${range.start}-${range.end}`).join(",")}`).join(" ");
}

function takeNotesOfPart(part, notes) {
  const open = part.sheets.find((sheet) => sheet.isOpen);
  const found = [];
  for (const sheet of part.sheets) Object.assign(sheet, { warnings: [], error: "", isLaidOut: false });
  let latest = null;
  for (const note of notes.filter((each) => each.page)) {
    latest = part.sheets.find((sheet) => !sheet.isOpen && sheet.page === note.page);
    if (!latest) found.push(latest = newSheet({ name: open.name, file: open.file, page: note.page }));
    Object.assign(latest, { warnings: note.warnings, isLaidOut: true });
  }
  const rest = notes.find((note) => !note.page) || { warnings: [] };
  const unread = part.sheets.filter((sheet) => !sheet.isLaidOut);
  (latest || part.sheets[0]).warnings.push(...rest.warnings);
  for (const sheet of unread) sheet.error = rest.error || "it has no such page";
  part.sheets.push(...found);
  if (!open) return;
  if (found.length > 0) open.page = latest.page + 1;
  const isAtEnd = !rest.error && (found.length > 0 || open.page > 1);
  if (isAtEnd) set.files[open.file].pageCount = open.page - 1;
  const index = set.sheets.indexOf(open);
  if (index >= 0) set.sheets.splice(index, isAtEnd ? 1 : 0, ...found);
}

// Gives each sheet what the layout found, and each place on a page its sheet.
export function takeLayout(parts, layout) {
  parts.forEach((part, index) => takeNotesOfPart(part, layout.notes.filter((note) => note.part === index)));
  for (const sheet of set.sheets) sheet.place = undefined;
  for (const page of layout.pages) {
    for (const place of page.sheets) {
      place.sheet = parts[place.part].sheets.find((sheet) => !sheet.isOpen && sheet.page === place.page);
      if (place.sheet) place.sheet.place = { ...place, sheet: undefined };
    }
    page.sheets = page.sheets.filter((place) => place.sheet);
  }
}

export function sheetTitle(sheet) {
  const file = set.files[sheet.file] || {};
  if (sheet.isOpen) return sheet.page > 1 ? `${sheet.name}, from page ${sheet.page}` : sheet.name;
  return file.pageCount === 1 ? sheet.name : `${sheet.name}, page ${sheet.page}`;
}
