// The administrator's page: printers, the paper that was used, and the log.
import { button, byId, keepList, make, setText, showNote } from "/elements.js";
import { follow, get, post, refresh } from "/server.js";
import { settingsForm } from "/settings.js";
import { isInTrouble, loadedPaper, metres, printerState, sentence } from "/words.js";

let catalog = null;
let endedSeen = null;

function createPrinter(first) {
  const section = make("section.panel.printer");
  const told = make("p", { hidden: true });
  const act = (action, news) => async () => {
    const question = `Delete ${section.printer.name}, with the jobs that wait for it?`;
    if (action === "delete" && !confirm(question)) return;
    const refusal = await post("/api/printer", { printer: first.id, action }).then(() => "", (error) => error.message);
    told.className = refusal ? "note error" : "ready";
    showNote(told, refusal ? sentence(refusal) : news || "");
    refresh();
  };
  section.append(make("h2"), make("p.hint.facts"), make("p.state"), make("p.hint.addresses"),
    make("div.buttons", {},
      button("Pause", act("pause")), button("Resume", act("resume")),
      button("Print a test page", act("test-page", "The test page is in the queue.")),
      button("Make it the default", act("make-default")), button("Delete", act("delete"))),
    told, make("div.form"));
  return section;
}

function updatePrinter(section, printer, state) {
  const [pause, resume, , makeDefault] = section.querySelectorAll(".buttons button");
  const isStopped = "paused" in printer.settings || printer.reason === "other-error";
  const status = section.querySelector(".state");
  const ippAddress = printer.ipp_address.replace("//localhost:", `//${state.host || "localhost"}:`);
  section.printer = printer;
  setText(section.querySelector("h2"), printer.name);
  setText(section.querySelector(".facts"), `${printer.model} · ${loadedPaper(printer)}`);
  setText(status, printerState(printer));
  status.className = isInTrouble(printer) ? "state note" : "state ready";
  setText(section.querySelector(".addresses"),
    `Computers print to ${ippAddress}${printer.raw_port ? `, or to raw port ${printer.raw_port}` : ""}`);
  pause.hidden = isStopped;
  resume.hidden = !isStopped;
  makeDefault.hidden = state.default_printer === printer.id;
  const frame = section.querySelector(".form");
  if (!frame.firstChild) frame.append(settingsForm(catalog, printer.id, refresh));
  frame.firstChild.showSettings(printer.settings);
}

async function showPaper() {
  const { totals } = await get("/api/paper");
  byId("totals").replaceChildren(...totals.map(({ month, user, jobs, paper }) => make("tr", {},
    ...[month, user, jobs, paper.pages, metres(paper.length_mm), `${paper.area_m2.toFixed(2)} m²`]
      .map((cell) => make("td", {}, `${cell}`)))));
}

function showNewForm() {
  const frame = byId("new");
  const form = settingsForm(catalog, 0, () => {
    form.remove();
    frame.open = false;
    showNewForm();
    refresh();
  });
  frame.append(form);
  form.showSettings({});
}

function takeState(state) {
  keepList(byId("printers"), state.printers, (printer) => printer.id, createPrinter,
    (section, printer) => updatePrinter(section, printer, state));
  if (state.printers.length === 0) byId("new").open = true;
  const ended = JSON.stringify(state.printers.map((printer) => printer.jobs.map((job) => job.paper)));
  if (ended !== endedSeen) showPaper();
  endedSeen = ended;
}

async function start() {
  catalog = await get("/api/settings");
  byId("log").ontoggle = async () => setText(byId("log-text"), (await get("/api/log")).text || "Nothing has gone wrong.");
  document.querySelector("a[href='#log']").onclick = () => { byId("log").open = true; };
  showNewForm();
  follow(takeState);
}

start().catch((error) => showNote(byId("alert"), sentence(error.message)));
