// The list of runs, the newest first.
import { get, runPath, withQuery } from '../api.js';
import { h } from '../dom.js';
import { clipped, when } from '../format.js';
import { live } from '../live.js';
import { aside, badge, empty, heading, table } from '../parts.js';
import { address, runAddress } from '../route.js';
import { isMoving, progress, standing, titleOf } from './standing.js';

const PageSize = 25, LongestDetail = 240;

/** @param {Visit} visit */
export async function runsPage({ params, signal }) {
  const after = params.get('after');
  async function load() {
    /** @type {RunPage} */
    const { runs, next } = await get(withQuery('runs', { limit: PageSize, after }), signal);

    /** @type {Run[]} */
    const running = await Promise.all(runs.filter(run => run.status === 'running').map(run => get(runPath(run.id), signal)));
    return { runs, running, hasMore: next !== undefined };
  }

  const list = await live(signal, load, ({ runs, running, hasMore }) => {
    if (runs.length === 0) {
      return empty('Nothing has run yet. A run starts by itself once a quarter has its ', h('a', { href: address('quarter') }, 'required sources'), '.');
    }

    return [
      table('Runs', [
        { title: 'Run', cell: run => [h('a', { id: `run-${run.id}`, href: runAddress(run.id) }, titleOf(run)), aside(run.id)] },
        { title: 'Status', cell: run => badge(standing(run).text, standing(run).tone) },
        { title: 'Details', cell: run => details(run, running.find(other => other.id === run.id)) },
        { title: 'Started', cell: run => [when(run.created), aside(run.trigger === 'drop' ? 'By an upload' : 'On request')] },
      ], runs),
      h('p', { class: 'row' },
        after && h('a', { class: 'button', href: address('runs') }, 'Newest'),
        hasMore && h('a', { class: 'button', href: address('runs', { after: runs.at(-1)?.id }) }, 'Older')),
    ];
  }, ({ runs }) => runs.some(isMoving));
  return [heading('Runs'), list.element];
}

/**
 * @param {RunSummary} run
 * @param {Run | undefined} running
 */
function details(run, running) {
  if (running) {
    return progress(running);
  }

  const text = run.error ?? run.reason ?? run.retraction?.note ?? run.stuckMail?.cause ?? (run.hold?.status === 'held' ? run.hold.reasons[0] : run.kind === 'scenario' ? run.differences?.at(-1) : run.hold?.note);
  return text && clipped(text, LongestDetail);
}
