// A what-if as it runs, and then beside the official run.
import { get, runPath, withQuery } from '../api.js';
import { h } from '../dom.js';
import { declared, downloads, warning } from '../explore/marks.js';
import { difference, inUnit } from '../format.js';
import { Busy, later, live } from '../live.js';
import { bullets, callout, failure, folded, table } from '../parts.js';
import { sideBySide } from '../review/changes.js';
import { isUnderWay, progress, standing, titleOf } from '../review/standing.js';
import { address, runAddress } from '../route.js';
import { ScenarioName } from './fields.js';
import { moved } from './moved.js';
import { stressOf } from './stress.js';

/** Most what-ifs answer within seconds. For so many milliseconds the page looks for the figures this often. */
const Eagerness = 5000, Eager = 200;

/** The scenario's figures that a reader looks for first. The run's workbook has the rest. */
const Shown = ['av', 'spillover_losses', 'direct_losses', 'equity', 'leverage', 'injection', 'firms_sold_out'];

/**
 * @param {string} id
 * @param {RunSummary} official
 * @param {Contents} contents
 * @param {{asked: Child[], refuse: (message: string) => boolean}} form What it was started with, and a way to put a message beside its field.
 * @param {AbortSignal} signal
 */
export async function result(id, official, contents, { asked, refuse }, signal) {
  const opened = Date.now();
  async function load() {
    /** @type {Run} */
    const run = await get(runPath(id), signal);
    return run.status === 'completed' ? { ...run, email: { done: true, deliveries: [] } } : run;
  }

  /**
   * It is drawn once, and stays as it is while the run's files are written.
   * @type {HTMLElement | undefined}
   */
  let figures;
  const { element } = await live(signal, load, run => {
    const faults = [run.error, ...run.failed.map(variant => variant.reason)].filter(fault => fault !== undefined);

    // After this turn, when the form is on the page and can take the focus.
    setTimeout(() => faults.some(refuse));
    return h('section', { class: 'result' },
      h('h2', {}, titleOf(run)),
      bullets(asked),
      isUnderWay(run) && !run.hasFigures && progress(run),
      faults.map(failure),
      lost(run, contents),
      run.hasFigures && (figures ??= later(() => outcome(run, official, contents, signal))),
      h('p', { class: 'row' },
        h('a', { id: 'to-run', href: runAddress(run.id) }, isUnderWay(run) && !run.hasFigures ? 'See the run, or cancel it' : 'The run and its files'),
        isUnderWay(run) && run.hasFigures && h('span', { id: 'files-follow', class: 'aside' }, 'The PDF and the workbook are still being written.')));
  }, isUnderWay, run => run.hasFigures || Date.now() - opened > Eagerness ? Busy : Eager);
  return element;
}

/**
 * The measures that the run it started from has, and that could not be computed with these settings.
 * @param {Run} run
 * @param {Contents} contents
 */
function lost(run, contents) {
  return contents.measures.flatMap(({ name, title, variant }) => run.skipped.filter(one => one.measure === name && one.variant === variant)
    .map(one => callout('warn', h('strong', {}, `${title} was not computed. `), one.reason)));
}

/**
 * @param {RunSummary} run
 * @param {RunSummary} official
 * @param {Contents} contents
 * @param {AbortSignal} signal
 */
async function outcome(run, official, contents, signal) {
  const summaryOf = (/** @type {RunSummary} */ one) => /** @type {Promise<Summary>} */ (get(`${runPath(one.id)}/summary`, signal));
  const sales = contents.measures.find(measure => measure.name === 'fire-sale');
  const test = contents.measures.find(measure => measure.name === 'stress');
  const basis = official.marks.length === 0 ? 'Official' : official.marks.includes('draft') ? 'Draft' : standing(official).text;
  const [summary, before, headlines, scenario, stress] = await Promise.all([
    summaryOf(run), summaryOf(official), sideBySide(official, run, [basis, 'What if'], signal), sales && scenarioOf(run, sales, signal), test && stressOf(run, test, signal)]);
  const others = await moved(official, run, { summary, contents, basis }, signal);

  const rows = summary.dashboard.map(({ label, headline: { measure, metric, period, value } }) =>
    ['settings', label, period, before.dashboard.find(row => row.headline.measure === measure && row.headline.metric === metric)?.headline.value, value,
      declared(contents, measure, metric)?.unit]);
  return [
    warning(run, summary),
    stress?.view,
    scenario?.view,
    h('h3', {}, scenario || stress ? 'The headlines, which take the settings and not the scenario' : 'The headlines'),
    headlines,
    others.view,
    folded('differences', 'How it departs from the official run', bullets(run.differences ?? [])),
    h('p', { class: 'row' },
      downloads({ run, summary }, run.label ?? 'what-if', ['changed_by', 'figure', 'period', 'without', 'with', 'unit'], [...stress?.rows ?? [], ...scenario?.rows ?? [], ...rows, ...others.rows]),
      others.hasMoved && h('a', { href: address('explore', { run: run.id }) }, scenario || stress ? 'Explore what the settings change' : 'Explore it')),
  ];
}

/**
 * The fire-sale scenario beside the same run's system. One with its own shock gets no column of changes: a milder shock lowers
 * losses without making anything safer.
 * @param {RunSummary} run
 * @param {RunMeasure} sales
 * @param {AbortSignal} signal
 */
async function scenarioOf(run, sales, signal) {
  /** @param {string} entity */
  async function figures(entity) {
    /** @type {ResultPage} */
    const { results } = await get(withQuery(`${runPath(run.id)}/results`, { measure: sales.name, variant: sales.variant, period: run.quarter, entity }), signal);
    return new Map(results.map(row => [row.metric, row.value]));
  }

  const [scenario, system] = await Promise.all([figures(`scenario:${ScenarioName}`), figures('system')]);
  if (scenario.size === 0) {
    return undefined;
  }

  const hasOwnShock = scenario.get('replaces_shock') === 1, atSameShock = scenario.get('av_change_same_shock');
  const rows = Shown.flatMap(name => sales.metrics.filter(metric => metric.name === name && scenario.has(name)))
    .map(metric => ({ metric, without: system.get(metric.name), within: scenario.get(metric.name) ?? 0 }));

  /** @type {Column<typeof rows[number]>[]} */
  const columns = [
    { title: 'Figure', cell: row => row.metric.title },
    { title: 'Without it', numeric: true, cell: row => inUnit(row.without, row.metric.unit) },
    { title: 'Scenario', numeric: true, cell: row => inUnit(row.within, row.metric.unit) },
  ];
  if (!hasOwnShock) {
    columns.push({ title: 'Change', numeric: true, cell: row => row.without === undefined ? '–' : difference(row.without, row.within, row.metric.unit) });
  }

  const caution = hasOwnShock && callout('plain',
    'This scenario has its own shock, so a smaller or larger loss does not show a safer or riskier system.',
    atSameShock !== undefined && ` What its other changes do to aggregate vulnerability under that shock: ${difference(0, atSameShock, 'fraction')}.`);
  return {
    view: [h('h3', {}, 'The fire-sale scenario'), caution, table('The fire-sale scenario', columns, rows)],
    rows: rows.map(row => [hasOwnShock ? 'scenario with its own shock' : 'scenario', row.metric.title, run.quarter, row.without, row.within, row.metric.unit]),
  };
}
