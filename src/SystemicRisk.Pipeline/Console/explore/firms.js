// The run's firms, and one firm across all measures.
import { get, runPath, withQuery } from '../api.js';
import { fill, h } from '../dom.js';
import { count, inUnit, some } from '../format.js';
import { aside, empty, folded, heading, labelled, section, table } from '../parts.js';
import { address } from '../route.js';
import { downloads } from './frame.js';

const MostListed = 50;

/** @param {Explored} explored */
export function firms(explored) {
  const { run, contents, visit } = explored;
  const titles = new Map(contents.measures.map(measure => [measure.name, measure.title]));
  const widestFirst = contents.firms.toSorted((one, other) => other.measures.length - one.measures.length);
  const search = h('input', { id: 'search', type: 'search', value: visit.params.get('search'), autocomplete: 'off' });
  const list = h('div'), tally = h('div', { class: 'aside', role: 'status' });

  function show() {
    const words = search.value.toLowerCase().split(/\s+/);
    const found = widestFirst.filter(one => words.every(word => `${one.name} ${one.key}`.toLowerCase().includes(word)));
    tally.textContent = found.length > MostListed ? `The first ${MostListed} of ${count(found.length)} firms` : some(found.length, 'firm');
    fill(list, found.length === 0 ? empty('No firm of this run has such a name or id.') : table('Firms', [
      { title: 'Firm', cell: one => [h('a', { href: address('firm', { run: run.id, key: one.key }) }, one.name), aside(one.key)] },
      { title: 'Measured in', cell: one => one.measures.map(name => titles.get(name)).join(' · ') },
    ], found.slice(0, MostListed)));
  }

  search.addEventListener('input', () => {
    history.replaceState(null, '', address('firms', { run: run.id, search: search.value }));
    show();
  });
  show();
  const rows = contents.firms.map(one => [one.key, one.name, one.measures.join(' ')]);
  return [heading('Firms', downloads(explored, 'firms', ['key', 'name', 'measures'], rows)), h('div', { class: 'pickers' }, labelled('Name or id', search, tally)), list];
}

/** @param {Explored} explored */
export async function firm(explored) {
  const { run, contents, summary, visit } = explored;
  const key = visit.params.get('key');
  if (!contents.firms.some(one => one.key === key)) {
    return [heading('Firm'), empty('This run has no such firm. ', h('a', { href: address('firms', { run: run.id }) }, 'See those that it has.'))];
  }

  /** @type {FirmPage} */
  const page = await get(withQuery(`${runPath(run.id)}/firm`, { key }), visit.signal);
  const lines = page.measures.flatMap(measure => measure.values.map(value => ({ measure, ...value })));
  const rows = lines.map(({ measure, metric, period, value, rank, among }) => [page.name, measure.name, measure.variant, metric.name, period, value, metric.unit, rank, among, caveat(measure)]);
  const header = ['name', 'measure', 'variant', 'metric', 'period', 'value', 'unit', 'rank', 'among', 'note'];

  /** @typedef {typeof lines[number]} Line */
  const link = (/** @type {Line} */ { measure, metric }) =>
    h('a', { href: address('metric', { run: run.id, measure: measure.name, metric: metric.name, variant: measure.variant, firm: page.key }) }, metric.title);

  /** @type {Column<Line>[]} */
  const figures = [
    { title: 'Latest value', numeric: true, cell: line => [inUnit(line.value, line.metric.unit), aside(line.period)] },
    { title: 'Rank, riskiest first', numeric: true, cell: ({ rank, among }) => rank && among ? `${count(rank)} of ${count(among)}` : '–' },
  ];
  const ranked = lines.filter(line => line.metric.name === line.measure.rankedBy);
  const note = (/** @type {FirmMeasure} */ measure) => caveat(measure) && h('div', { class: 'caveat' }, caveat(measure));
  const watched = summary.watch.find(item => item.firm === page.key);

  return [
    heading(page.name, downloads(explored, page.name, header, rows)),
    aside(page.key),
    watched && h('p', {}, h('strong', {}, 'A firm to watch. '), watched.text),
    ranked.length > 0 && table('Where it ranks', [{ title: 'Measure', cell: line => [link(line), aside(line.measure.title), note(line.measure)] }, ...figures], ranked),
    section('Every figure', page.measures.map(measure => folded(`measure-${measure.name}`, measure.title, note(measure),
      table(measure.title, [{ title: 'Metric', cell: line => [link(line), aside(line.metric.meaning)] }, ...figures], lines.filter(line => line.measure === measure))))),
  ];
}

/** @param {FirmMeasure} measure */
function caveat({ isBenchmark, isRiskNeutral, variant }) {
  return [!isBenchmark && `From the variant ${variant}, as the benchmark could not be computed.`, isRiskNeutral && 'It rests on risk-neutral probabilities.'].filter(Boolean).join(' ');
}
