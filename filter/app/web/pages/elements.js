// Pages are built only from elements and text nodes, so no one's text can become markup.

export function byId(id) {
  return document.getElementById(id);
}

// `kind` is as "p" or "p.note.error". Children that are false or null are left out.
export function make(kind, properties = {}, ...children) {
  const [tag, ...classes] = kind.split(".");
  const element = Object.assign(document.createElement(tag), properties);
  element.classList.add(...classes);
  element.append(...children.filter(Boolean));
  return element;
}

export function button(text, onclick, label) {
  const element = make("button", { type: "button", onclick }, text);
  if (label) element.setAttribute("aria-label", label);
  return element;
}

// So that a screen reader is not told the same again.
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function showNote(element, text) {
  setText(element, text);
  element.hidden = text === "";
}

// Keeps a child for each item, by its key, and moves none that is in its place: focus would be lost.
export function keepList(parent, items, keyOf, create, update) {
  const keys = new Set(items.map(keyOf));
  const known = new Map();
  for (const child of [...parent.children]) {
    if (keys.has(child.listKey)) known.set(child.listKey, child);
    else child.remove();
  }
  const focused = document.activeElement;
  let next = parent.firstElementChild;
  items.forEach((item, index) => {
    const child = known.get(keyOf(item)) || Object.assign(create(item), { listKey: keyOf(item) });
    if (child === next) next = next.nextElementSibling;
    else parent.insertBefore(child, next);
    update(child, item, index);
  });
  if (focused !== document.activeElement && parent.contains(focused)) focused.focus();
}

// Runs the action once the calls have paused.
export function afterPause(pauseMs, action) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, pauseMs);
  };
}
