// The map of a measure's strongest links, and the same links as a table.
import { get, runPath, withQuery } from '../api.js';
import { drawing, h } from '../dom.js';
import { inUnit, some } from '../format.js';
import { choice, empty, folded, heading, labelled, table } from '../parts.js';
import { address, go } from '../route.js';
import { chartWidth } from './frame.js';
import { downloads } from './marks.js';

/** Below this the names around the map would leave no room for it, so it scrolls instead. */
const LeastWidth = 640;

/** @param {Explored} explored */
export async function network(explored) {
  const { run, summary, contents, visit } = explored;
  const measures = contents.measures.filter(one => one.hasNetwork);
  const measure = measures.find(one => one.name === visit.params.get('measure')) ?? measures[0];
  if (!measure) {
    return [heading('Networks'), empty('This run has no network. Granger links need monthly EDFs; clearing needs FR Y-9C filings or a table of exposures.')];
  }

  /** @type {Network} */
  const map = await get(withQuery(`${runPath(run.id)}/network`, { measure: measure.name, width: Math.max(LeastWidth, chartWidth()) }), visit.signal);
  const names = new Map(map.firms.map(firm => [firm.key, firm.name]));
  const rows = map.links.map(link => [names.get(link.from), names.get(link.to), map.kinds[link.kind], map.period, map.metric.name, link.value, map.metric.unit, map.variant]);
  const firm = (/** @type {string} */ key) => h('a', { href: address('firm', { run: run.id, key }) }, names.get(key));
  const whole = summary.dashboard.find(row => row.headline.measure === measure.name);

  return [
    heading(map.title, downloads(explored, `${measure.name}-${map.variant}-network`, ['from', 'to', 'kind', 'period', 'metric', 'value', 'unit', 'variant'], rows, map.chart)),
    h('div', { class: 'pickers' },
      labelled('Measure', choice('measure', measures.map(one => [one.name, one.title]), measure.name, name => go(address('network', { run: run.id, measure: name }))))),
    whole && h('p', {}, h('strong', {}, `${whole.label}: ${whole.headline.text}. `), whole.coverage),
    map.chart && h('figure', { class: 'scrolls', tabindex: 0, 'aria-label': map.title }, drawing(map.chart)),
    h('p', {}, h('strong', {}, `${map.metric.title}. `), map.metric.meaning, ` From the variant ${map.variant}.`),
    folded('links', `${some(map.links.length, 'link')}, the strongest first`, table('Links', [
      { title: 'From', cell: link => firm(link.from) },
      { title: 'To', cell: link => firm(link.to) },
      { title: 'Kind', cell: link => map.kinds[link.kind] },
      { title: map.metric.title, numeric: true, cell: link => inUnit(link.value, map.metric.unit) },
    ], map.links)),
  ];
}
