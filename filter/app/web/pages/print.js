// The front page: files come in, are laid out again at each change, and are printed or converted.
import { afterPause, byId, make, setText, showNote } from "/elements.js";
import { chooseNoPrinter, currentPrinter, orderValues, resetOptions, setUpOptions, showOptions } from "/options.js";
import { showQueue } from "/queue.js";
import { setUpRoll, showRoll } from "/roll.js";
import { follow, post, refresh, userName } from "/server.js";
import { addFiles, clearSet, isUploading, markLost, partsOf, saveSet, set, spellParts, takeLayout } from "/set.js";
import { showSheets } from "/sheets.js";
import { inOwnWords, paperUsed } from "/words.js";

const NO_LAYOUT = { pages: [], notes: [] };

let shown = null; // the request that prints what is on the roll; null while there is none
let changeCount = 0;
let changeAsked = 0; // the last whose layout was asked for
let isBusy = false;
let printerSeen = null;
let lostSeen = -1;

function showAll() {
  const isReady = shown !== null && !isBusy && !isUploading();
  byId("desk").classList.toggle("empty", set.sheets.length === 0);
  byId("print").disabled = !isReady || !currentPrinter();
  byId("download").disabled = !isReady;
  byId("files").inert = byId("options").inert = isBusy;
  showSheets(change);
  saveSet();
}

function showProblem(message) {
  showNote(byId("problem"), inOwnWords(message, true));
}

function showLayout(layout, problem) {
  byId("preview").removeAttribute("aria-busy");
  setText(byId("total"), shown ? paperUsed(layout.paper) : "Nothing to print");
  showProblem(problem);
  showAll();
  showRoll(layout);
}

async function layOut() {
  if (isUploading()) return; // an upload began during the pause, and asks again when it ends
  if (changeAsked === changeCount) return; // the server would cancel the first of two requests
  const number = changeAsked = changeCount;
  const parts = partsOf(set.sheets.filter((sheet) => sheet.isOn && sheet.file !== undefined));
  const values = { ...orderValues(), basket: set.basket };
  try {
    const layout = parts.length > 0 ? await post("/api/layout", { ...values, sheets: spellParts(parts) }) : NO_LAYOUT;
    if (number !== changeCount) return;
    takeLayout(parts, layout);
    const printed = set.sheets.filter((sheet) => sheet.isOn && sheet.isLaidOut);
    const ofJob = layout.notes.filter((note) => note.part === undefined);
    const error = printed.length > 0 && ofJob.find((note) => note.error);
    if (layout.pages.length > 0 && !error) shown = { ...values, sheets: spellParts(partsOf(printed)) };
    showLayout(layout, error ? error.error : ofJob.flatMap((note) => note.warnings).join(". "));
  } catch (error) {
    if (number !== changeCount) return;
    if (error.status === 410) markLost(error.message);
    showLayout(NO_LAYOUT, error.status === 410 ? "" : error.message);
  }
}

const layOutSoon = afterPause(150, layOut);

function beginChange() {
  changeCount++;
  shown = null;
  byId("preview").setAttribute("aria-busy", "true");
  setText(byId("total"), isUploading() ? "Uploading…" : "Laying out…");
  showAll();
}

function change() {
  beginChange();
  if (!isUploading()) layOutSoon();
}

function takeFiles(files) {
  if (files.length === 0 || isBusy) return;
  setText(byId("sent"), "");
  addFiles(files, () => showSheets(change), () => {
    beginChange();
    if (!isUploading()) layOut();
  });
  beginChange();
}

// The server holds a layout only for a while. Any other refusal is told.
async function recoverPicture(url) {
  if (lostSeen === changeCount || shown === null) return;
  lostSeen = changeCount;
  const answer = await fetch(url).catch(() => null);
  if (lostSeen !== changeCount || (answer && answer.ok)) return;
  if (answer && answer.status === 400) showProblem(`the picture cannot be drawn: ${(await answer.json()).error}`);
  else if (answer) change();
}

async function whileBusy(action) {
  const focused = document.activeElement;
  isBusy = true;
  showAll();
  await action().catch((error) => showProblem(error.message));
  isBusy = false;
  showAll();
  (set.sheets.length > 0 ? focused : byId("choose")).focus();
}

async function print() {
  const name = currentPrinter().name;
  const { job } = await post("/api/print", { ...shown, user: userName() }).catch((error) => {
    if (error.status === 0 || error.status === 410) {
      throw new Error("It is not known whether the job was sent. Look at the queue before you try again.");
    }
    throw error;
  });
  clearSet();
  resetOptions();
  change();
  setText(byId("sent"), `Sent to ${name} as job ${job}.`);
  await refresh();
}

async function download() {
  const first = set.sheets.find((sheet) => sheet.isOn && sheet.isLaidOut);
  const href = URL.createObjectURL(await post("/api/pdf", shown));
  make("a", { href, download: `${first.name.replace(/(.)\.[^.]*$/, "$1")}.pdf` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function setUpDropping() {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  document.ondragover = (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", hasFiles(event));
  };
  document.ondragleave = () => document.body.classList.remove("dropping");
  document.ondrop = (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    takeFiles([...event.dataTransfer.files]);
  };
  byId("choose").onclick = () => byId("chooser").click();
  byId("chooser").onchange = ({ target }) => {
    takeFiles([...target.files]);
    target.value = "";
  };
}

// The preview follows an administrator who loads another roll.
function takeState(state) {
  const before = currentPrinter();
  showOptions(state);
  if (before && set.sheets.length > 0 && state.printers.every((each) => each.id !== before.id)) chooseNoPrinter();
  const printer = currentPrinter();
  showQueue(state, printer);
  const seen = `${state.token} ${printer ? `${printer.id} ${printer.version}` : ""}`;
  if (seen !== printerSeen) change();
  printerSeen = seen;
}

setUpDropping();
setUpOptions(change);
setUpRoll(recoverPicture);
byId("print").onclick = () => byId("options").reportValidity() && whileBusy(print);
byId("download").onclick = () => whileBusy(download);
byId("clear").onclick = () => {
  clearSet();
  change();
  byId("choose").focus();
};
showAll();
follow(takeState);
