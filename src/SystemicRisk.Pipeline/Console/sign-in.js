import { ApiError, key, mayWrite, messageOf } from './api.js';
import { h } from './dom.js';
import { aside, labelled } from './parts.js';

const Refused = 'That key was refused.';

/**
 * @param {(canWrite: boolean) => void} enter Called once a key has been accepted.
 * @param {boolean} wasRefused Whether the key that the tab had has stopped working.
 */
export function signIn(enter, wasRefused) {
  const input = h('input', { id: 'key', type: 'password', required: true, autocomplete: 'off', 'aria-describedby': 'key-fault' });
  const fault = h('div', { id: 'key-fault', class: 'fault', role: 'alert' }, wasRefused && 'The key is no longer accepted.');

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    const text = input.value.trim();

    // A header cannot carry other characters, so the browser would report a network fault.
    if (!/^[ -~]+$/.test(text)) {
      fault.textContent = Refused;
      return;
    }

    try {
      key.set(text);
      enter(await mayWrite());
    } catch (refusal) {
      key.forget();
      fault.textContent = refusal instanceof ApiError && refusal.status === 401 ? Refused : messageOf(refusal);
    }
  }

  return h('form', { class: 'sign-in', submit },
    h('h1', {}, 'Enter the key'),
    h('p', {}, h('code', {}, 'sysrisk serve'), ' prints it when it starts. In Azure it is one of the function app’s keys.'),
    labelled('Key', input, fault),
    h('button', { class: 'primary' }, 'Open the console'),
    aside('It is kept in this tab only, until you close it.'));
}
