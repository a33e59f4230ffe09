// What the pages under Explore share: the choice of a run, the marks that must stay with its figures, and their downloads.
import { get, runPath } from '../api.js';
import { byId, h } from '../dom.js';
import { csv, save } from '../download.js';
import { when } from '../format.js';
import { button, callout, choice, empty, heading, labelled } from '../parts.js';
import { recentRuns } from '../review/history.js';
import { foremost, isDraft, standing, titleOf } from '../review/standing.js';
import { address, current, go, runAddress } from '../route.js';

/** @type {[path: string, title: string][]} */
const Tabs = [['explore', 'Dashboard'], ['metric', 'Metrics'], ['firms', 'Firms'], ['network', 'Networks']];

/**
 * @param {string} tab
 * @param {(explored: Explored) => Promise<Child> | Child} view
 * @returns {(visit: Visit) => Promise<Child>}
 */
export function explore(tab, view) {
  return async visit => {
    const { runs, run } = await chooseRun(visit, 'run');
    if (!run) {
      return [heading('Explore'), empty('There is nothing to explore until a report has been computed. See ', h('a', { href: address('quarter') }, 'what the quarter lacks'), '.')];
    }

    const [summary, contents] = await Promise.all([
      /** @type {Promise<Summary>} */ (get(`${runPath(run.id)}/summary`, visit.signal)),
      /** @type {Promise<Contents>} */ (get(`${runPath(run.id)}/contents`, visit.signal)),
    ]);
    const tabs = Tabs.map(([path, title]) => h('a', { id: `tab-${path}`, href: address(path, { run: run.id }), 'aria-current': path === tab && 'page' }, title));
    const picker = runChoice('run', runs, run, id => go(address(current().name, { ...Object.fromEntries(visit.params), run: id })));
    return [
      h('div', { class: 'explore-bar' }, h('nav', { class: 'tabs', 'aria-label': 'Views' }, tabs), labelled('Run', picker)),
      warning(run, summary),
      await view({ run, summary, contents, visit }),
    ];
  };
}

/**
 * The completed runs, and the one that the address names or else the foremost.
 * @param {Visit} visit
 * @param {string} parameter
 */
export async function chooseRun({ params, signal }, parameter) {
  const runs = (await recentRuns(signal)).filter(run => run.status === 'completed');
  const id = params.get(parameter);

  /** @type {Run | undefined} */
  const run = id ? runs.find(known => known.id === id) ?? await get(runPath(id), signal) : foremost(runs);
  return { runs: run && !runs.includes(run) ? [...runs, run] : runs, run };
}

/**
 * @param {string} id
 * @param {Run[]} runs
 * @param {Run} chosen
 * @param {(id: string) => void} choose
 */
export const runChoice = (id, runs, chosen, choose) =>
  choice(id, runs.map(run => [run.id, `${titleOf(run)} · ${standing(run).text} · ${when(run.created)}`]), chosen.id, choose);

/**
 * @param {Run} run
 * @param {Summary} summary
 */
const marks = (run, summary) =>
  [summary.synthetic && 'synthetic', isDraft(run) && 'draft', run.standing === 'retracted' && 'retracted', run.kind === 'scenario' && 'scenario'].filter(mark => mark !== false);

/**
 * @param {Run} run
 * @param {Summary} summary
 */
export function warning(run, summary) {
  return marks(run, summary).length > 0 && callout('warn',
    summary.synthetic && [h('strong', {}, 'Synthetic data.'), ' These figures describe no real firm or period. '],
    isDraft(run) && [h('strong', {}, 'A draft.'), ' This report has ', h('a', { href: runAddress(run.id) }, 'not been released'), '. '],
    run.retraction && [h('strong', {}, 'Retracted.'), ' This report was ', h('a', { href: runAddress(run.id) }, 'mailed in error'), '. '],
    run.kind === 'scenario' && [h('strong', {}, 'A scenario.'), ' It ', h('a', { href: runAddress(run.id) }, 'departs from the official run'), '.']);
}

/**
 * Every row names its run, and says if it is synthetic, a draft or a scenario. So does the file's name.
 * @param {Pick<Explored, 'run' | 'summary'>} explored
 * @param {string} name
 * @param {string[]} header
 * @param {import('../download.js').Cell[][]} rows
 * @param {string} [chart]
 */
export function downloads({ run, summary }, name, header, rows, chart) {
  const marked = marks(run, summary);
  const file = [summary.quarter, ...marked, name].join('-').replace(/[^\w.-]+/g, '-');
  const text = () => csv([[...header, 'run', 'marks'], ...rows.map(row => [...row, run.id, marked.join(' ')])]);
  return [
    button('Download CSV', () => save(`${file}.csv`, new Blob([text()], { type: 'text/csv' })), { id: 'download-csv' }),
    chart && button('Download chart', () => save(`${file}.svg`, new Blob([chart], { type: 'image/svg+xml' })), { id: 'download-chart' }),
  ];
}

/** Charts are drawn for the room that they have, so that their type keeps its size. */
export function chartWidth() {
  const page = byId('page'), { paddingLeft, paddingRight } = getComputedStyle(page);
  return Math.max(320, Math.floor(page.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight)));
}
