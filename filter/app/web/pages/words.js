// Figures and messages, as the pages say them.

export function count(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export function metres(lengthMm) {
  return `${(lengthMm / 1000).toFixed(2)}\u00a0m`;
}

export function size(widthMm, heightMm) {
  return `${Math.round(widthMm)} × ${Math.round(heightMm)}\u00a0mm`;
}

export function percent(scale) {
  return `${Number((100 * scale).toPrecision(3))}\u00a0%`;
}

export function paperUsed(paper) {
  return `${count(paper.pages, "page")}, ${metres(paper.length_mm)}, ${paper.area_m2.toFixed(2)}\u00a0m²`;
}

export function loadedPaper(printer) {
  if (printer.paper_length_mm > 0) return `${size(printer.paper_width_mm, printer.paper_length_mm)} sheets`;
  const inches = printer.paper_width_mm / 25.4;
  const isInInches = Math.abs(inches - Math.round(inches)) < 0.02;
  return `${Math.round(printer.paper_width_mm)} mm${isInInches ? ` (${Math.round(inches)} in)` : ""} roll`;
}

export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1) + (text.endsWith(".") ? "" : ".");
}

export function isInTrouble(printer) {
  return printer.reason !== "none" || "disabled" in printer.settings;
}

export function printerState(printer) {
  return printer.reason === "offline-report"
    ? `The plotter cannot be reached: ${printer.message}. Jobs wait for it.`
    : sentence(printer.message);
}

// The server's messages give advice for a command line. Each row has what to say in its place.
const ROOM = "the drawing is \\S+ x \\S+ mm, but the paper has room for [\\d.]+ x [\\d.]+ mm";
const REWORDINGS = [
  [`shrunk to ([\\d.]+)% of true size: ${ROOM}`, (scale) => [
    `shrunk to ${percent(scale / 100)}, since it is too large for the paper`,
    "“If too large: Tile” keeps its size"]],
  [`some ink falls (?:off the paper|in the printer's margins) and is lost, as the scale is kept: ${ROOM}`,
    () => ["an edge is cut off, since the plotter cannot print so near the edge of the paper",
      "“Size: Fit to the paper” keeps all of it"]],
  [`clipped: ${ROOM}`, () => ["cut off, since it is too large for the paper"]],
  ["(some|all) ink lies outside the file's (\\d+) x (\\d+) mm sheet and is cut off", (share, width, height) => [
    `${share} ink lies outside its ${size(width, height)} sheet, and is cut off`,
    "“Keep ink outside a sheet” shows it"]],
  ["the image states no resolution, so (\\d+) dpi is assumed", (dpi) => [
    `the image does not say how large it is, so it is taken as ${dpi} dpi`, "“Scale” can correct that"]],
];
const ADVICE = "(?:; (?:use|correct) .*?(?=\\. |$))?";

export function inOwnWords(message, givesAdvice) {
  let text = message.replace(/^byte \d+: /, "");
  for (const [pattern, reword] of REWORDINGS) {
    text = text.replace(new RegExp(pattern + ADVICE, "g"), (_, ...parts) =>
      reword(...parts).slice(0, givesAdvice ? 2 : 1).join(". "));
  }
  text = text.replace(/; [^;]*? -o [\w-]+.*?(?=\. |$)/g, "").replace(/(^|\s)-o ([\w-]+)/g, "$1“$2”");
  return text === "" ? "" : text.replace(/\. [a-z](?=[a-z]* )/g, (start) => start.toUpperCase())
    .replace(/^[a-z](?=[a-z]*[ ,])/, (letter) => letter.toUpperCase()).replace(/\.?$/, ".");
}
