// A stress scenario's answer: the system, the firms that lack most, and what could not be done.
import { get, runPath, withQuery } from '../api.js';
import { h } from '../dom.js';
import { inUnit } from '../format.js';
import { aside, callout, table } from '../parts.js';
import { ScenarioName } from './fields.js';

const Entity = `scenario:${ScenarioName}`;
const FirmsShown = 15;
const OfSystem = [
  'losses', 'capital_ratio', 'banks', 'banks_below_minimum_before', 'banks_below_minimum', 'insolvent_banks', 'capital_shortfall',
  'breaking_multiple', 'fire_sale_losses', 'clearing_losses', 'second_round_banks_below_minimum', 'second_round_capital_shortfall',
];
const OfFirms = ['losses', 'capital_ratio', 'capital_shortfall', 'breaking_multiple', 'second_round_capital_ratio'];

/**
 * Nothing where the run has no such scenario.
 * @param {RunSummary} run
 * @param {RunMeasure} measure
 * @param {AbortSignal} signal
 */
export async function stressOf(run, measure, signal) {
  /** @type {{settings: {stress?: {scenarios?: Settings}}, notices: {text: string, topic: string, variants?: string[]}[]}} */
  const record = await get(`${runPath(run.id)}/run.json`, signal);
  if (!record.settings.stress?.scenarios?.[ScenarioName]) {
    return undefined;
  }

  /** @type {{results: ResultRow[]}} */
  const { results } = await get(withQuery(`${runPath(run.id)}/results`, { measure: measure.name, variant: measure.variant, period: run.quarter, limit: '100000' }), signal);

  /** @type {{measures: Measure[]}} */
  const catalog = await get(withQuery('metrics', { measure: measure.name }), signal);
  const values = new Map(results.map(row => [`${row.metric} ${row.entity}`, row.value]));
  const names = new Map(results.map(row => [row.entity, row.name]));
  const valueOf = (/** @type {string} */ entity, /** @type {string} */ metric) => values.get(`${metric} ${entity}`);
  const metricsOf = (/** @type {string[]} */ wanted) => wanted.flatMap(name => catalog.measures.flatMap(one => one.metrics).filter(metric => metric.name === name));

  const system = metricsOf(OfSystem).filter(metric => valueOf(Entity, metric.name) !== undefined);
  const by = (/** @type {string} */ metric, /** @type {string} */ one, /** @type {string} */ other) => (valueOf(other, metric) ?? 0) - (valueOf(one, metric) ?? 0);
  const firms = [...names.keys()].filter(entity => entity.startsWith(`${Entity}>`) && (valueOf(entity, 'losses') ?? 0) > 0)
    .sort((one, other) => by('capital_shortfall', one, other) || by('losses', one, other));
  const nameOf = (/** @type {string} */ entity) => names.get(entity.slice(Entity.length + 1)) ?? entity;

  /** @type {Column<string>[]} */
  const columns = metricsOf(OfFirms).map(metric => ({ title: metric.title, numeric: true, cell: firm => inUnit(valueOf(firm, metric.name), metric.unit) }));
  const limits = record.notices.filter(notice => notice.topic === 'scenario' && notice.variants?.includes(`${measure.name}:${measure.variant}`));
  return {
    view: [
      h('h3', {}, 'The stress scenario'),
      limits.map(notice => callout('plain', notice.text)),
      system.length > 0 && [
        table('The stress scenario', [
          { title: 'Figure', cell: metric => metric.title },
          { title: 'Scenario', numeric: true, cell: metric => inUnit(valueOf(Entity, metric.name), metric.unit) },
        ], system),
        h('h3', {}, 'The firms that lack or lose most'),
        table('The firms that lack or lose most', [{ title: 'Firm', cell: nameOf }, ...columns], firms.slice(0, FirmsShown)),
        aside('The breaking multiple is the multiple of this shock that takes a firm to the minimum. The run’s workbook has every firm.'),
      ],
    ],
    rows: system.map(metric => ['stress scenario', metric.title, run.quarter, undefined, valueOf(Entity, metric.name), metric.unit]),
  };
}
