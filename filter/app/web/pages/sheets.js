// The list of sheets, in which they are put in order or left out.
import { button, byId, keepList, make, setText } from "/elements.js";
import { moveSheet, removeSheet, set, sheetTitle } from "/set.js";
import { inOwnWords, percent, size } from "/words.js";

let dragged = null;

export function sheetFacts(place) {
  const scale = Math.abs(place.scale - 1) < 1e-4 ? "true scale" : `at ${percent(place.scale)}`;
  return `${size(place.own_width_mm, place.own_height_mm)}, ${scale}` +
    `${place.is_turned ? ", turned" : ""}${place.is_mirrored ? ", mirrored" : ""}`;
}

export function sheetNotes(sheet, givesAdvice) {
  const warnings = sheet.error ? [] : sheet.warnings.map((warning) => warning.replace(/^page \d+: /, ""));
  return [
    ...warnings.map((warning) => make("p.note", {}, inOwnWords(warning, givesAdvice))),
    ...sheet.error ? [make("p.note.error", {}, `Left out. ${inOwnWords(sheet.error)}`)] : [],
  ];
}

function createRow(sheet, onChange) {
  const change = (action) => () => {
    action();
    onChange();
  };
  const step = (by) => change(() => moveSheet(sheet, set.sheets.indexOf(sheet) + by));
  const remove = ({ target }) => {
    const row = target.closest("li");
    const neighbour = row.nextElementSibling || row.previousElementSibling;
    change(() => removeSheet(sheet))();
    (neighbour ? neighbour.querySelector("button:last-child") : byId("choose")).focus();
  };
  const tick = make("input", { type: "checkbox", onchange: change(() => { sheet.isOn = tick.checked; }) });
  return make("li", {
    draggable: true,
    ondragstart: () => { dragged = sheet; },
    ondragend: () => { dragged = null; },
    ondrop: () => dragged && change(() => moveSheet(dragged, set.sheets.indexOf(sheet)))(),
  },
  make("label.check", {}, tick, make("span.name")),
  make("span.hint.facts"),
  make("span.group", {},
    button("↑", step(-1)), button("↓", step(1)), button("×", remove)),
  make("progress", { max: 1 }),
  make("div.notes"));
}

function updateRow(row, sheet, index) {
  const isArriving = sheet.sentShare !== undefined;
  row.classList.toggle("off", !sheet.isOn);
  row.querySelector("input").checked = sheet.isOn && !sheet.error;
  row.querySelector("input").disabled = isArriving || Boolean(sheet.error);
  Object.assign(row.querySelector("progress"), { hidden: !isArriving, value: sheet.sentShare || 0 });
  row.querySelectorAll("button").forEach((each, number) =>
    each.setAttribute("aria-label", `${["Move up", "Move down", "Remove"][number]}: ${sheetTitle(sheet)}`));
  setText(row.querySelector(".name"), `${index + 1}. ${sheetTitle(sheet)}`);
  setText(row.querySelector(".facts"), isArriving ? "Uploading…"
    : !sheet.isOn ? "Left out"
      : sheet.place ? sheetFacts(sheet.place)
        : sheet.isOpen && !sheet.error ? "Reading…" : "");
  row.querySelector(".notes").replaceChildren(...sheet.isOn ? sheetNotes(sheet, false) : []);
}

export function showSheets(onChange) {
  keepList(byId("sheets"), set.sheets, (sheet) => sheet.key, (sheet) => createRow(sheet, onChange), updateRow);
}
