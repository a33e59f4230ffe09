import { get, withQuery } from '../api.js';

/**
 * The newest runs, back at least to a published report, however many what-ifs have come since.
 * @param {AbortSignal} signal
 * @param {string} [before] The id of a run, for only those older than it.
 */
export async function recentRuns(signal, before) {
  /** @type {RunSummary[]} */
  const runs = [];
  for (let hasMore = true; hasMore && !runs.some(run => run.published);) {
    /** @type {RunPage} */
    const page = await get(withQuery('runs', { limit: 100, after: runs.at(-1)?.id ?? before }), signal);
    runs.push(...page.runs);
    hasMore = page.next !== undefined;
  }

  return runs;
}
