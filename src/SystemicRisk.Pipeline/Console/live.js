// Parts of a page that load on their own, or keep themselves up to date.
import { ApiError } from './api.js';
import { fill, h } from './dom.js';
import { button, failure, loading } from './parts.js';

/** Milliseconds between looks, while something is under way and otherwise. */
export const Busy = 1000, Idle = 10_000;

/**
 * Shows that it is loading until the content comes, or else why it did not, with a way to try again.
 * @param {() => Promise<Child>} load
 */
export function later(load) {
  const element = h('div');
  function attempt() {
    fill(element, loading());
    load().then(child => fill(element, child), (/** @type {unknown} */ fault) => fill(element, failure(fault), button('Try again', attempt)));
  }

  attempt();
  return element;
}

/**
 * Loads once before it returns, and then again and again until the user leaves. It redraws only what has changed. When a look fails,
 * it keeps what it had and says that this may be out of date.
 * @template State
 * @param {AbortSignal} signal
 * @param {() => Promise<State>} load
 * @param {(state: State, refresh: () => Promise<void>) => Child} draw
 * @param {(state: State) => boolean} isBusy
 * @param {(state: State) => number} busyPause Milliseconds between looks while it is.
 */
export async function live(signal, load, draw, isBusy, busyPause = () => Busy) {
  const warning = h('div'), content = h('div');
  let shown = '', timer = 0, looks = 0;

  /** @param {State} state */
  function show(state) {
    const text = JSON.stringify(state);
    if (text !== shown) {
      shown = text;
      fill(content, draw(state, refresh));
    }

    fill(warning);
    wait(isBusy(state) ? busyPause(state) : Idle);
  }

  /** @param {number} milliseconds */
  function wait(milliseconds) {
    clearTimeout(timer);
    timer = setTimeout(() => document.hidden && !signal.aborted ? wait(Busy) : refresh(), milliseconds);
  }

  async function refresh() {
    const look = ++looks;
    try {
      signal.throwIfAborted();
      const state = await load();
      if (look === looks) {
        show(state);
      }
    } catch (fault) {
      if (!signal.aborted) {
        fill(warning, failure(`This may be out of date. ${fault instanceof ApiError ? fault.message : String(fault)}`));
        wait(Idle / 2);
      }
    }
  }

  show(await load());
  return { element: h('div', {}, warning, content), refresh };
}
