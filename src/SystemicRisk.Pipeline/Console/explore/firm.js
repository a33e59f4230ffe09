// One firm across all measures.
import { get, runPath, withQuery } from '../api.js';
import { h } from '../dom.js';
import { saveFile } from '../download.js';
import { count, inUnit, quarterOf, unitOf } from '../format.js';
import { aside, button, callout, empty, folded, heading, section, table } from '../parts.js';
import { address } from '../route.js';
import { downloads } from './marks.js';
import { inQuarter } from './quarters.js';

/** @param {Explored} explored */
export async function firm(explored) {
  const { run, contents, summary, visit } = explored;
  const asked = visit.params.get('key') ?? '';

  // In another quarter's run a bank may go by its holder's key.
  const key = (contents.firms.find(one => one.key === asked) ?? contents.firms.find(one => one.otherNames.includes(asked)))?.key;
  if (!key) {
    return [heading('Firm'), empty(`The run for ${summary.quarter} has no such firm. Choose another quarter, or `, h('a', { href: address('firms', { run: run.id }) }, 'see the firms that it has'), '.')];
  }

  /** @type {FirmPage} */
  const page = await get(withQuery(`${runPath(run.id)}/firm`, { key }), visit.signal);
  const lines = page.measures.flatMap(measure => measure.values.map(value => ({ measure, ...value })));
  const rows = lines.map(({ measure, metric, period, value, rank, lastRank, among }) =>
    [page.name, measure.name, measure.variant, metric.name, period, value, metric.unit, rank, among, caveat(measure), lastRank]);
  const header = ['name', 'measure', 'variant', 'metric', 'period', 'value', 'unit', 'rank', 'among', 'note', 'last_tied_rank'];

  /** @typedef {typeof lines[number]} Line */
  const link = (/** @type {Line} */ { measure, metric }) =>
    h('a', { href: address('metric', { run: run.id, measure: measure.name, metric: metric.name, variant: measure.variant, firm: page.key }) }, metric.title);

  /** @type {Column<Line>[]} */
  const figures = [
    { title: 'Latest value', numeric: true, cell: line => [inUnit(line.value, unitOf(line.metric)), aside(line.period)] },
    { title: 'Rank, riskiest first', numeric: true, cell: place },
  ];
  const ranked = lines.filter(line => line.metric.name === line.measure.rankedBy);
  const note = (/** @type {FirmMeasure} */ measure) => caveat(measure) && h('div', { class: 'caveat' }, caveat(measure));
  const watched = summary.watch.find(item => item.firm === page.key);

  // The row that tells of its exit is dated after it has gone.
  const last = lines.filter(line => line.measure.name !== 'early-warning' && !line.metric.name.endsWith('_exit')).map(line => quarterOf(line.period)).toSorted().at(-1);
  const sheet = button('Download sheet', () => saveFile(withQuery(`${runPath(run.id)}/sheet.pdf`, { firm: `key:${page.key}` })), { id: 'download-sheet' });

  return [
    heading(page.name, last === summary.quarter && sheet, downloads(explored, page.name, header, rows)),
    aside(page.key),
    last && last !== summary.quarter && callout('plain', `Its figures end in ${last}. `, h('a', { href: inQuarter(visit, last) }, `See it as of ${last}`), '.'),
    watched && h('p', {}, h('strong', {}, 'A firm to watch. '), watched.text),
    ranked.length > 0 && table('Where it ranks', [{ title: 'Measure', cell: line => [link(line), aside(line.measure.title), note(line.measure)] }, ...figures], ranked),
    aside('A rank is among the firms that have the figure in that period.'),
    section('Every figure', page.measures.map(measure => folded(`measure-${measure.name}`, measure.title, note(measure),
      table(measure.title, [{ title: 'Metric', cell: line => [link(line), aside(line.metric.meaning)] }, ...figures], lines.filter(line => line.measure === measure))))),
  ];
}

/**
 * Firms with the same value share a range of places.
 * @param {FirmValue} value
 */
function place({ rank, lastRank = rank, among }) {
  return rank && lastRank && among ? `${count(rank)}${lastRank > rank ? `–${count(lastRank)}` : ''} of ${count(among)}` : '–';
}

/** @param {FirmMeasure} measure */
function caveat({ isStandIn, isRiskNeutral, variant }) {
  return [isStandIn && `From the variant ${variant}, as the benchmark could not be computed.`, isRiskNeutral && 'It rests on risk-neutral probabilities.'].filter(Boolean).join(' ');
}
