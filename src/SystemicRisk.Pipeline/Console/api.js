// The public API. The key lives in this tab's session storage, and travels only in a header.

const KeyHeader = 'x-functions-key';
const KeyItem = 'sysrisk-key';
const Unreachable = 'The server did not answer. Check that it is running, and your connection.';

/** The window hears this when the key stops working, whichever part of a page finds that out. */
export const KeyRefused = 'key-refused';

export class ApiError extends Error {
  /**
   * @param {number} status 0 where there was no answer.
   * @param {string} body Problem details, if the API itself answered.
   */
  constructor(status, body) {
    /** @type {{detail?: string, field?: string}} */
    const problem = body.startsWith('{') ? JSON.parse(body) : {};

    // A person who drops a file has never heard of a request's body or of its name parameter.
    const detail = problem.detail?.replace(/^(?:body|name): (.)/, (_, /** @type {string} */ first) => first.toUpperCase()).replace(/ Send the file's bytes as the body\.$/, '');
    super(status === 0 ? Unreachable : detail ?? `The server answered with status ${status}.`);
    this.status = status;
    this.field = problem.field;
  }
}

export const key = {
  get: () => sessionStorage.getItem(KeyItem),
  set: (/** @type {string} */ text) => sessionStorage.setItem(KeyItem, text),
  forget: () => sessionStorage.removeItem(KeyItem),
};

/**
 * @param {string} path
 * @param {Record<string, string | number | null | undefined>} query Those without a value are left out.
 */
export function withQuery(path, query) {
  const given = Object.entries(query).filter(([, value]) => value !== null && value !== undefined && value !== '');
  return given.length === 0 ? path : `${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/** @param {string} id */
export const runPath = id => `runs/${encodeURIComponent(id)}`;

/** @param {string} name */
export const dropPath = name => `drops/${name.split('/').map(encodeURIComponent).join('/')}`;

/**
 * @param {string} method
 * @param {string} path Under /api.
 * @param {{json?: unknown, signal?: AbortSignal}} [options]
 */
export async function send(method, path, { json, signal } = {}) {
  const headers = { [KeyHeader]: key.get() ?? '', ...(json === undefined ? {} : { 'content-type': 'application/json' }) };
  const body = json === undefined ? undefined : JSON.stringify(json);
  const response = await fetch(`/api/${path}`, { method, headers, body, signal, cache: 'no-store' }).catch((/** @type {unknown} */ fault) => {
    throw signal?.aborted ? fault : new ApiError(0, '');
  });
  if (!response.ok) {
    if (response.status === 401 && method === 'GET') {
      dispatchEvent(new Event(KeyRefused));
    }

    throw new ApiError(response.status, await response.text());
  }

  return response;
}

/**
 * @template Answer
 * @param {string} path
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answer>}
 */
export async function get(path, signal) {
  return (await send('GET', path, { signal })).json();
}

/**
 * Uses XMLHttpRequest, because fetch does not tell how much has been sent.
 * @param {string} name
 * @param {Blob} file
 * @param {(share: number) => void} [progress]
 * @returns {Promise<{id: string}>}
 */
export function upload(name, file, progress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('PUT', `/api/${dropPath(name)}`);
    request.setRequestHeader(KeyHeader, key.get() ?? '');
    request.upload.addEventListener('progress', sent => progress?.(sent.loaded / (sent.total || 1)));
    request.addEventListener('loadend', () =>
      request.status === 202 ? resolve(JSON.parse(request.responseText)) : reject(new ApiError(request.status, request.responseText)));
    request.send(file);
  });
}

/** Whether the key may change anything. It throws if the key opens nothing. Azure refuses a read-only key with 401, and `serve` with 403. */
export async function mayWrite() {
  await send('GET', 'recipients');
  return send('POST', 'access').then(() => true, (/** @type {ApiError} */ refusal) => {
    if (refusal.status === 0) {
      throw refusal;
    }

    return refusal.status !== 401 && refusal.status !== 403;
  });
}

/** @param {unknown} fault */
export const messageOf = fault => fault instanceof Error ? fault.message : String(fault);
