// Chooses the page for the address, and draws what stands around it.
import { key, KeyRefused, mayWrite } from './api.js';
import { byId, fill, h } from './dom.js';
import { dashboard } from './explore/dashboard.js';
import { exhibits } from './explore/exhibits.js';
import { explain } from './explore/explain.js';
import { firm } from './explore/firm.js';
import { firms } from './explore/firms.js';
import { explore } from './explore/frame.js';
import { metric } from './explore/metric.js';
import { network } from './explore/network.js';
import { badge, button, failure, loading } from './parts.js';
import { quarterPage } from './quarter/page.js';
import { runPage } from './review/run.js';
import { runsPage } from './review/runs.js';
import { address, current } from './route.js';
import { signIn } from './sign-in.js';
import { whatIfPage } from './what-if/page.js';

/** @type {[path: string, title: string][]} */
const Sections = [['quarter', 'This quarter'], ['runs', 'Review'], ['explore', 'Explore'], ['what-if', 'What if']];

/** @type {Map<string, [section: string, page: (visit: Visit) => Promise<Child>]>} */
const Pages = new Map([
  ['quarter', ['quarter', quarterPage]],
  ['runs', ['runs', visit => visit.id ? runPage(visit) : runsPage(visit)]],
  ['explore', ['explore', explore('explore', dashboard)]],
  ['metric', ['explore', explore('metric', metric)]],
  ['firms', ['explore', explore('firms', firms)]],
  ['firm', ['explore', explore('firms', firm)]],
  ['network', ['explore', explore('network', network)]],
  ['explain', ['explore', explore('explore', explain)]],
  ['exhibits', ['explore', explore('exhibits', exhibits)]],
  ['what-if', ['what-if', whatIfPage]],
]);

/** A page that comes sooner than this replaces the last without a sign of loading between them. */
const PatienceMilliseconds = 200;

const main = byId('page');
let visit = new AbortController();

/** @type {boolean | null} Null until the key has been tried. */
let canWrite = null;
let shown = '';

async function show() {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  document.querySelector('dialog')?.close();
  if (key.get() === null) {
    askForKey(false);
    return;
  }

  const { name, id, params } = current();
  const [section, page] = Pages.get(name) ?? ['', notFound];
  const isNew = shown !== `${name}/${id}`;
  shown = `${name}/${id}`;
  main.ariaBusy = 'true';
  const waiting = setTimeout(() => isNew && !signal.aborted && fill(main, loading()), PatienceMilliseconds);
  try {
    canWrite ??= await mayWrite();
    drawHeader(section);
    const content = await page({ id, params, signal, canWrite });
    signal.throwIfAborted();
    present(content, isNew);
  } catch (fault) {
    if (!signal.aborted) {
      const [start = 'quarter', title = 'This quarter'] = Sections.find(([path]) => path === section) ?? [];
      const back = location.hash !== address(start) && h('a', { class: 'button', href: address(start) }, `Go to the start of ${title}`);
      present([h('h1', {}, 'This could not be shown'), failure(fault), h('p', { class: 'row' }, button('Try again', show), back)], true);
    }
  }

  clearTimeout(waiting);
}

/**
 * @param {Child} content
 * @param {boolean} isNew Whether it is another page, and not the same with other choices.
 */
function present(content, isNew) {
  fill(main, content);
  main.ariaBusy = null;
  document.title = `${main.querySelector('h1')?.textContent} · SystemicRisk`;
  if (isNew) {
    main.focus();
    scrollTo(0, 0);
  }
}

/** @param {string} section */
function drawHeader(section) {
  fill(byId('sections'), Sections.map(([path, title]) => h('a', { id: `to-${path}`, href: address(path), 'aria-current': path === section && 'page' }, title)));
  fill(byId('session'), !canWrite && badge('Read only', 'plain'), button('Forget the key', () => askForKey(false), { id: 'forget' }));
}

/** @param {boolean} wasRefused */
function askForKey(wasRefused) {
  visit.abort();
  key.forget();
  [canWrite, shown] = [null, ''];
  fill(byId('sections'));
  fill(byId('session'));
  present(signIn(granted => {
    canWrite = granted;
    void show();
  }, wasRefused), true);
  byId('key').focus();
}

/** @returns {Promise<Child>} */
function notFound() {
  return Promise.resolve([h('h1', {}, 'There is no such page'), h('p', {}, h('a', { href: address('quarter') }, 'Go to this quarter'))]);
}

byId('skip').addEventListener('click', () => main.focus());
addEventListener('hashchange', show);
addEventListener(KeyRefused, () => shown !== '' && askForKey(true));

// A file that misses the upload area must not replace the page.
addEventListener('dragover', event => event.preventDefault());
addEventListener('drop', event => event.preventDefault());
void show();
