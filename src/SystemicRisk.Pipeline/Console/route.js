// A view's address is the part after #, so that the server has one page to serve.
import { withQuery } from './api.js';

/**
 * @param {string} path
 * @param {Record<string, string | number | null | undefined>} [query]
 */
export const address = (path, query = {}) => `#/${withQuery(path, query)}`;

/** @param {string} id */
export const runAddress = id => address(`runs/${encodeURIComponent(id)}`);

/** @param {string} to */
export function go(to) {
  location.hash = to;
}

export function current() {
  const [, path = '', query = ''] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  const [name = '', id = ''] = path.split('/');
  return { name: name || 'quarter', id, params: new URLSearchParams(query) };
}
