// Making elements. Text always goes in as text.

const FOCUSABLE = ["input", "select", "textarea", "button", "summary"];

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  if (FOCUSABLE.includes(tag) || "tabindex" in attributes) keepKeys(made);
  made.append(...children);
  return made;
}

/**
 * JupyterLab takes arrows, Enter and letters for itself, unless the focused element says not to.
 * @param {HTMLElement} focusable
 */
export function keepKeys(focusable) {
  focusable.dataset.lmSuppressShortcuts = "true";
  focusable.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey) event.stopPropagation();
  });
}

/**
 * @param {string} words
 * @param {() => void} action
 * @param {string} [look]
 */
export function button(words, action, look = "") {
  const made = element("button", { type: "button", class: look }, words);
  made.addEventListener("click", action);
  return made;
}

/** @type {WeakMap<Element, string>} */
const lastMarkup = new WeakMap();

/**
 * Replace an element's markup if it has changed, keeping its folds as they were.
 * @param {Element} host
 * @param {string} markup escaped by whoever wrote it
 */
export function setMarkup(host, markup) {
  if (lastMarkup.get(host) === markup) return;
  lastMarkup.set(host, markup);
  const open = [...host.querySelectorAll("details")].map((fold) => fold.open);
  const focused = [...host.querySelectorAll("summary")].findIndex((s) => s.matches(":focus"));
  host.innerHTML = markup;
  host.querySelectorAll("details").forEach((fold, at) => (fold.open = open[at] ?? fold.open));
  host.querySelectorAll("summary").forEach((summary, at) => {
    keepKeys(summary);
    if (at === focused) summary.focus({ preventScroll: true });
  });
}

/**
 * Let the keyboard reach whatever scrolls.
 * @param {HTMLElement} root
 */
export function markScrollers(root) {
  for (const part of root.querySelectorAll(".rl-readout, [style*='overflow']")) {
    const scrolls =
      part.scrollWidth > part.clientWidth + 1 || part.scrollHeight > part.clientHeight + 1;
    if (scrolls) part.setAttribute("tabindex", "0");
  }
}

/** @param {string} text */
export function escaped(text) {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** An id that no other lab on the page has. */
export function uniqueId() {
  return `rl-${Math.random().toString(36).slice(2, 10)}`;
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
