// This quarter: what has arrived, what is lacking, and the way to send it.
import { get, withQuery } from '../api.js';
import { fill, h } from '../dom.js';
import { capital, shifted, when } from '../format.js';
import { later, live } from '../live.js';
import { aside, badge, callout, heading, section, table } from '../parts.js';
import { recentRuns } from '../review/history.js';
import { isMoving, standing } from '../review/standing.js';
import { address, runAddress } from '../route.js';
import { dismissed, files } from './files.js';
import { links } from './links.js';
import { uploader } from './upload.js';

/** @param {Visit} visit */
export async function quarterPage(visit) {
  const { signal, canWrite } = visit;
  let quarter = visit.params.get('quarter');
  const top = h('div'), linked = h('div');
  const uploads = canWrite ? uploader(() => page.refresh()) : null;
  let linkedDrops = '';

  async function load() {
    const [sources, { drops, checked }, runs] = await Promise.all([
      /** @type {Promise<QuarterSources>} */ (get(withQuery('quarter', { quarter }), signal)),
      /** @type {Promise<DropList>} */ (get('drops', signal)),
      recentRuns(signal),
    ]);

    // Once files have given the page a quarter, it stays, and does not move on under the reader when the report is mailed.
    const ofQuarter = runs.filter(other => other.quarter === sources.quarter && other.kind !== 'scenario');
    const run = ofQuarter.find(other => other.standing !== 'computed') ?? ofQuarter[0];
    quarter ??= run ? sources.quarter : null;
    const before = run ? undefined : runs.find(other => other.quarter === shifted(sources.quarter, -1) && other.standing === 'published');
    return { sources, drops, checked, run, before, held: runs.filter(other => other !== run && other.standing === 'held'), dismissed: dismissed() };
  }

  /** @type {{element: HTMLElement, refresh: () => Promise<void>}} */
  const page = await live(signal, load, ({ sources, drops, checked, run, before, held }, refresh) => {
    const due = run && !checked && callout('busy', 'The files have changed. Once none has come for a while they are checked, and a new run starts if the report’s inputs differ.');
    fill(top, title(sources.quarter), before && mailed(before), held.map(reminder), outlook(sources, run, drops.length > 0), due);
    uploads?.update(drops);

    // Finding links takes merging every file, so it waits until none is being read.
    const accepted = drops.filter(drop => drop.status === 'accepted').map(drop => drop.id + (drop.about ?? '')).join();
    if (accepted !== linkedDrops && !drops.some(drop => drop.status === 'pending')) {
      linkedDrops = accepted;
      fill(linked, accepted !== '' && section('Links between firms', later(() => links(visit, refresh))));
    }

    return [section('Sources', sourceTable(sources)), section('Files', files(drops, canWrite, refresh))];
  }, ({ sources, checked, run }) => !checked || (run ? isMoving(run) : lacking(sources).length === 0));

  return [top, uploads?.element, page.element, linked];
}

/** @param {QuarterSources} quarter */
const lacking = quarter => quarter.sources.filter(source => source.required && source.status !== 'arrived');

/** @param {RunSummary} run */
const reminder = run => callout('warn', `A report for ${run.quarter} is `, h('a', { href: runAddress(run.id) }, 'waiting for your review'), '.');

/** @param {RunSummary} run */
const mailed = run => callout('good', 'The ', h('a', { href: runAddress(run.id) }, `report for ${run.quarter}`), ` was mailed on ${when(run.published ?? run.created)}.`);

/** @param {string} quarter */
function title(quarter) {
  const to = (/** @type {string} */ other, /** @type {string} */ id, /** @type {string} */ text) =>
    h('a', { id, class: 'button', href: address('quarter', { quarter: other }) }, text);
  const [before, after] = [shifted(quarter, -1), shifted(quarter, 1)];
  return heading(`Inputs for ${quarter}`, to(before, 'earlier', `← ${before}`), to(after, 'later', `${after} →`));
}

/**
 * @param {QuarterSources} sources
 * @param {RunSummary | undefined} run The quarter's newest official one.
 * @param {boolean} hasDrops
 */
function outlook(sources, run, hasDrops) {
  const awaited = lacking(sources).map(source => source.title).join(', ');
  if (run) {
    const { text, tone } = standing(run);
    return callout(tone, 'The report for this quarter: ', h('a', { id: 'to-run', href: runAddress(run.id) }, text), '.', awaited && ` The quarter lacks: ${awaited}.`);
  }

  return awaited
    ? callout(hasDrops ? 'warn' : 'plain', `The report waits for: ${awaited}.`)
    : callout('good', 'Every required source has arrived. The newest such quarter is run once no file has come for a while.');
}

/** @param {QuarterSources} quarter */
function sourceTable({ sources }) {
  return table('Sources', [
    { title: 'Source', cell: source => [capital(source.title), source.required && aside('Required')] },
    { title: 'Status', cell: status },
    { title: 'Details', cell: details },
  ], sources);
}

/** @param {Source} source */
function status(source) {
  return source.status === 'arrived' ? badge('Arrived', 'good')
    : source.status === 'incomplete' ? badge('Incomplete', 'warn')
      : badge('Missing', source.required ? 'bad' : 'plain');
}

/** @param {Source} source */
function details(source) {
  const MostNamed = 3;
  const more = source.files.length - MostNamed;
  const named = source.files.slice(0, MostNamed).join(', ') + (more > 0 ? ` and ${more} more` : '');
  if (source.status === 'arrived') {
    return named;
  }

  const page = source.page && h('a', { href: source.page, target: '_blank', rel: 'noreferrer' }, `Open ${new URL(source.page).hostname}`);
  return [source.cause && h('div', {}, source.cause), h('div', {}, source.where, ' ', page), source.latest && aside(`The latest that has arrived is for ${source.latest}.`)];
}
