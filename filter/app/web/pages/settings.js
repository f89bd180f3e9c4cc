// The form of a printer's settings. The server checks each value as it is typed.
import { afterPause, make, showNote } from "/elements.js";
import { post } from "/server.js";
import { sentence } from "/words.js";

const NAME = "printer-name";
const DRIVER = "driver";
const ADDRESS = "device-uri";
const PAPER = "media-ready";
const FIRST_SETTINGS = [NAME, DRIVER, ADDRESS, PAPER];
const OTHER_ROLL = "other";
const ANY_ROLL = /^roll_current_([\d.]+)x0mm$/;

// IPP's keywords, where a capital and spaces do not make words of them.
const TITLES = {
  "auto": "Automatic", "color": "Colour", "monochrome": "Black", "no-hold": "Do not hold", "indefinite": "Released",
  "stationery": "Plain", "stationery-coated": "Coated", "photographic-glossy": "Glossy", "stationery-fine": "Vellum",
  "stationery-lightweight": "Translucent", "back-print-film": "Polyester film",
  "print-scaling auto": "True scale, or shrink", "auto-fit": "Shrink only", "fit": "Fit to the paper",
  "fill": "Fill the paper", "print-scaling none": "True scale, or cut off", "portrait": "As saves paper",
  "rotate 0": "Not at all", "90": "Left", "270": "Right", "180": "Upside down", "tile auto": "On",
};

function titleOf(name, choice) {
  return TITLES[`${name} ${choice}`] || TITLES[choice] || sentence(choice.replace(/-/g, " ")).slice(0, -1);
}

function inOwnWords(refusal) {
  return refusal.replace(/^(-o )?[\w-]+(?= cannot be)/, "it").replace(/'roll_current_(.*)x0mm'/, "$1 mm");
}

