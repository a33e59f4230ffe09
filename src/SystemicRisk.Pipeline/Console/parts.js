// The pieces that pages share.
import { messageOf } from './api.js';
import { fill, h } from './dom.js';

/** @typedef {'good' | 'warn' | 'bad' | 'plain' | 'busy'} Tone */

/**
 * @param {string} text
 * @param {Tone} tone
 */
export const badge = (text, tone) => h('span', { class: `badge ${tone}` }, text);

/**
 * @param {Tone} tone
 * @param {...Child} children
 */
export const callout = (tone, ...children) => h('div', { class: `callout ${tone}` }, children);

/** @param {...Child} children */
export const aside = (...children) => h('div', { class: 'aside' }, children);

/** @param {...Child} children */
export const empty = (...children) => h('p', { class: 'empty' }, children);

export const loading = () => h('p', { class: 'loading', role: 'status' }, 'Loading…');

/** @param {unknown} fault */
export const failure = fault => h('div', { class: 'callout bad', role: 'alert' }, messageOf(fault));

/** @param {Child[]} items */
export const bullets = items => h('ul', {}, items.map(item => h('li', {}, item)));

/**
 * @param {string} title
 * @param {...Child} children
 */
export const section = (title, ...children) => h('section', {}, h('h2', {}, title), children);

/**
 * @param {string} title
 * @param {...Child} beside
 */
export const heading = (title, ...beside) => h('div', { class: 'heading' }, h('h1', {}, title), h('div', { class: 'row' }, beside));

/**
 * @param {string} id
 * @param {string} summary
 * @param {...Child} children
 */
export const folded = (id, summary, ...children) => h('details', { id }, h('summary', { id: `${id}-summary` }, summary), children);

/**
 * A button that shows beside itself why its action failed.
 * @param {string} text
 * @param {() => unknown} act
 * @param {import('./dom.js').Attributes} [attributes]
 */
export function button(text, act, attributes = {}) {
  const fault = h('span', { class: 'fault', role: 'alert' });
  const element = h('button', { type: 'button', ...attributes, click }, text);
  async function click() {
    if (element.ariaBusy === 'true') {
      return;
    }

    element.ariaBusy = 'true';
    fault.remove();
    try {
      await act();
    } catch (refusal) {
      fault.textContent = messageOf(refusal);
      element.after(fault);
    }

    element.ariaBusy = null;
  }

  return element;
}

/**
 * The first column heads its row. At phone width a table of more than three columns becomes a list of cards.
 * @template Row
 * @param {string} label
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 */
export function table(label, columns, rows) {
  const classOf = (/** @type {Column<Row>} */ column) => column.numeric ? 'number' : null;
  const head = h('tr', {}, columns.map(column => h('th', { scope: 'col', class: classOf(column) }, column.title)));
  const body = rows.map(row => h('tr', {}, columns.map((column, at) => at === 0
    ? h('th', { scope: 'row' }, column.cell(row))
    : h('td', { class: classOf(column), 'data-title': column.title }, h('div', {}, column.cell(row))))));
  const stacks = columns.length > 3 || columns.slice(1).some(column => !column.numeric);
  return h('table', { 'aria-label': label, class: stacks ? 'stacks' : null }, h('thead', {}, head), h('tbody', {}, body));
}

/**
 * @param {string} label
 * @param {HTMLElement} control It needs an id.
 * @param {...Child} after
 */
export const labelled = (label, control, ...after) => h('div', { class: 'field' }, h('label', { for: control.id }, label), control, after);

/**
 * @param {string} id
 * @param {[value: string, text: string][]} options
 * @param {string | null | undefined} chosen
 * @param {(value: string) => void} [choose]
 */
export function choice(id, options, chosen, choose) {
  const select = h('select', { id, name: id }, options.map(([value, text]) => h('option', { value, selected: value === chosen }, text)));
  select.addEventListener('change', () => choose?.(select.value));
  return select;
}

/**
 * Asks before something is done that cannot be taken back. A refusal shows in the dialog, which stays open.
 * @param {string} title
 * @param {Child} body
 * @param {string} verb
 * @param {(form: FormData) => Promise<unknown>} act
 * @returns {Promise<void>} Settled once the dialog has closed.
 */
export function confirm(title, body, verb, act) {
  const fault = h('div');
  const agree = h('button', { class: 'primary' }, verb);
  const back = h('button', { type: 'button', autofocus: true, click: () => dialog.close() }, 'Go back');
  const form = h('form', { submit }, h('h2', { id: 'dialog-title' }, title), body, fault, h('div', { class: 'row' }, agree, back));

  /** @type {HTMLDialogElement} */
  const dialog = h('dialog', { 'aria-labelledby': 'dialog-title' }, form);

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    agree.disabled = true;
    await act(new FormData(form)).then(() => dialog.close(), (/** @type {unknown} */ refusal) => fill(fault, failure(refusal)));
    agree.disabled = false;
  }

  document.body.append(dialog);
  dialog.showModal();
  return new Promise(resolve => dialog.addEventListener('close', () => resolve(dialog.remove())));
}
