// Any metric over time, with the band of its variants. Names and units are the API's.
import { get, runPath, withQuery } from '../api.js';
import { drawing, h } from '../dom.js';
import { inUnit, some, unitOf } from '../format.js';
import { aside, bullets, callout, choice, empty, folded, heading, labelled, table } from '../parts.js';
import { address, go } from '../route.js';
import { chartWidth } from './frame.js';
import { downloads } from './marks.js';

/** @param {Explored} explored */
export async function metric(explored) {
  const { run, summary, contents, visit: { params, signal } } = explored;
  const measure = params.get('measure') ?? summary.dashboard[0]?.headline.measure ?? contents.measures[0]?.name;
  const held = contents.measures.find(known => known.name === measure);
  const name = params.get('metric') ?? summary.dashboard.find(row => row.headline.measure === measure)?.headline.metric ?? held?.metrics[0]?.name;
  if (!held?.metrics.some(known => known.name === name)) {
    return [heading('Metrics'), empty('This run has no such results. ', contents.measures.length > 0 && h('a', { href: address('metric', { run: run.id }) }, 'See those that it has.'))];
  }

  // An address may come from another run, which had a variant or a firm that this one lacks.
  const [variant, firm] = [params.get('variant'), params.get('firm')];
  const lacksVariant = variant !== null && !held.variants.includes(variant), lacksFirm = firm !== null && !contents.firms.some(known => known.key === firm);
  const asked = { measure, metric: name, variant: lacksVariant ? null : variant, entity: params.get('entity'), firm: lacksFirm ? null : firm };

  /** @type {Series} */
  const series = await get(withQuery(`${runPath(run.id)}/series`, { ...asked, width: chartWidth() }), signal);
  const { points, metric: shown } = series;
  const note = (/** @type {HistoryPoint} */ point) =>
    [series.isStandIn && 'Not the benchmark.', series.breaks.includes(point.period) && 'Not comparable with the period before.'].filter(Boolean).join(' ');
  const rows = points.map(point => [held.name, series.variant, shown.name, series.name, point.period, point.value, point.low, point.high, shown.unit, note(point)]);
  const file = [held.name, series.variant, shown.name, series.entity !== 'system' && series.name].filter(Boolean).join('-');
  const header = ['measure', 'variant', 'metric', 'name', 'period', 'value', 'lowest_variant', 'highest_variant', 'unit', 'note'];
  const headline = summary.dashboard.find(({ headline: one }) => one.measure === held.name && one.metric === shown.name && one.variant === series.variant);

  return [
    heading(series.firm ? shown.title : titleOf(summary, held, shown), points.length > 0 && downloads(explored, file, header, rows, series.chart)),
    lacksVariant && callout('plain', `This run has no variant ${variant}, so ${series.variant} is shown.`),
    lacksFirm && callout('plain', `This run does not have the firm that was asked for, so ${series.name} is shown.`),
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
function pickers({ run, summary, contents }, measure, series) {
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
    labelled('Metric', choice('metric', measure.metrics.map(one => [one.name, titleOf(summary, measure, one)]), chosen.metric, name => to({ ...chosen, firm: series.firm, metric: name }))),
    labelled('Variant', choice('variant', measure.variants.map(name => [name, name]), chosen.variant, variant => to({ ...chosen, ...subject, variant }))),
    labelled('Of', choice('subject', subjects, shown, value => to({ ...chosen, [value.startsWith('f') ? 'firm' : 'entity']: value.slice(1) }))));
}

/**
 * A headline goes by the name that the dashboard gives it.
 * @param {Summary} summary
 * @param {RunMeasure} measure
 * @param {Metric} shown
 */
const titleOf = (summary, measure, shown) =>
  summary.dashboard.find(({ headline }) => headline.measure === measure.name && headline.metric === shown.name)?.headline.label ?? shown.title;

/** @param {Series} series */
function history({ points, metric: shown, band, breaks, chart }) {
  const unit = unitOf(shown);

  /** @type {Column<HistoryPoint>[]} */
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
