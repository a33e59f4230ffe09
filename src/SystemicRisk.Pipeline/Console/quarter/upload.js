// The area that takes files, and the progress of each.
import { messageOf, upload } from '../api.js';
import { announce, byId, fill, h } from '../dom.js';
import { some } from '../format.js';
import { aside, badge, button, callout } from '../parts.js';
import { address } from '../route.js';
import { details, dropBadge } from './files.js';

// Uploads go on when the user leaves the page, so their list outlives it.
const list = h('ul', { class: 'uploads', 'aria-label': 'Uploads' });

/** @type {Map<string, HTMLElement>} Where to show what became of each upload, by its id. */
const outcomes = new Map();

// One at a time, in the order given, since the later of two files stands.
let queue = Promise.resolve();
let waiting = 0;

const warn = (/** @type {Event} */ event) => event.preventDefault();

/** @param {() => Promise<void>} refresh Called after each upload. */
export function uploader(refresh) {
  const input = h('input', { id: 'files', type: 'file', multiple: true, hidden: true });
  const zone = h('div', { class: 'drop-zone' },
    h('strong', {}, 'Drop files here'), ' or ', button('Choose files', () => input.click(), { id: 'choose' }), input,
    aside('CSV, Excel or zip, as they came. Each file’s kind is found from its content.'));

  /** @param {File[]} chosen */
  function take(chosen) {
    for (const file of chosen) {
      const bar = h('progress', { max: 1, value: 0, 'aria-label': `Upload of ${file.name}` });
      const outcome = h('div', {}, bar);
      list.append(h('li', {}, h('span', {}, file.name), outcome));
      waiting++;
      queue = queue.then(() => sendOne(file, bar, outcome));
    }

    queue = queue.then(() => announce(`Finished sending ${some(chosen.length, 'file')}.`));
  }

  /**
   * @param {File} file
   * @param {HTMLProgressElement} bar
   * @param {HTMLElement} outcome
   */
  async function sendOne(file, bar, outcome) {
    try {
      await file.slice(0, 1).arrayBuffer().catch(() => Promise.reject(new Error('It cannot be read. If it is a folder, drop the files in it, or a zip of it.')));
      const { id } = await upload(file.name, file, share => bar.value = share);
      outcomes.set(id, outcome);
      fill(outcome, badge('Sent', 'busy'));
      void refresh();
    } catch (fault) {
      fill(outcome, badge('Not sent', 'bad'), ' ', h('span', { role: 'alert' }, messageOf(fault)));
      if (!list.isConnected) {
        const notice = callout('bad', `${file.name} was not sent. `, h('a', { href: address('quarter') }, 'See why'), '.');
        byId('page').prepend(notice);
      }
    }

    if (--waiting === 0) {
      removeEventListener('beforeunload', warn);
    }
  }

  /** @param {FileList | null | undefined} chosen */
  function start(chosen) {
    if (chosen?.length) {
      addEventListener('beforeunload', warn);
      take([...chosen]);
    }
  }

  input.addEventListener('change', () => {
    start(input.files);
    input.value = '';
  });
  zone.addEventListener('dragover', () => zone.classList.add('over'));
  zone.addEventListener('dragleave', () => zone.classList.remove('over'));
  zone.addEventListener('drop', event => {
    zone.classList.remove('over');
    start(event.dataTransfer?.files);
  });

  /** @param {Drop[]} drops */
  function update(drops) {
    for (const drop of drops) {
      const outcome = outcomes.get(drop.id);
      if (outcome) {
        fill(outcome, dropBadge(drop), ' ', drop.refusal && details(drop, drops));
      }
    }
  }

  return { element: h('div', {}, zone, list), update };
}
