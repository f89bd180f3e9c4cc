// Each printer's state and jobs.
import { button, byId, keepList, make, setText, showNote } from "/elements.js";
import { address, post, refresh, userName } from "/server.js";
import { count, inOwnWords, isInTrouble, loadedPaper, paperUsed, printerState, sentence } from "/words.js";

const ENDED_SHOWN_AT_FIRST = 3;
const ENDED = ["completed", "cancelled", "failed"];
const ACTIONS = [
  ["hold", "Hold", (job) => job.state === "waiting"],
  ["release", "Release", (job) => job.state === "held"],
  ["cancel", "Cancel", (job) => !ENDED.includes(job.state)],
  ["again", "Print again", (job) => ENDED.includes(job.state) && job.state !== "failed" && job.has_file],
];

// They are fetched one at a time, as a browser has only a few connections for all that the page does.
let pictures = Promise.resolve();

function timeText(timeS) {
  const time = new Date(1000 * timeS);
  const isToday = time.toDateString() === new Date().toDateString();
  return time.toLocaleString([], isToday ? { timeStyle: "short" } : { dateStyle: "medium", timeStyle: "short" });
}

function stateText(job) {
  if (job.held_until_s) return `Held until ${timeText(job.held_until_s)}`;
  if (job.state === "printing") {
    const pageCount = job.paper ? job.paper.pages : Infinity;
    return `Printing page ${Math.min(job.sent_pages + 1, pageCount)}${job.paper ? ` of ${pageCount}` : ""}`;
  }
  return sentence(job.state).slice(0, -1) + (job.state === "completed" && job.message ? ", with a warning" : "");
}

function createJob(printer, job) {
  const refusal = make("p.note.error", { hidden: true });
  const act = (action) => async ({ target }) => {
    target.disabled = true;
    const values = { printer: printer.id, job: job.number, action, user: userName() };
    showNote(refusal, await post("/api/job", values).then(() => "", (error) => sentence(error.message)));
    await refresh();
    target.disabled = false;
  };
  return make("li.job", {},
    make("div.picture"),
    make("div.about", {}, make("b.name"), make("p.hint"), make("p.state"), make("progress"), make("p.message"), refusal),
    make("div.buttons", {}, ...ACTIONS.map(([action, text]) => button(text, act(action), `${text}: ${job.name}`))));
}

// To ask for a job's picture also makes the server work out its paper.
function updatePicture(frame, printer, job) {
  const version = ENDED.includes(job.state) && frame.firstChild ? frame.version : printer.version;
  if (!job.is_own || !job.has_file) {
    frame.replaceChildren();
  } else if (!frame.firstChild || frame.version !== version) {
    const src = address("/api/job-picture", { printer: printer.id, job: job.number, user: userName(), version });
    frame.version = version;
    const image = make("img", { alt: "" });
    frame.replaceChildren(image);
    pictures = pictures.then(() => image.isConnected && Object.assign(image, { src }).decode())
      .catch(() => { image.hidden = true; });
  }
}

function updateJob(row, printer, job) {
  const paper = job.paper && job.paper.pages > 0 && paperUsed(job.paper);
  const message = row.querySelector(".message");
  const progress = row.querySelector("progress");
  row.dataset.state = job.state;
  setText(row.querySelector(".name"), job.name);
  setText(row.querySelector(".hint"), [`Job ${job.number}`, job.user, timeText(job.created_s),
    paper].filter(Boolean).join(" · "));
  setText(row.querySelector(".state"), stateText(job));
  showNote(message, inOwnWords([...new Set([job.message, job.warning])].filter(Boolean).join(". "), false));
  message.className = job.state === "failed" ? "message note error" : "message note";
  progress.hidden = job.state !== "printing";
  if (paper && !progress.hidden) progress.value = (job.sent_pages + job.page_percent / 100) / job.paper.pages;
  row.querySelectorAll("button").forEach((each, index) => { each.hidden = !job.is_own || !ACTIONS[index][2](job); });
  updatePicture(row.querySelector(".picture"), printer, job);
}

function updatePrinter(section, printer) {
  const [title, facts, state, jobs, rest, more] = section.children;
  const listedCount = printer.jobs.filter((job) => !ENDED.includes(job.state)).length;
  setText(title, printer.name);
  setText(facts, [printer.model, loadedPaper(printer), printer.settings["printer-location"], printer.settings["device-uri"]]
    .filter(Boolean).join(" · "));
  setText(state, printerState(printer));
  state.className = isInTrouble(printer) ? "note" : "ready";
  const shown = section.showsAll ? printer.jobs : printer.jobs.slice(0, listedCount + ENDED_SHOWN_AT_FIRST);
  more.hidden = shown.length === printer.jobs.length;
  keepList(jobs, shown, (job) => job.number, (job) => createJob(printer, job),
    (row, job) => updateJob(row, printer, job));
  showNote(rest, printer.waiting > listedCount ? `${count(printer.waiting - listedCount, "more job")} waiting.`
    : printer.jobs.length === 0 ? "No jobs." : "");
}

function createPrinter() {
  const status = make("p");
  const section = make("section.printer", {}, make("h3"), make("p.hint"), status, make("ol"), make("p.hint"),
    make("button.quiet", { type: "button", onclick: () => { section.showsAll = true; refresh(); } }, "Show earlier jobs"));
  status.setAttribute("role", "status");
  return section;
}

// The chosen printer comes first.
export function showQueue(state, chosen) {
  const printers = [...state.printers].sort((one, other) => (other === chosen) - (one === chosen));
  byId("no-printer").hidden = printers.length > 0;
  keepList(byId("printers"), printers, (printer) => printer.id, createPrinter, updatePrinter);
}
