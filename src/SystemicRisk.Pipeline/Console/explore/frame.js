// What the pages under Explore share: the choice of a run and of a quarter, and the marks that must stay with its figures.
import { get, runPath } from '../api.js';
import { byId, h } from '../dom.js';
import { when } from '../format.js';
import { choice, empty, heading, labelled } from '../parts.js';
import { recentRuns } from '../review/history.js';
import { standing, titleOf } from '../review/standing.js';
import { address, current, go } from '../route.js';
import { warning } from './marks.js';
import { otherQuarter, quarterChoice } from './quarters.js';

/** @type {[path: string, title: string][]} */
const Tabs = [['explore', 'Dashboard'], ['metric', 'Metrics'], ['firms', 'Firms'], ['network', 'Networks'], ['exhibits', 'Exhibits']];

/**
 * @param {string} tab
 * @param {(explored: Explored) => Promise<Child> | Child} view
 * @returns {(visit: Visit) => Promise<Child>}
 */
export function explore(tab, view) {
  return async visit => {
    const quarter = visit.params.get('quarter');
    if (quarter) {
      return otherQuarter(quarter, visit);
    }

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
      h('div', { class: 'explore-bar' },
        h('nav', { class: 'tabs', 'aria-label': 'Views' }, tabs), labelled('Quarter', quarterChoice(summary, contents, runs, visit)), labelled('Run', picker)),
      warning(run, summary),
      await view({ run, summary, contents, visit }),
    ];
  };
}

/**
 * The completed runs, and the one that the address names or else the one that the API puts foremost.
 * @param {Visit} visit
 * @param {string} parameter
 */
export async function chooseRun({ params, signal }, parameter) {
  const runs = (await recentRuns(signal)).filter(run => run.hasFigures);
  const id = params.get(parameter) ?? (await /** @type {Promise<RunPage>} */ (get('runs?limit=1', signal))).foremost;

  /** @type {RunSummary | undefined} */
  const run = id ? runs.find(known => known.id === id) ?? await get(runPath(id), signal) : undefined;
  return { runs: run && !runs.includes(run) ? [...runs, run] : runs, run };
}

/**
 * @param {string} id
 * @param {RunSummary[]} runs
 * @param {RunSummary} chosen
 * @param {(id: string) => void} choose
 */
export const runChoice = (id, runs, chosen, choose) =>
  choice(id, runs.map(run => [run.id, `${titleOf(run)} · ${standing(run).text} · ${when(run.created)}`]), chosen.id, choose);

/** Charts are drawn for the room that they have, so that their type keeps its size. */
export function chartWidth() {
  const page = byId('page'), { paddingLeft, paddingRight } = getComputedStyle(page);
  return Math.max(320, Math.floor(page.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight)));
}
