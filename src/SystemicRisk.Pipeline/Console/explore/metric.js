// Any metric over time, with the band of its variants. Names and units are the API's.
import { get, runPath, withQuery } from '../api.js';
import { drawing, h } from '../dom.js';
import { inUnit, some } from '../format.js';
import { aside, bullets, choice, empty, folded, heading, labelled, table } from '../parts.js';
import { address, go } from '../route.js';
import { chartWidth, downloads } from './frame.js';

/** @param {Explored} explored */
export async function metric(explored) {
  const { run, summary, contents, visit: { params, signal } } = explored;
  const measure = params.get('measure') ?? summary.dashboard[0]?.headline.measure ?? contents.measures[0]?.name;
  const held = contents.measures.find(known => known.name === measure);
  const name = params.get('metric') ?? summary.dashboard.find(row => row.headline.measure === measure)?.headline.metric ?? held?.metrics[0]?.name;
  if (!held?.metrics.some(known => known.name === name)) {
    return [heading('Metrics'), empty('This run has no such results. ', contents.measures.length > 0 && h('a', { href: address('metric', { run: run.id }) }, 'See those that it has.'))];
  }

  const asked = { measure, metric: name, variant: params.get('variant'), entity: params.get('entity'), firm: params.get('firm') };

  /** @type {Series} */
  const series = await get(withQuery(`${runPath(run.id)}/series`, { ...asked, width: chartWidth() }), signal);
  const { points, metric: shown } = series;
  const rows = points.map(point => [held.name, series.variant, shown.name, series.name, point.period, point.value, point.low, point.high, shown.unit]);
  const header = ['measure', 'variant', 'metric', 'name', 'period', 'value', 'lowest_variant', 'highest_variant', 'unit'];
  const headline = summary.dashboard.find(({ headline: one }) => one.measure === held.name && one.metric === shown.name && one.variant === series.variant);

  return [
    heading(shown.title, points.length > 0 && downloads(explored, `${held.name}-${shown.name}`, header, rows, series.chart)),
    h('p', {}, shown.meaning),
    headline && series.entity === 'system' && aside(`In ${headline.headline.period}: ${headline.coverage} `, headline.isCaveat && headline.caption),
    pickers(explored, held, series),
    points.length === 0 ? empty(`The variant ${series.variant} has no value of this for ${series.name}.`) : history(series),
    series.firm && h('p', {}, h('a', { href: address('firm', { run: run.id, key: series.firm }) }, `Everything about ${series.name}`)),
    series.notices.length > 0 && folded('notices', `${some(series.notices.length, 'note')} on this variant`, bullets(series.notices)),
  ];
}

/**
 * @param {Explored} explored
 * @param {RunMeasure} measure
 * @param {Series} series
 */
function pickers({ run, contents }, measure, series) {
  const chosen = { run: run.id, measure: measure.name, metric: series.metric.name, variant: series.variant };
  const subject = { entity: series.entity, firm: series.firm };
  const firms = series.hasFirms ? contents.firms.filter(firm => firm.measures.includes(measure.name)).toSorted((one, other) => one.name.localeCompare(other.name)) : [];

  /** @type {[string, string][]} */
  const subjects = [
    ...series.entities.map(({ entity, name }) => /** @type {[string, string]} */ ([`e${entity}`, name])),
    ...firms.map(({ key, name }) => /** @type {[string, string]} */ ([`f${key}`, name])),
  ];
  const shown = series.firm ? `f${series.firm}` : `e${series.entity}`;
  if (!subjects.some(([value]) => value === shown)) {
    subjects.unshift([shown, series.name]);
  }

  const to = (/** @type {Record<string, string | undefined>} */ query) => go(address('metric', query));
  return h('div', { class: 'pickers' },
    labelled('Measure', choice('measure', contents.measures.map(one => [one.name, one.title]), measure.name, name => to({ run: run.id, measure: name }))),
    labelled('Metric', choice('metric', measure.metrics.map(one => [one.name, one.title]), chosen.metric, name => to({ run: run.id, measure: measure.name, metric: name }))),
    labelled('Variant', choice('variant', measure.variants.map(name => [name, name]), chosen.variant, variant => to({ ...chosen, ...subject, variant }))),
    labelled('Of', choice('subject', subjects, shown, value => to({ ...chosen, [value.startsWith('f') ? 'firm' : 'entity']: value.slice(1) }))));
}

/** @param {Series} series */
function history({ points, metric: { unit }, band, breaks, chart }) {
  /** @type {Column<Point>[]} */
  const columns = [
    { title: 'Period', cell: point => [point.period, breaks.includes(point.period) && h('div', { class: 'caveat' }, 'Not comparable with the period before')] },
    { title: 'Value', numeric: true, cell: point => inUnit(point.value, unit) },
  ];
  if (band.length > 0) {
    columns.push({ title: 'Range of variants', numeric: true, cell: point => point.low === undefined ? '–' : `${inUnit(point.low, unit)} to ${inUnit(point.high, unit)}` });
  }

  const Recent = 8;
  const newestFirst = points.toReversed(), earlier = newestFirst.slice(Recent);
  return [
    chart && h('figure', {}, drawing(chart)),
    band.length > 0 && folded('band', `The range is that of ${some(band.length, 'variant')}, and is not a confidence interval`, aside(band.join(', '))),
    table('Values', columns, newestFirst.slice(0, Recent)),
    earlier.length > 0 && folded('earlier-values', some(earlier.length, 'earlier period'), table('Earlier values', columns, earlier)),
  ];
}
