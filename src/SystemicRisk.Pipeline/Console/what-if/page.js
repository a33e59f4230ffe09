// A rerun on an official run's inputs, and its result beside that run's. The address keeps both the form and the result.
import { get, runPath, send } from '../api.js';
import { h } from '../dom.js';
import { chooseRun, runChoice } from '../explore/frame.js';
import { empty, heading, labelled } from '../parts.js';
import { address, go } from '../route.js';
import { isStressAlone, settingsOf } from './fields.js';
import { whatIfForm } from './form.js';
import { result } from './result.js';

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
    /** @type {Promise<{classes: {name: string, title: string}[]}>} */ (get('asset-classes', signal)),
  ]);

  const form = whatIfForm({ settings, contents, classes }, visit, async given => {
    const measures = contents.measures.filter(measure => measure.name === 'stress' || !isStressAlone(given));
    const only = given.has('all') ? undefined : measures.map(measure => `${measure.name}:${measure.variant}`);
    const answer = await send('POST', 'runs', { json: { inputsOf: official.id, settings: settingsOf(given), only, label: given.get('label') } });

    /** @type {Run} */
    const started = await answer.json();
    go(address('what-if', { of: official.id, result: started.id, ...Object.fromEntries(given) }));
    scrollTo(0, 0);
  });

  const id = params.get('result');
  const picker = runChoice('of', runs.filter(run => run.kind !== 'scenario' || run === official), official, of => go(address('what-if', { of })));
  return [heading('What if'), id && await result(id, official, contents, form, signal), h('div', { class: 'pickers wide' }, labelled('Start from', picker)), form.element];
}
