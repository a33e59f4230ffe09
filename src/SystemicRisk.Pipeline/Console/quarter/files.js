// Every upload and what became of it.
import { dropPath, send, withQuery } from '../api.js';
import { announce, h } from '../dom.js';
import { saveFile } from '../download.js';
import { capital, size, some, when } from '../format.js';
import { aside, badge, bullets, button, confirm, empty, folded, table } from '../parts.js';
import { answer, cause } from './answer.js';

const MostShown = 8;
const DismissedItem = 'sysrisk-dismissed';

/** @type {Record<string, import('../parts.js').Tone>} */
const Tones = { accepted: 'good', refused: 'bad', pending: 'busy' };

/**
 * Those that need a person stand first. A refusal no longer does once the same name has been sent again.
 * @param {Drop[]} drops The newest first.
 * @param {boolean} canWrite
 * @param {() => Promise<void>} refresh
 */
export function files(drops, canWrite, refresh) {
  if (drops.length === 0) {
    return empty(canWrite ? 'No file has been uploaded yet. Drop the quarter’s files above, as they came from their publishers.' : 'No file has been uploaded yet.');
  }

  const newest = new Map(drops.toReversed().map(drop => [drop.name, drop]));
  const needsPerson = (/** @type {Drop} */ drop) => drop.status === 'refused'
    ? newest.get(drop.name) === drop && !dismissed().includes(drop.id)
    : drop.status === 'accepted' && Boolean(drop.reason ?? drop.doubts);
  const first = drops.filter(needsPerson), ordered = [...first, ...drops.filter(drop => !needsPerson(drop))];
  const cut = Math.max(MostShown, first.length);

  /** @type {Column<Drop>[]} */
  const columns = [
    { title: 'File', cell: drop => [opening(drop), aside(`${size(drop.length ?? 0)}, ${uploadTime(drop)}`)] },
    { title: 'Status', cell: dropBadge },
    { title: 'Details', cell: drop => details(drop, drops) },
  ];
  if (canWrite) {
    const mayAnswer = (/** @type {Drop} */ drop) => drop.status === 'refused' && newest.get(drop.name) === drop;
    const ofRefused = (/** @type {Drop} */ drop) => h('div', { class: 'row' }, mayAnswer(drop) && answering(drop, refresh), needsPerson(drop) && dismissal(drop, refresh));
    columns.push({ title: 'Action', cell: drop => drop.status === 'accepted' ? withdrawal(drop, drops, refresh) : ofRefused(drop) });
  }

  const rest = ordered.slice(cut);
  return [table('Files', columns, ordered.slice(0, cut)), rest.length > 0 && folded('earlier-files', some(rest.length, 'earlier upload'), table('Earlier uploads', columns, rest))];
}

/** @param {Drop} drop */
export const dropBadge = drop => drop.awaitsChecks ? badge('Read, not yet checked', 'busy') : badge(drop.status === 'pending' ? 'Being read' : capital(drop.status), Tones[drop.status] ?? 'plain');

/**
 * @param {Drop} drop
 * @param {Drop[]} drops All, as its reason may speak of another.
 */
export function details(drop, drops) {
  if (drop.refusal) {
    return cause(drop.refusal, drop.name);
  }
  if (drop.states !== undefined) {
    return [`States ${statements(drop.states) || 'nothing'}.`, drop.reason && aside(drop.reason)];
  }

  // The API names another upload by its id, and this page by its time.
  const reason = drop.reason?.replace(/\(([^()]+)\)/g, (whole, /** @type {string} */ id) => {
    const other = drops.find(known => known.id === id);
    return other ? `(${uploadTime(other)})` : whole;
  });
  const passed = drop.passedOver ?? [];
  return [
    drop.holds?.map(held => `${held.kind} ${held.quarters}`.trim()).join('; '),
    drop.about && aside(`Read with ${statements(drop.about)}.`),
    [reason, ...drop.doubts ?? []].map(text => text && h('div', { class: drop.status === 'accepted' ? 'caveat' : 'aside' }, text)),
    passed.length > 0 && folded(`passed-${drop.id}`, `${some(passed.length, 'file')} in it passed over`, bullets(passed.map(file => `${file.name}: ${file.reason}`))),
  ];
}

/** @param {Drop} drop */
const uploadTime = drop => drop.uploaded ? when(drop.uploaded) : '';

/** @returns {string[]} The ids of the refusals that were put aside in this tab. */
export const dismissed = () => sessionStorage.getItem(DismissedItem)?.split(' ') ?? [];

/**
 * @param {Drop} drop
 * @param {() => Promise<void>} refresh
 */
function dismissal(drop, refresh) {
  function dismiss() {
    sessionStorage.setItem(DismissedItem, [...dismissed(), drop.id].join(' '));
    return refresh();
  }

  return button('Dismiss', dismiss, { class: 'small', 'aria-label': `Dismiss the refusal of ${drop.name}` });
}

/**
 * Its name, which saves the file as it was uploaded.
 * @param {Drop} drop
 */
const opening = drop => drop.status === 'pending' ? drop.name : button(drop.name, () => saveFile(withQuery(dropPath(drop.name), { id: drop.id })), { class: 'link' });

/** @param {string} about The text of an .about file. */
const statements = about => about.trim().replaceAll(']\n', '] ').replaceAll('\n', ', ');

/**
 * @param {Drop} drop
 * @param {() => Promise<void>} refresh
 */
function answering(drop, refresh) {
  const { refusal } = drop;
  return refusal?.answers && button('Answer', () => answer(drop, refusal).then(refresh), { id: `answer-${drop.id}`, class: 'small', 'aria-label': `Answer for ${drop.name}` });
}

/**
 * @param {Drop} drop
 * @param {Drop[]} drops
 * @param {() => Promise<void>} refresh
 */
function withdrawal(drop, drops, refresh) {
  const restored = drops.filter(other => drop.replaces?.includes(other.id));
  const consequence = [
    h('p', {}, 'Later runs will not use it, and earlier runs keep it. If the quarter’s inputs change, its report is computed again, and is then mailed or held for review.'),
    restored.map(other => h('p', {}, `The upload of ${other.name} of ${uploadTime(other)}, which it replaced, will count again.`)),
  ];
  async function withdraw() {
    await send('DELETE', withQuery(dropPath(drop.name), { id: drop.id }));
    announce(`${drop.name} was withdrawn.`);
  }

  return button('Withdraw', () => confirm(`Withdraw ${drop.name}?`, consequence, 'Withdraw', withdraw).then(refresh),
    { id: `withdraw-${drop.id}`, class: 'small', 'aria-label': `Withdraw ${drop.name}` });
}
