// Elements are built, and never parsed from text, so that names of files and firms cannot become markup.

/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: Event) => unknown)>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes] A function listens for the event of that name.
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name, value);
    } else if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }

  element.append(...nodes(children));
  return element;
}

/**
 * Replaces what a parent holds. The keyboard's place moves to the new element of the same id, and open details stay open.
 * @param {Element} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  const open = [...parent.querySelectorAll('details[open][id]')].map(details => details.id);
  parent.replaceChildren(...nodes(children));
  open.forEach(id => document.getElementById(id)?.setAttribute('open', ''));
  if (focused && focused !== document.activeElement) {
    (document.getElementById(focused.id) ?? byId('page')).focus({ preventScroll: true });
  }
}

/** @param {string} id One of the page's fixed elements. */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} text Read out by a screen reader. */
export function announce(text) {
  byId('announcement').textContent = text;
}

const charts = typeof trustedTypes === 'undefined' ? null : trustedTypes.createPolicy('chart', { createHTML: text => text });

/** @param {string} svg A chart from the API, which has escaped the names in it. */
export function drawing(svg) {
  const parsed = new DOMParser().parseFromString(charts?.createHTML(svg) ?? svg, 'image/svg+xml');
  return document.importNode(parsed.documentElement, true);
}

/**
 * @param {Child} child
 * @returns {(Node | string)[]}
 */
function nodes(child) {
  if (Array.isArray(child)) {
    return child.flatMap(nodes);
  }

  return child === null || child === undefined || child === false ? [] : [child instanceof Node ? child : String(child)];
}
