// A rerun on an official run's inputs, and its result beside that run's. The address keeps both the form and the result.
import { get, runPath, send } from '../api.js';
import { h } from '../dom.js';
import { chooseRun, runChoice } from '../explore/frame.js';
import { clipped, some, when } from '../format.js';
import { aside, empty, folded, heading, labelled, table } from '../parts.js';
import { titleOf } from '../review/standing.js';
import { address, go } from '../route.js';
import { isStressAlone, settingsOf } from './fields.js';
import { whatIfForm } from './form.js';
import { result } from './result.js';

const LongestChange = 160;

/** @param {Visit} visit */
export async function whatIfPage(visit) {
  const { params, signal } = visit;
  const { runs, run: official } = await chooseRun(visit, 'of');
  if (!official) {
    return [heading('What if'), empty('A what-if starts from an official run, and there is none yet. See ', h('a', { href: address('quarter') }, 'what the quarter lacks'), '.')];
  }

  const [{ settings }, contents, { classes }] = await Promise.all([
    /** @type {Promise<{settings: Settings}>} */ (get(`${runPath(official.id)}/run.json`, signal)),
    /** @type {Promise<Contents>} */ (get(`${runPath(official.id)}/contents`, signal)),
    /** @type {Promise<AssetClasses>} */ (get('asset-classes', signal)),
  ]);

  const form = whatIfForm({ settings, contents, classes }, visit, async given => {
    const measures = contents.measures.filter(measure => measure.name === 'stress' || !isStressAlone(given));
    const only = given.has('all') ? undefined : measures.map(measure => `${measure.name}:${measure.variant}`);
    const answer = await send('POST', 'runs', { json: { inputsOf: official.id, settings: settingsOf(given), only, label: given.get('label') } });

    /** @type {RunSummary} */
    const started = await answer.json();
    go(address('what-if', { of: official.id, result: started.id, ...Object.fromEntries(given) }));
    scrollTo(0, 0);
  });

  const id = params.get('result');
  const picker = runChoice('of', runs.filter(run => run.kind !== 'scenario' || run === official), official, of => go(address('what-if', { of, ...Object.fromEntries(form.given()) })));
  const earlier = runs.filter(run => run.kind === 'scenario' && run.quarter === official.quarter && run.id !== id);
  return [
    heading('What if'),
    id && await result(id, official, contents, form, signal),
    earlier.length > 0 && folded('earlier', `${some(earlier.length, 'earlier result')} for ${official.quarter}`, table('Earlier results', [
      { title: 'Scenario', cell: run => [h('a', { href: address('what-if', { of: official.id, result: run.id }) }, titleOf(run)), aside(when(run.created))] },
      { title: 'What it changes', cell: run => clipped(run.differences?.at(-1) ?? '', LongestChange) },
    ], earlier)),
    h('div', { class: 'pickers wide' }, labelled('Start from', picker)),
    form.element,
  ];
}
