// One run: how it stands, what may be done with it, and who has been mailed.
import { get, runPath } from '../api.js';
import { fill, h } from '../dom.js';
import { saveFile } from '../download.js';
import { capital, count, some, when } from '../format.js';
import { later, live } from '../live.js';
import { aside, badge, bullets, button, callout, empty, folded, heading, section, table } from '../parts.js';
import { address, runAddress } from '../route.js';
import { actions } from './actions.js';
import { changes } from './changes.js';
import { isDraft, isUnderWay, progress, standing, titleOf } from './standing.js';

/** @type {Record<string, import('../parts.js').Tone>} */
const DeliveryTones = { sent: 'good', sending: 'busy', retrying: 'warn', superseded: 'plain' };

/** @type {Record<MessageKind, string>} */
const Messages = {
  report: 'The report', retraction: 'The retraction', hold: 'Notice of the hold', 'not-delivered': 'Notice that it was not delivered', notice: 'Notice to the operators',
};

/** @param {Visit} visit */
export async function runPage({ id, signal, canWrite }) {
  /** @type {Recipients} */
  const recipients = await get('recipients', signal);
  const findings = h('div');
  const load = () => /** @type {Promise<Run>} */ (get(runPath(id), signal));

  const page = await live(signal, load, (run, refresh) => {
    const isComplete = run.status === 'completed';
    if (isComplete && !findings.hasChildNodes()) {
      fill(findings, later(() => changes(run, signal)));
    }

    const { text, tone } = standing(run);
    return [
      heading(titleOf(run), badge(text, tone)),
      aside(`Run ${run.id}, started ${when(run.created)}`, reuse(run)),
      run.standing === 'computing' && callout('busy', progress(run)),
      run.error && callout(tone, run.error),
      run.reason && callout(tone, run.reason),
      retraction(run),
      run.revisedBy && callout('warn', h('strong', {}, 'This report no longer stands.'), ' A ', h('a', { href: runAddress(run.revisedBy) }, 'later one'), ' has revised it.'),
      hold(run),
      run.kind === 'scenario' && callout('plain', h('strong', {}, 'A scenario, not an official report.'), bullets(run.differences ?? [])),
      h('div', { class: 'row toolbar' }, canWrite && actions(run, recipients, refresh), isComplete && outputs(run)),
      findings,
      isComplete && section('Mail', mail(run, recipients)),
      section('What it ran on', ingredients(run)),
    ];
  }, run => isUnderWay(run) || (!run.email.done && !isDraft(run) && !run.stuckMail));
  return page.element;
}

/** @param {RunSummary} run */
function hold({ hold: held }) {
  if (!held) {
    return null;
  }

  if (held.status === 'held') {
    return callout('warn', h('strong', {}, 'No stakeholder has been mailed. It was held because:'), bullets(held.reasons));
  }

  const settled = held.overtakenBy
    ? ['A ', h('a', { href: runAddress(held.overtakenBy) }, 'newer run'), ' has taken its place.']
    : `${capital(held.status)} ${when(held.settled ?? held.since)}.`;
  return callout('plain', h('strong', {}, settled), held.note && ` “${held.note}”`, folded('hold-reasons', 'Why it was held', bullets(held.reasons)));
}

/** @param {RunSummary} run */
function retraction({ retraction: taken }) {
  return taken && callout('bad', h('strong', {}, `Retracted ${when(taken.at)}.`), ' It was mailed in error.', taken.note && ` “${taken.note}”`);
}

/** @param {RunSummary} run */
function outputs(run) {
  const file = (/** @type {string} */ text, /** @type {string} */ name) => button(text, () => saveFile(`${runPath(run.id)}/${name}`), { id: `save-${name}` });
  return [
    file(isDraft(run) ? 'Draft PDF' : 'PDF', 'report.pdf'), file('Workbook', 'results.xlsx'), file('CSV', 'results.csv'),
    h('a', { id: 'explore-run', class: 'button', href: address('explore', { run: run.id }) }, 'Explore'),
  ];
}

/**
 * @param {Run} run
 * @param {Recipients} recipients
 */
function mail({ email, hold: held }, recipients) {
  if (email.deliveries.length === 0) {
    return empty(email.note ?? (held?.status === 'held' ? 'It is mailed when it is released.' : email.done || (held && held.status !== 'released') ? 'It was not mailed.' : 'Nothing has been sent yet.'));
  }

  return [
    email.note && h('p', {}, email.note),
    recipients.outbox && h('p', {}, 'No mail server is set, so messages are kept in the outbox container and reach nobody.'),
    table('Deliveries', [
      { title: 'Message', cell: delivery => Messages[delivery.message] },
      { title: 'Recipient', cell: delivery => delivery.recipient },
      { title: 'Status', cell: delivery => [badge(capital(delivery.status), DeliveryTones[delivery.status] ?? 'bad'), delivery.detail && aside(delivery.detail)] },
      { title: 'When', cell: ({ at, nextAttempt }) => [when(at), nextAttempt && aside(`The next attempt is at about ${when(nextAttempt)}.`)] },
    ], email.deliveries),
  ];
}

/** @param {Run} run */
function ingredients(run) {
  const ended = (/** @type {string} */ how, /** @type {EndedVariant[]} */ variants) => variants.length > 0
    && folded(`${how}-variants`, `${some(variants.length, 'variant')} ${how}`, bullets(variants.map(one => [h('strong', {}, `${one.measure}:${one.variant} `), one.reason])));
  return [folded('inputs', some(run.inputs.length, 'file'), bullets(run.inputs.map(input => input.name))), ended('failed', run.failed), ended('skipped', run.skipped)];
}

/** @param {Run} run */
function reuse({ progress: { reused, total } }) {
  return reused > 0 && `. Of its ${count(total)} variants, ${count(reused)} had the same inputs and settings in an earlier run, and took their results from it.`;
}
