// The pages as they will come out. Each has a picture of its whole, and over that a sharper one of
// the part that is in view.
import { afterPause, byId, make } from "/elements.js";
import { address } from "/server.js";
import { set, sheetTitle } from "/set.js";
import { sheetFacts, sheetNotes } from "/sheets.js";
import { count, size } from "/words.js";

const PAGES_SHOWN_MAX = 500;
const FINEST_PX_PER_MM = 16;
const WHOLE_PICTURE_PX_MAX = 2400;
const BORDER_PX = 16;
const ZOOM_STEP = 1.6;

const view = byId("view");
const roll = byId("roll");
let pages = [];
let layoutNumber = 0;
let zoom = 1; // 1 fits the widest page into the view
let onLost = () => {};

function fittingPxPerMm() {
  const widestMm = Math.max(...pages.map((page) => page.width_mm), 1);
  return Math.min(Math.max(view.clientWidth - 2 * BORDER_PX, 50) / widestMm, FINEST_PX_PER_MM);
}

function placeOn(page, element, part) {
  Object.assign(element.style, {
    left: `${100 * part.left / page.width_mm}%`,
    top: `${100 * part.top / page.height_mm}%`,
    width: `${100 * (part.right - part.left) / page.width_mm}%`,
    height: `${100 * (part.bottom - part.top) / page.height_mm}%`,
  });
  return element;
}

function loadPicture(page, kind, part, pxPerMm) {
  const pixels = Math.max(Math.round((part.right - part.left) * pxPerMm), 1);
  const image = placeOn(page, make(`img.${kind}`, { alt: "", draggable: false }), part);
  const wanted = page[kind] = { part, pxPerMm };
  image.onload = () => {
    if (page[kind] !== wanted) return;
    page.paper.querySelectorAll(`img.${kind}`).forEach((old) => old.remove());
    page.paper.append(image);
  };
  const url = address("/api/picture", { basket: set.basket, layout: layoutNumber, page: pages.indexOf(page), ...part, pixels });
  // A dropped connection is tried once more, since nothing else would ask for this picture again.
  image.onerror = () => {
    image.onerror = () => pages.includes(page) && onLost(url);
    if (pages.includes(page)) image.src = url;
  };
  image.src = url;
}

function partInView(page, beyondPx) {
  const paper = page.paper.getBoundingClientRect();
  const frame = view.getBoundingClientRect();
  const mmPerPx = page.width_mm / paper.width;
  return {
    left: Math.max((frame.left - beyondPx - paper.left) * mmPerPx, 0),
    top: Math.max((frame.top - beyondPx - paper.top) * mmPerPx, 0),
    right: Math.min((frame.right + beyondPx - paper.left) * mmPerPx, page.width_mm),
    bottom: Math.min((frame.bottom + beyondPx - paper.top) * mmPerPx, page.height_mm),
  };
}

function isEmpty(part) {
  return !(part.right > part.left && part.bottom > part.top);
}

function serves(picture, part, pxPerMm) {
  return picture && picture.pxPerMm > 0.9 * pxPerMm && picture.pxPerMm < 2 * pxPerMm &&
    picture.part.left <= part.left && picture.part.top <= part.top &&
    picture.part.right >= part.right && picture.part.bottom >= part.bottom;
}

function loadPictures() {
  const fitting = fittingPxPerMm() * devicePixelRatio;
  for (const page of pages) {
    const near = partInView(page, 200);
    if (isEmpty(near)) continue;
    if (!page.whole) {
      loadPicture(page, "whole", { left: 0, top: 0, right: page.width_mm, bottom: page.height_mm },
        Math.min(fitting, WHOLE_PICTURE_PX_MAX / Math.max(page.width_mm, page.height_mm)));
    }
    const seen = partInView(page, 0);
    if (page.whole.pxPerMm > 0.9 * fitting * zoom) {
      page.detail = undefined;
      page.paper.querySelectorAll("img.detail").forEach((old) => old.remove());
    } else if (!isEmpty(seen) && !serves(page.detail, seen, fitting * zoom)) {
      loadPicture(page, "detail", near, fitting * zoom);
    }
  }
}

const loadPicturesSoon = afterPause(120, loadPictures);

function resize() {
  roll.style.setProperty("--mm", `${fittingPxPerMm() * zoom}px`);
  roll.style.setProperty("--view", `${view.clientWidth - 2 * BORDER_PX}px`);
  loadPicturesSoon();
}

