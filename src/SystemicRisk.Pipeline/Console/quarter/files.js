// Every upload and what became of it.
import { dropPath, send, withQuery } from '../api.js';
import { announce, h } from '../dom.js';
import { capital, size, some, when } from '../format.js';
import { aside, badge, button, confirm, empty, folded, table } from '../parts.js';
import { answer, cause } from './answer.js';

const MostShown = 8;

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
  const needsPerson = (/** @type {Drop} */ drop) => drop.status === 'refused' ? newest.get(drop.name) === drop : drop.status === 'accepted' && Boolean(drop.reason ?? drop.doubts);
  const first = drops.filter(needsPerson), ordered = [...first, ...drops.filter(drop => !needsPerson(drop))];
  const cut = Math.max(MostShown, first.length);

  /** @type {Column<Drop>[]} */
  const columns = [
    { title: 'File', cell: drop => [drop.name, aside(`${size(drop.length)}, ${when(drop.uploaded)}`)] },
    { title: 'Status', cell: dropBadge },
    { title: 'Details', cell: details },
  ];
  if (canWrite) {
    columns.push({ title: 'Action', cell: drop => drop.status === 'accepted' ? withdrawal(drop, refresh) : needsPerson(drop) && answering(drop, refresh) });
  }

  const rest = ordered.slice(cut);
  return [table('Files', columns, ordered.slice(0, cut)), rest.length > 0 && folded('earlier-files', some(rest.length, 'earlier upload'), table('Earlier uploads', columns, rest))];
}

/** @param {Drop} drop */
export const dropBadge = drop => badge(drop.status === 'pending' ? 'Being read' : capital(drop.status), Tones[drop.status] ?? 'plain');

/** @param {Drop} drop */
export function details(drop) {
  if (drop.refusal) {
    return cause(drop.refusal, drop.name);
  }
  if (drop.states !== undefined) {
    return [`States ${statements(drop.states) || 'nothing'}.`, drop.reason && aside(drop.reason)];
  }

  const holds = drop.holds.map(held => `${held.kind} ${held.quarters}`.trim()).join('; ');
  return [holds, drop.about && aside(`Read with ${statements(drop.about)}.`), [drop.reason, ...drop.doubts ?? []].map(text => text && h('div', { class: drop.status === 'accepted' ? 'caveat' : 'aside' }, text))];
}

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
 * @param {() => Promise<void>} refresh
 */
function withdrawal(drop, refresh) {
  const consequence = h('p', {}, 'Later runs will not use it, and earlier runs keep it. If the quarter’s inputs change, its report is computed again, and is then mailed or held for review.');
  async function withdraw() {
    await send('DELETE', withQuery(dropPath(drop.name), { id: drop.id }));
    announce(`${drop.name} was withdrawn.`);
  }

  return button('Withdraw', () => confirm(`Withdraw ${drop.name}?`, consequence, 'Withdraw', withdraw).then(refresh),
    { id: `withdraw-${drop.id}`, class: 'small', 'aria-label': `Withdraw ${drop.name}` });
}
