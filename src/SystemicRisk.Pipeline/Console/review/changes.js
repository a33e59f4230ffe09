// What a completed run says, beside the last report that stakeholders had.
import { get, runPath, withQuery } from '../api.js';
import { h } from '../dom.js';
import { count, difference, some, unitOf } from '../format.js';
import { later } from '../live.js';
import { aside, bullets, callout, empty, section, table } from '../parts.js';
import { address, runAddress } from '../route.js';
import { verdict } from '../verdict.js';
import { recentRuns } from './history.js';
import { titleOf } from './standing.js';

/**
 * @param {RunSummary} run
 * @param {AbortSignal} signal
 */
export async function changes(run, signal) {
  const [summary, runs] = await Promise.all([summaryOf(run, signal), recentRuns(signal, run.id)]);
  const earlier = runs.filter(other => other.published && (other.quarter ?? '') <= (run.quarter ?? ''))
    .toSorted((one, other) => (other.quarter ?? '').localeCompare(one.quarter ?? ''));
  const last = earlier[0];
  return [
    summary.synthetic && callout('warn', h('strong', {}, 'Synthetic data.'), ' These figures describe no real firm or period.'),
    verdict(summary),
    section('What changed since the last report', !last ? empty('There is no earlier report to compare it with.') : [
      h('p', {}, 'The last is the ', h('a', { href: runAddress(last.id) }, titleOf(last).replace('Report', 'report')), ` (run ${last.id}).`),
      await sideBySide(last, run, ['Last report', 'This run'], signal),
      later(() => causes(last, run, summary, signal)),
    ]),
  ];
}

/**
 * @param {RunSummary} run
 * @param {AbortSignal} signal
 * @returns {Promise<Summary>}
 */
const summaryOf = (run, signal) => get(`${runPath(run.id)}/summary`, signal);

/**
 * The headlines of two runs. They are subtracted only where they are the same variant in the same period. Across periods the
 * run's own like-for-like change is given, as firms that enter or leave would pass for a change in risk.
 * @param {RunSummary} before
 * @param {RunSummary} after
 * @param {[string, string]} titles
 * @param {AbortSignal} signal
 */
export async function sideBySide(before, after, titles, signal) {
  const [from, to, catalog] = await Promise.all([summaryOf(before, signal), summaryOf(after, signal), /** @type {Promise<Catalog>} */ (get('metrics', signal))]);
  const find = (/** @type {Summary} */ summary, /** @type {Headline} */ { measure, metric }) => summary.dashboard.find(row => row.headline.measure === measure && row.headline.metric === metric);
  const lost = after.kind === 'scenario' ? [] : from.dashboard.filter(row => !find(to, row.headline));
  const rows = [...to.dashboard, ...lost].map(row => ({ row, was: find(from, row.headline), is: find(to, row.headline) }));

  /** @param {SummaryRow | undefined} row */
  const figure = row => row ? [row.headline.text, aside(row.headline.period, row.headline.variant !== 'benchmark' && `, ${row.headline.variant}`)] : 'Not computed';

  /** @param {{was?: SummaryRow, is?: SummaryRow}} pair */
  function change({ was, is }) {
    if (!was || !is || was.headline.variant !== is.headline.variant) {
      return was && is ? 'Not comparable' : '–';
    }

    const { measure, metric, period, value, likeForLikeChange } = is.headline;
    const declared = catalog.measures.find(known => known.name === measure)?.metrics.find(known => known.name === metric);
    const unit = declared ? unitOf(declared) : 'number';
    return period === was.headline.period ? difference(was.headline.value, value, unit)
      : likeForLikeChange === undefined ? '–' : [is.likeForLike, aside(`like for like, since ${is.headline.comparedWith}`)];
  }

  const headlines = table('Headlines of both runs', [
    { title: 'Indicator', cell: ({ row, is }) => [link(row, is ? after : before), row.isCaveat && h('div', { class: 'caveat' }, row.caption)] },
    { title: titles[0], numeric: true, cell: ({ was }) => figure(was) },
    { title: titles[1], numeric: true, cell: ({ is }) => figure(is) },
    { title: 'Change', numeric: true, cell: change },
  ], rows);
  return [headlines, rows.some(({ row }) => row.label.endsWith('†')) && aside('† An assumption stands in for missing data.')];
}

/**
 * @param {SummaryRow} row
 * @param {RunSummary} run
 */
const link = ({ label, headline: { measure, metric, variant } }, run) => h('a', { href: address('metric', { run: run.id, measure, metric, variant }) }, label);

/**
 * @param {RunSummary} before
 * @param {RunSummary} after
 * @param {Summary} summary Of the later run. Only the variants that it shows are compared, as comparing all would read both runs whole.
 * @param {AbortSignal} signal
 */
async function causes(before, after, summary, signal) {
  /** @type {Diff[]} */
  const diffs = await Promise.all(summary.measures.map(({ name, variant }) =>
    get(withQuery(`${runPath(before.id)}/diff/${encodeURIComponent(after.id)}`, { measure: name, variant, limit: 1 }), signal)));
  const [diff] = diffs;
  if (!diff) {
    return null;
  }

  const MostNamed = 12;
  const { added, removed } = diff.inputs;
  const isIn = (/** @type {{name: string}[]} */ inputs, /** @type {{name: string}} */ input) => inputs.some(other => other.name === input.name);
  const named = (/** @type {string} */ lead, /** @type {{name: string}[]} */ inputs) => inputs.length > 0
    && [h('strong', {}, `${lead}: `), inputs.slice(0, MostNamed).map(input => input.name).join(', '), inputs.length > MostNamed && ` and ${count(inputs.length - MostNamed)} more`];
  const shown = (/** @type {unknown} */ value) => value === undefined ? 'not set' : JSON.stringify(value);
  const revised = diffs.flatMap(one => one.variants.changed).filter(variant => variant.changed > 0);
  const lines = [
    diff.identical && 'Every result is the same.',
    named('New files', added.filter(input => !isIn(removed, input))),
    named('Replaced files', added.filter(input => isIn(removed, input))),
    named('Files no longer used', removed.filter(input => !isIn(added, input))),
    ...diff.settings.map(({ setting, from, to }) => `The setting ${setting} was ${shown(from)} and is ${shown(to)}.`),
    revised.length > 0 && [h('strong', {}, 'Revised in the variants that the report shows: '), revised.map(variant => `${some(variant.changed, 'value')} of ${variant.measure}`).join(', ')],
  ];
  return bullets(lines.filter(Boolean));
}