// What is at this point of the window stays there. Captions keep their size, so a page is the measure.
function zoomTo(wanted, point) {
  if (pages.length === 0) return;
  const frame = view.getBoundingClientRect();
  const { clientX: x, clientY: y } = point || { clientX: frame.left + frame.width / 2, clientY: frame.top + frame.height / 2 };
  const page = pages.find((each) => each.paper.getBoundingClientRect().bottom >= y) || pages[pages.length - 1];
  const before = page.paper.getBoundingClientRect();
  zoom = Math.min(Math.max(wanted, 0.1), FINEST_PX_PER_MM / fittingPxPerMm());
  resize();
  const after = page.paper.getBoundingClientRect();
  const growth = after.width / before.width;
  view.scrollBy(after.left + (x - before.left) * growth - x, after.top + (y - before.top) * growth - y);
}

function createCaption(page, number) {
  const isCrowded = page.sheets.length > 4;
  const told = page.sheets.filter((place) => !isCrowded || place.sheet.warnings.length > 0);
  return make("figcaption", {},
    make("p.hint", {}, `Page ${number}: ${size(page.width_mm, page.height_mm)}`,
      isCrowded && `, ${count(page.sheets.length, "sheet")}`),
    ...told.flatMap((place) => [
      make("p", {}, make("b", {}, `${set.sheets.indexOf(place.sheet) + 1}. ${sheetTitle(place.sheet)} `), sheetFacts(place)),
      ...sheetNotes(place.sheet, true)]));
}

function createPage(page, index) {
  page.paper = make("div.paper", {}, ...page.sheets.map((place) => {
    const outline = make(place.sheet.warnings.length > 0 ? "div.sheet.warned" : "div.sheet",
      { title: `${sheetTitle(place.sheet)}: ${sheetFacts(place)}` },
      page.sheets.length > 1 && make("span", {}, `${set.sheets.indexOf(place.sheet) + 1}`));
    return placeOn(page, outline, {
      left: place.x_mm, top: place.y_mm, right: place.x_mm + place.width_mm, bottom: place.y_mm + place.height_mm,
    });
  }));
  page.paper.style.setProperty("--width", page.width_mm);
  page.paper.style.setProperty("--height", page.height_mm);
  return make("figure", {}, createCaption(page, index + 1), page.paper);
}

export function showRoll(layout) {
  layoutNumber = layout.layout;
  pages = layout.pages.slice(0, PAGES_SHOWN_MAX);
  const hiddenCount = layout.pages.length - pages.length;
  const { scrollLeft, scrollTop } = view;
  roll.replaceChildren(...pages.map(createPage),
    hiddenCount > 0 ? make("p.hint", {}, `${count(hiddenCount, "more page")} will be printed, and are not shown.`) : "");
  if (pages.length === 0) zoom = 1;
  resize();
  view.scrollTo(scrollLeft, scrollTop);
  loadPictures();
}

function followMouse() {
  view.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoomTo(zoom * Math.exp(-Math.max(Math.min(event.deltaY, 40), -40) / 100), event);
  }, { passive: false });
  view.ondblclick = (event) => zoomTo(event.shiftKey ? zoom / 3 : zoom * 3, event);
  view.onpointermove = (event) => {
    if (event.pointerType === "mouse" && event.buttons === 1 && event.target.closest(".paper")) {
      view.scrollBy(-event.movementX, -event.movementY);
    }
  };
}

function followFingers() {
  let lastSpan = 0;
  view.addEventListener("touchend", () => { lastSpan = 0; });
  view.addEventListener("touchmove", (event) => {
    if (event.touches.length !== 2) return;
    event.preventDefault();
    const [one, other] = event.touches;
    const span = Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
    const middle = { clientX: (one.clientX + other.clientX) / 2, clientY: (one.clientY + other.clientY) / 2 };
    if (lastSpan > 0) zoomTo(zoom * span / lastSpan, middle);
    lastSpan = span;
  }, { passive: false });
}

// `whenLost` gets the address of a picture that could not be had.
export function setUpRoll(whenLost) {
  const zoomIn = byId("zoom-in").onclick = () => zoomTo(zoom * ZOOM_STEP);
  const zoomOut = byId("zoom-out").onclick = () => zoomTo(zoom / ZOOM_STEP);
  const fit = byId("zoom-fit").onclick = () => zoomTo(1);
  const keys = { "+": zoomIn, "=": zoomIn, "-": zoomOut, "0": fit };
  onLost = whenLost;
  view.onkeydown = (event) => !event.ctrlKey && !event.metaKey && event.key in keys ? keys[event.key]() : true;
  view.onscroll = loadPicturesSoon;
  new ResizeObserver(resize).observe(view);
  followMouse();
  followFingers();
}