// A host, or a host and a port, is enough.
function withScheme(typed) {
  if (typed === "" || typed.includes("://")) return typed;
  const isBareIpv6 = /^[^[]*:.*:/.test(typed);
  return `socket://${isBareIpv6 ? `[${typed}]` : typed}`;
}

function setChoices(select, choices) {
  const value = select.value;
  select.replaceChildren(...choices.map(([name, title]) => make("option", { value: name }, title)));
  if (choices.some(([name]) => name === value)) select.value = value;
}

// A value that a command has set is offered too.
function showValue(control, value) {
  if (control.options && value === "") {
    control.selectedIndex = 0;
    return;
  }
  if (control.options && ![...control.options].some((option) => option.value === value)) {
    control.append(make("option", { value }, value));
  }
  if (control.value !== value) control.value = value;
}

function createField(setting) {
  const isChoice = setting.choices.length > 0 || setting.name === DRIVER || setting.name === PAPER;
  const control = make(isChoice ? "select" : "input", { name: setting.name, autocomplete: "off" });
  if (isChoice) setChoices(control, setting.choices.map((choice) => [choice, titleOf(setting.name, choice)]));
  if (setting.name === ADDRESS) control.placeholder = "Host, or host:port";
  control.required = setting.name === NAME || setting.name === ADDRESS;
  const note = make("span.note.error", { hidden: true });
  note.setAttribute("role", "alert");
  return make("label", {}, setting.title, control, note);
}

// The form has showSettings(), which leaves alone what has been typed. A new printer has the id 0.
export function settingsForm(catalog, id, onSaved) {
  const edited = new Set();
  const width = make("input", { name: "width", type: "number", min: 1, step: "any" });
  const first = make("div.fields", {}, ...catalog.settings.filter((each) => FIRST_SETTINGS.includes(each.name)).map(createField),
    make("label", {}, "Width of the roll, in mm", width));
  const fieldsOf = (isDefault) => make("div.fields", {}, ...catalog.settings
    .filter((each) => each.is_default === isDefault && !FIRST_SETTINGS.includes(each.name)).map(createField));
  const defaults = fieldsOf(true);
  const told = make("span", { hidden: true });
  const save = make("button.main", {}, id ? "Save" : "Add");
  const form = make("form.settings", {}, first,
    id && make("details", {}, make("summary", {}, "Defaults for jobs"), defaults),
    id && make("details", {}, make("summary", {}, "More about the printer"), fieldsOf(false)),
    make("p.buttons", {}, save, told));
  const controls = form.elements;
  let saved = {};
  told.setAttribute("role", "status");
  setChoices(controls[DRIVER], catalog.models.map((model) => [model.name, model.title]));

  function followModel() {
    const { papers } = catalog.models.find((model) => model.name === controls[DRIVER].value) || { papers: [] };
    if (controls[PAPER].model !== controls[DRIVER].value) {
      setChoices(controls[PAPER], [...papers, [OTHER_ROLL, "A roll of another width"]]);
      controls[PAPER].model = controls[DRIVER].value;
    }
    width.parentElement.hidden = !(width.required = controls[PAPER].value === OTHER_ROLL);
  }

  function valueOf(name) {
    const typed = controls[name].value;
    if (name === PAPER && typed === OTHER_ROLL) return `roll_current_${width.value}x0mm`;
    return name === ADDRESS ? withScheme(typed.trim()) : typed;
  }

  function request(names, base = {}) {
    const values = { printer: id, ...base };
    for (const name of names) values[`setting:${name}`] = valueOf(name);
    return values;
  }

  // A new printer's other fields may still be empty, so right values stand in for them.
  async function check(name) {
    const base = id ? {} : { [`setting:${NAME}`]: "a new printer", [`setting:${ADDRESS}`]: "socket://localhost" };
    const values = request(name === PAPER || !id ? [DRIVER, name] : [name], base);
    const typed = valueOf(name);
    const refusal = await post("/api/check-printer", values).then(() => "", (error) => error.message);
    if (typed !== valueOf(name)) return;
    (name === PAPER && width.required ? width : controls[name]).setAttribute("aria-invalid", refusal !== "");
    showNote(controls[name].nextElementSibling, refusal && sentence(inOwnWords(refusal)));
  }

  const checks = {};
  form.oninput = form.onchange = ({ target }) => {
    const name = target === width ? PAPER : target.name;
    edited.add(name);
    if (name === DRIVER && id) edited.add(PAPER);
    followModel();
    if (name === DRIVER && !edited.has(PAPER)) controls[PAPER].selectedIndex = 0;
    showNote(told, "");
    const checked = name === DRIVER ? PAPER : name;
    checks[checked] = checks[checked] || afterPause(300, () => check(checked));
    if (checked !== PAPER || !width.required || width.value !== "") checks[checked]();
  };

  form.onsubmit = async (event) => {
    event.preventDefault();
    save.disabled = true;
    const names = id ? [...edited].filter((name) => valueOf(name) !== saved[name]) : FIRST_SETTINGS;
    const refusal = await post("/api/save-printer", request(names)).then(() => "", (error) => error.message);
    if (!refusal) {
      await onSaved();
      edited.clear();
    }
    save.disabled = false;
    told.className = refusal ? "note error" : "ready";
    showNote(told, refusal ? `Nothing was changed: ${inOwnWords(refusal).replace(/^it /, "a value ")}.` : "Saved.");
  };

  form.showSettings = (settings) => {
    const states = ["paused", "disabled", "holds-new-jobs", "jobs-before"];
    saved = settings;
    for (const name of Object.keys(settings).filter((each) => !controls[each] && !states.includes(each))) {
      defaults.append(createField({ name, title: name, choices: [] }));
    }
    for (const { name } of [...controls].filter((each) => each.name && each !== width && !edited.has(each.name))) {
      const roll = name === PAPER && ANY_ROLL.exec(settings[PAPER]);
      if (roll) width.value = roll[1];
      showValue(controls[name], roll ? OTHER_ROLL : settings[name] || "");
      followModel();
    }
  };
  return form;
}
