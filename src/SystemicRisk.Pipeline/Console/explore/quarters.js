// The same page in another quarter. Most figures on firms and links exist only for a run's own quarter, so it takes that quarter's run.
import { get, runPath, send, withQuery } from '../api.js';
import { h } from '../dom.js';
import { shifted } from '../format.js';
import { live } from '../live.js';
import { aside, button, choice, failure, heading } from '../parts.js';
import { isUnderWay, progress } from '../review/standing.js';
import { address, current, go, runAddress } from '../route.js';

/**
 * @param {Visit} visit
 * @param {string} quarter
 */
export const inQuarter = (visit, quarter) => address(current().name, { ...Object.fromEntries(visit.params), run: null, quarter });

/**
 * From the newest quarter that any run has, back to the first of this run's figures.
 * @param {Summary} summary
 * @param {Contents} contents
 * @param {RunSummary[]} runs
 * @param {Visit} visit
 */
export function quarterChoice(summary, contents, runs, visit) {
  const known = [summary.quarter, ...contents.quarters, ...runs.flatMap(run => run.quarter ?? [])].toSorted();

  /** @type {[string, string][]} */
  const options = [];
  for (let quarter = known.at(-1) ?? summary.quarter; quarter >= (known[0] ?? summary.quarter); quarter = shifted(quarter, -1)) {
    options.push([quarter, quarter]);
  }

  return choice('quarter', options, summary.quarter, quarter => go(inQuarter(visit, quarter)));
}

/**
 * Goes on to the quarter's run once there is one, and until then offers to start it.
 * @param {string} quarter
 * @param {Visit} visit
 */
export async function otherQuarter(quarter, { params, signal, canWrite }) {
  async function load() {
    /** @type {RunPage} */
    const { runs, foremost } = await get(withQuery('runs', { quarter }), signal);
    const newest = foremost ? undefined : runs.find(run => run.kind !== 'scenario');
    return { foremost, newest: newest && await /** @type {Promise<Run>} */ (get(runPath(newest.id), signal)) };
  }

  const { name } = current();
  const { element } = await live(signal, load, ({ foremost, newest }, refresh) => {
    if (foremost) {
      location.replace(address(name, { ...Object.fromEntries(params), quarter: null, run: foremost }));
      return null;
    }

    if (newest && isUnderWay(newest)) {
      return [progress(newest), h('p', {}, h('a', { href: runAddress(newest.id) }, 'See the run, or cancel it'))];
    }

    const start = button(`Compute ${quarter}`, () => send('POST', 'runs', { json: { quarter } }).then(refresh), { class: 'primary' });
    return [
      newest?.error && failure(newest.error),
      h('p', {}, `No run has figures as of ${quarter} yet. One can be computed from today’s files and settings, with nothing dated after that quarter.`),
      h('div', { class: 'row' }, canWrite && start, aside(canWrite ? 'Nobody is mailed.' : 'This key may look, but not start a run.')),
    ];
  }, ({ newest }) => newest !== undefined && isUnderWay(newest));
  return [heading(`Figures as of ${quarter}`), element];
}
