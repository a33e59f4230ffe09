// Saving what is on screen, and files that need the key.
import { send } from './api.js';
import { h } from './dom.js';

/** @typedef {string | number | undefined} Cell */

/**
 * Text that a spreadsheet would run as a formula gets an apostrophe before it.
 * @param {Cell[][]} rows
 */
export function csv(rows) {
  const cell = (/** @type {Cell} */ value) => typeof value === 'string' ? quoted(value.replace(/^(?=\s*[=+\-@]|[\t\r])/, '\'')) : String(value ?? '');
  return `\uFEFF${rows.map(row => `${row.map(cell).join(',')}\r\n`).join('')}`;
}

/** @param {string} text */
export const quoted = text => /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;

/**
 * @param {string} name
 * @param {Blob} content
 */
export function save(name, content) {
  const href = URL.createObjectURL(content);
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Under the name that the API gives it, which says if it is a draft or a scenario.
 * @param {string} path
 */
export async function saveFile(path) {
  const response = await send('GET', path);
  const name = /filename="?([^";]+)/.exec(response.headers.get('content-disposition') ?? '')?.[1];
  save(name ?? 'download', await response.blob());
}
