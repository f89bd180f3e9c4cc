// The form of options. Each control shows the printer's default until it is changed.
import { byId, keepList, make, setText } from "/elements.js";
import { isInTrouble, loadedPaper, printerState } from "/words.js";

const form = byId("options");
const controls = form.elements;
const chosen = JSON.parse(sessionStorage.getItem("chosen")) || {};

// What a printer does if it has no default of its own.
const USUAL = {
  "copies": "1", "print-color-mode": "auto", "print-quality": "normal", "print-scaling": "auto", "scale": "100%",
  "tile": "off", "media": "", "rotate": "auto", "nest": "off", "stamp": "", "window": "sheet", "mirror": "off",
};
const YES = /^(on|true|yes|1)$/i;

let state = { printers: [] };

export function currentPrinter() {
  const named = (printer) => `/${printer.url_name}/` === decodeURIComponent(location.pathname);
  const withId = (id) => state.printers.find((printer) => printer.id === Number(id));
  if (chosen.printer === "0") return undefined;
  return withId(chosen.printer) || state.printers.find(named) || withId(localStorage.getItem("printer")) ||
    withId(state.default_printer) || state.printers[0];
}

function defaultsOf(printer) {
  return { ...USUAL, ...printer && printer.settings };
}

function controlValues(printer, changes) {
  const defaults = defaultsOf(printer);
  const values = {
    copies: defaults.copies,
    colour: /mono|bi-level/.test(defaults["print-color-mode"]) ? "monochrome" : "auto",
    quality: defaults["print-quality"],
    size: /^fi/.test(defaults["print-scaling"]) ? "fit" : defaults.scale !== USUAL.scale ? "scale" : "true",
    scale: defaults.scale === USUAL.scale ? "" : defaults.scale,
    oversize: defaults.tile !== "off" ? "tile" : defaults["print-scaling"] === "none" ? "cut" : "shrink",
    paper: defaults.media,
    rotate: defaults.rotate,
    nest: YES.test(defaults.nest),
    mirror: YES.test(defaults.mirror),
    outside: defaults.window === "all",
    stamp: defaults.stamp,
    ...changes,
  };
  if (printer && !printer.has_color) values.colour = "monochrome";
  if (printer && printer.paper_length_mm > 0) values.paper = "";
  if (!printer && values.paper === "") {
    Object.assign(values, { nest: false, oversize: "shrink", size: values.size === "fit" ? "true" : values.size });
  }
  return values;
}

function optionsOf(values, defaults) {
  const scale = values.scale.trim().replace(/\s+%/, "%").replace(/^[\d.]+$/, "$&%");
  return {
    "copies": values.copies,
    "print-color-mode": values.colour,
    "print-quality": values.quality,
    "print-scaling": values.size === "fit" ? "fit" : values.oversize === "cut" ? "none" : "auto",
    "scale": values.size === "scale" && scale !== "" ? scale : USUAL.scale,
    "tile": values.oversize !== "tile" ? "off" : defaults.tile !== "off" ? defaults.tile : "auto",
    "media": values.paper,
    "rotate": values.rotate,
    "nest": values.nest ? "on" : "off",
    "mirror": values.mirror ? "on" : "off",
    "stamp": values.stamp,
    "window": values.outside ? "all" : defaults.window === "all" ? "sheet" : defaults.window,
  };
}

// For a request. It has every option, so that a later change of a default leaves the job as it was shown.
export function orderValues() {
  const printer = currentPrinter();
  const options = Object.entries(optionsOf(controlValues(printer, chosen), defaultsOf(printer)));
  return {
    printer: printer ? printer.id : 0,
    version: printer ? printer.version : 0,
    ...Object.fromEntries(options.map(([name, value]) => [`option:${name}`, value])),
  };
}

export function chooseNoPrinter() {
  chosen.printer = "0";
  showOptions();
}

function showValue(control, value) {
  if (control.type === "checkbox") {
    control.checked = value;
    return;
  }
  if (control.options && ![...control.options].some((option) => option.value === value)) {
    control.append(make("option", { value }, value));
  }
  if (control.value !== value) control.value = value;
}

export function showOptions(newState = state) {
  state = newState;
  const printer = currentPrinter();
  const values = controlValues(printer, chosen);
  const hasPaper = Boolean(printer) || values.paper !== "";
  keepList(controls.printer, [...state.printers, { id: 0, name: "None: look and convert" }], (each) => each.id,
    (each) => make("option", { value: each.id }), (option, each) => setText(option, each.name));
  for (const [name, value] of Object.entries({ ...values, printer: `${printer ? printer.id : 0}` })) {
    showValue(controls[name], value);
  }
  setText(controls.paper.options[0], printer ? "As loaded" : "The drawing's own");
  controls.size.options[1].disabled = controls.nest.disabled = controls.oversize.disabled = !hasPaper;
  controls.scale.disabled = values.size !== "scale";
  controls.colour.disabled = Boolean(printer) && !printer.has_color;
  controls.paper.disabled = Boolean(printer) && printer.paper_length_mm > 0;
  controls.quality.disabled = !printer;
  controls.user.parentElement.hidden = !printer;
  if (controls.user !== document.activeElement) controls.user.value = localStorage.getItem("name") || state.account || "";
  const line = byId("printer-state");
  setText(line, printer ? `${printer.model}, ${loadedPaper(printer)}. ${printerState(printer)}` : "");
  line.className = printer && isInTrouble(printer) ? "note" : "hint";
}

export function setUpOptions(onChange) {
  form.onsubmit = (event) => event.preventDefault();
  form.oninput = form.onchange = ({ target }) => {
    const value = target.type === "checkbox" ? target.checked : target.value;
    if (target.name === "user") {
      localStorage.setItem("name", value.trim());
      return;
    }
    if (chosen[target.name] === value) return;
    chosen[target.name] = value;
    sessionStorage.setItem("chosen", JSON.stringify(chosen));
    if (target.name === "printer" && value !== "0") localStorage.setItem("printer", value);
    showOptions();
    onChange();
  };
}

// So that the next set does not get the copies or the stamp of the last by mistake.
export function resetOptions() {
  for (const name of Object.keys(chosen).filter((each) => each !== "printer")) delete chosen[name];
  sessionStorage.setItem("chosen", JSON.stringify(chosen));
  showOptions();
}
