// What a what-if changes beyond the headlines. A measure such as clearing has none, and would otherwise seem untouched.
import { get, runPath, withQuery } from '../api.js';
import { h } from '../dom.js';
import { declared } from '../explore/marks.js';
import { difference, inUnit, quarterOf, unitOf } from '../format.js';
import { callout, table } from '../parts.js';

/**
 * @param {RunSummary} before
 * @param {RunSummary} after
 * @param {{summary: Summary, contents: Contents, basis: string}} shown The what-if's summary, and the contents and name of the run that it started from.
 * @param {AbortSignal} signal
 */
export async function moved(before, after, { summary, contents, basis }, signal) {
  /** @type {Diff[]} */
  const diffs = await Promise.all(summary.measures.map(({ name, variant }) =>
    get(withQuery(`${runPath(before.id)}/diff/${encodeURIComponent(after.id)}`, { measure: name, variant, entity: 'system', limit: 100_000 }), signal)));
  const changes = diffs.flatMap(diff => diff.changes).flatMap(({ from, to, ...change }) => {
    const metric = declared(contents, change.measure, change.metric);
    return metric && from !== undefined && to !== undefined && quarterOf(change.period) === summary.quarter ? [{ ...change, metric, from, to }] : [];
  });

  // Where a measure's headline has moved, that tells the story.
  const isHeadline = (/** @type {typeof changes[number]} */ change) =>
    summary.dashboard.some(({ headline }) => headline.measure === change.measure && headline.metric === change.metric.name);
  const told = new Set(changes.filter(isHeadline).map(change => change.measure));
  const rest = [...new Map(changes.filter(change => !told.has(change.measure)).map(change => [`${change.measure} ${change.metric.name}`, change])).values()];
  const titleOf = (/** @type {typeof changes[number]} */ change) => `${contents.measures.find(known => known.name === change.measure)?.title}: ${change.metric.title}`;
  const hasOtherFiles = diffs.some(({ inputs }) => inputs.added.length + inputs.removed.length > 0);

  return {
    hasMoved: changes.length > 0,
    rows: rest.map(change => ['settings', titleOf(change), change.period, change.from, change.to, change.metric.unit]),
    view: [
      hasOtherFiles && callout('warn', 'The two runs have different files, so not all of a change comes from the settings.'),
      rest.length > 0 && [h('h3', {}, 'Other figures that moved'), table('Other figures that moved', [
        { title: 'Figure', cell: titleOf },
        { title: basis, numeric: true, cell: change => inUnit(change.from, unitOf(change.metric)) },
        { title: 'What if', numeric: true, cell: change => inUnit(change.to, unitOf(change.metric)) },
        { title: 'Change', numeric: true, cell: change => difference(change.from, change.to, unitOf(change.metric)) },
      ], rest)],
    ],
  };
}
