// A run's standing, which the API gives, in words.
import { h } from '../dom.js';
import { count } from '../format.js';
import { aside } from '../parts.js';

/** @param {RunSummary} run */
export const isUnderWay = run => run.status === 'queued' || run.status === 'running';

/**
 * Whether its standing is about to change by itself.
 * @param {RunSummary} run
 */
export const isMoving = run => ['computing', 'waiting', 'sending'].includes(run.standing) && !run.stuckMail;

/** @param {RunSummary} run */
export const isDraft = run => run.marks.includes('draft');

/** @param {RunSummary} run */
export function titleOf({ kind, label, quarter = 'no quarter' }) {
  return kind === 'scenario' ? `${label ?? 'Scenario'}, ${quarter}` : `Report for ${quarter}${label ? ` (${label})` : ''}`;
}

/** @type {Record<Standing, [string, import('../parts.js').Tone]>} */
const Words = {
  computing: ['Running', 'busy'], failed: ['Failed', 'bad'], cancelled: ['Cancelled', 'plain'], computed: ['Computed, not mailed', 'plain'], waiting: ['Waiting', 'busy'],
  held: ['Held for review', 'warn'], discarded: ['Discarded', 'plain'], overtaken: ['Overtaken', 'plain'],
  sending: ['Sending', 'busy'], 'not-delivered': ['Not delivered', 'bad'], unchanged: ['Unchanged', 'plain'],
  published: ['Published', 'good'], revised: ['Revised', 'plain'], sent: ['Sent', 'good'], retracted: ['Retracted', 'bad'],
};

/**
 * @param {RunSummary} run
 * @returns {{text: string, tone: import('../parts.js').Tone}}
 */
export function standing(run) {
  const [text, tone] = Words[run.standing];
  if (run.stuckMail && ['sending', 'published', 'sent'].includes(run.standing)) {
    return { text: 'Mail is stuck', tone: 'bad' };
  }

  return { text: run.standing === 'computing' && run.status === 'queued' ? 'Queued' : text, tone };
}

/** @param {Run} run */
export function progress({ progress: { done, total } }) {
  return [
    h('progress', { max: total || 1, value: total ? done : null, 'aria-label': 'Variants computed' }),
    aside(!total ? 'Reading the inputs' : done < total ? `${count(done)} of ${count(total)} variants` : 'Writing the report'),
  ];
}
