// The form for a rerun. It shows each fault beside its field.
import { messageOf } from '../api.js';
import { fill, h } from '../dom.js';
import { capital } from '../format.js';
import { aside, choice, failure, labelled } from '../parts.js';
import { blame, faultOf, Fields, ScenarioFields, SettingFields, StressFields, tidy, valueAt } from './fields.js';

/**
 * @typedef {object} Basis What the official run offers.
 * @property {Settings} settings
 * @property {Contents} contents
 * @property {{name: string, title: string}[]} classes
 */

/**
 * @param {Basis} basis
 * @param {Visit} visit Its address has the values to start with.
 * @param {(given: Map<string, string>) => Promise<void>} start
 */
export function whatIfForm({ settings, contents, classes }, { params, canWrite }, start) {
  const general = h('div');
  const isRun = (/** @type {import('./fields.js').Field} */ field) => contents.measures.some(measure => field.name.startsWith(`${measure.name}.`));

  /** @type {Record<string, [string, string][]>} */
  const options = {
    class: classes.map(one => [one.name, one.title]),
    firm: contents.firms.filter(firm => firm.measures.includes('fire-sale')).toSorted((one, other) => one.name.localeCompare(other.name)).map(firm => [firm.key, firm.name]),
    bank: contents.firms.filter(firm => firm.measures.includes('stress')).map(firm => [firm.key, firm.name]),
  };

  /** @param {import('./fields.js').Field} field */
  function control({ name, label, unit, scale = 1, choose }) {
    const official = valueAt(settings, name.endsWith('.shock') ? 'fire-sale.shock' : name);
    const input = choose && choose !== 'bank'
      ? choice(name, [['', 'None'], ...options[choose] ?? []], params.get(name))
      : h('input', { id: name, name, value: params.get(name), autocomplete: 'off' });

    // Thousands of banks are too many to scroll through, so one is found by typing.
    if (choose === 'bank') {
      input.setAttribute('list', 'banks');
    }

    const recession = valueAt(settings, name.replace(/scenarios\.[^.]+\.(?=loss_rates)/, ''));
    const hint = typeof official === 'number' ? `Official: ${tidy(official * scale)}` : typeof recession === 'number' && `In the report's recession: ${tidy(recession * scale)}`;
    return described(unit ? `${label} (${unit})` : label, input, hint);
  }

  const group = (/** @type {string} */ title, /** @type {string} */ help, /** @type {import('./fields.js').Field[]} */ fields) =>
    fields.some(isRun) && h('fieldset', {}, h('legend', {}, title), aside(help), h('div', { class: 'grid' }, fields.filter(isRun).map(control)));
  const run = h('button', { id: 'start', class: 'primary', disabled: !canWrite }, 'Run it');
  const form = h('form', { submit, novalidate: true },
    group('Settings', 'A blank field keeps the official value. A change applies to every quarter.', SettingFields),
    group('A stress scenario, firm by firm', 'What you leave blank does not happen. A rise in yields without a run counts every loss at market value.', StressFields),
    h('datalist', { id: 'banks' }, (options.bank ?? []).map(([key, name]) => h('option', { value: key }, name))),
    group('A fire-sale scenario', 'It applies to the report quarter only. Fill in as much as you need.', ScenarioFields),
    h('div', { class: 'grid' }, described('Name (optional)', h('input', { id: 'label', name: 'label', maxlength: 60, value: params.get('label') }), null)),
    h('label', { class: 'check' }, h('input', { type: 'checkbox', name: 'all', checked: params.has('all') }), 'Run every robustness variant too, which takes longer'),
    general,
    h('div', { class: 'row' }, run, aside(canWrite ? 'Nobody is mailed, and the official report stays as it is.' : 'This key may look, but not start a run.')));

  const given = () => new Map([...new FormData(form)].map(([name, value]) => /** @type {[string, string]} */ ([name, String(value).trim()])).filter(([, value]) => value !== ''));

  /** @param {{name: string, cause: string | undefined}[]} faults */
  function mark(faults) {
    for (const input of form.querySelectorAll('.field > input, .field > select')) {
      const cause = faults.find(fault => fault.name === input.id)?.cause;
      input.ariaInvalid = cause ? 'true' : null;
      input.parentElement?.querySelector('.fault')?.replaceChildren(capital(cause ?? ''));
    }

    /** @type {HTMLElement | null} */ (form.querySelector('[aria-invalid]'))?.focus();
  }

  /**
   * @param {string} message From the API, or from the run.
   * @returns {boolean} Whether it belongs to a field.
   */
  function refuse(message) {
    const fault = blame(message, given());
    mark(fault ? [fault] : []);
    return fault !== undefined;
  }

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    const values = given();
    const faults = Fields.map(field => ({ name: field.name, cause: faultOf(field, values) })).filter(fault => fault.cause);
    const isBlank = !Fields.some(field => values.has(field.name));
    mark(faults);
    fill(general, isBlank && failure('Change a setting or describe a scenario first.'));
    if (faults.length > 0 || isBlank) {
      return;
    }

    run.disabled = true;
    await start(values).catch((/** @type {unknown} */ fault) => refuse(messageOf(fault)) || fill(general, failure(fault)));
    run.disabled = false;
  }

  const asked = Fields.filter(field => params.has(field.name)).map(({ name, label, unit, choose }) => {
    const value = params.get(name);
    return [`${label}: `, h('strong', {}, choose ? options[choose]?.find(([key]) => key === value)?.[1] ?? value : `${value} ${unit}`)];
  });
  return { element: form, refuse, asked, given };
}

/**
 * @param {string} label
 * @param {HTMLElement} input
 * @param {Child} hint
 */
function described(label, input, hint) {
  input.setAttribute('aria-describedby', `${input.id}-notes`);
  return labelled(label, input, h('div', { id: `${input.id}-notes` }, aside(hint), h('div', { class: 'fault' })));
}
