// What a run's fields come to, in a word.
import { h } from '../dom.js';
import { count } from '../format.js';
import { aside } from '../parts.js';

/** @param {Run} run */
export const isUnderWay = run => run.status === 'queued' || run.status === 'running';

/** @param {Run} run */
export const isDraft = run => run.hold !== undefined && run.hold.status !== 'released';

/** @param {Run} run */
export const titleOf = run => run.kind === 'scenario' ? `${run.label ?? 'Scenario'}, ${run.quarter ?? 'no quarter'}` : `Report for ${run.quarter ?? 'no quarter'}`;

/**
 * @param {Run} run
 * @returns {{text: string, tone: import('../parts.js').Tone}}
 */
export function standing(run) {
  if (isUnderWay(run)) {
    return { text: run.status === 'queued' ? 'Queued' : 'Running', tone: 'busy' };
  }

  if (run.status === 'failed') {
    return run.error?.startsWith('It was cancelled.') ? { text: 'Cancelled', tone: 'plain' } : { text: 'Failed', tone: 'bad' };
  }

  switch (run.hold?.status) {
    case 'held': return { text: 'Held for review', tone: 'warn' };
    case 'discarded': return { text: 'Discarded', tone: 'plain' };
    case 'overtaken': return { text: 'Overtaken', tone: 'plain' };
    default: return run.stuckMail ? { text: 'Mail is stuck', tone: 'bad' } : { text: run.published ? 'Published' : 'Completed', tone: 'good' };
  }
}

/** @param {RunDetail} run */
export function progress({ progress: { done, total } }) {
  return [
    h('progress', { max: total || 1, value: total ? done : null, 'aria-label': 'Variants computed' }),
    aside(!total ? 'Reading the inputs' : done < total ? `${count(done)} of ${count(total)} variants` : 'Writing the report'),
  ];
}

/**
 * The official report that stands for the latest quarter, else the newest official run that can be looked at.
 * @param {Run[]} runs The newest first.
 */
export function foremost(runs) {
  const official = runs.filter(run => run.status === 'completed' && run.kind !== 'scenario').toSorted((one, other) => (other.quarter ?? '').localeCompare(one.quarter ?? ''));
  return official.find(run => !isDraft(run)) ?? official.find(run => run.hold?.status === 'held');
}
