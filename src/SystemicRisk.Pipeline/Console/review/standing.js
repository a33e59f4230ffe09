// A run's standing, which the API gives, in words.
import { h } from '../dom.js';
import { count } from '../format.js';
import { aside } from '../parts.js';

/** @param {Run} run */
export const isUnderWay = run => run.status === 'queued' || run.status === 'running';

/**
 * Whether its standing is about to change by itself.
 * @param {Run} run
 */
export const isMoving = run => ['computing', 'waiting', 'sending'].includes(run.standing) && !run.stuckMail;

/** @param {Run} run */
export const isDraft = run => run.hold !== undefined && run.hold.status !== 'released';

/** @param {Run} run */
export const titleOf = run => run.kind === 'scenario' ? `${run.label ?? 'Scenario'}, ${run.quarter ?? 'no quarter'}` : `Report for ${run.quarter ?? 'no quarter'}`;

/** @type {Record<Standing, [string, import('../parts.js').Tone]>} */
const Words = {
  computing: ['Running', 'busy'], failed: ['Failed', 'bad'], cancelled: ['Cancelled', 'plain'], computed: ['Completed', 'good'], waiting: ['Waiting', 'busy'],
  held: ['Held for review', 'warn'], discarded: ['Discarded', 'plain'], overtaken: ['Overtaken', 'plain'],
  sending: ['Sending', 'busy'], 'not-delivered': ['Not delivered', 'bad'], unchanged: ['Unchanged', 'plain'],
  published: ['Published', 'good'], revised: ['Revised', 'plain'], sent: ['Sent', 'good'], retracted: ['Retracted', 'bad'],
};

/**
 * @param {Run} run
 * @returns {{text: string, tone: import('../parts.js').Tone}}
 */
export function standing(run) {
  const [text, tone] = Words[run.standing];
  if (run.stuckMail && ['sending', 'published', 'sent'].includes(run.standing)) {
    return { text: 'Mail is stuck', tone: 'bad' };
  }

  return { text: run.standing === 'computing' && run.status === 'queued' ? 'Queued' : text, tone };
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
  return official.find(run => run.standing === 'published') ?? official.find(run => !isDraft(run) && !run.retraction) ?? official.find(run => run.standing === 'held');
}
