// What the API says may be done with a run. Each says who will be mailed before it is done.
import { runPath, send } from '../api.js';
import { announce, h } from '../dom.js';
import { some } from '../format.js';
import { aside, bullets, button, confirm, labelled } from '../parts.js';

/**
 * @param {Run} run
 * @param {Recipients} recipients
 * @param {() => Promise<void>} refresh
 */
export function actions(run, recipients, refresh) {
  /**
   * @param {string} route
   * @param {string} verb
   * @param {() => Child} body
   * @param {(form: FormData) => unknown} request
   */
  function action(route, verb, body, request) {
    async function act(/** @type {FormData} */ form) {
      await send('POST', `${runPath(run.id)}/${route}`, { json: request(form) });
      announce('Done.');
    }

    return button(verb, () => confirm(`${verb}?`, body(), verb, act).then(refresh), { id: route, class: route === 'release' ? 'primary' : null });
  }

  const noted = (/** @type {FormData} */ form) => form.get('note') ? { note: form.get('note') } : {};
  const note = () => labelled('Note, kept with the run (optional)', h('textarea', { id: 'note', name: 'note', rows: 2, maxlength: 2000 }));
  const retraction = () => [
    h('p', {}, 'It is recorded as mailed in error, and no longer stands as a report. Mail that has yet to go is stopped. Its results stay readable.'),
    note(),
    h('label', { class: 'check' }, h('input', { type: 'checkbox', name: 'notify' }), h('span', {}, 'Tell those who have it, and quote the note')),
  ];
  const mailing = (/** @type {string} */ verb) => recipients.lists.length > 0 && action('resend', verb, () => listChoice(recipients), chosenLists);

  /** @type {Record<RunAction, () => Child>} */
  const buttons = {
    cancel: () => action('cancel', 'Cancel the run', () => [h('p', {}, 'It stops, and leaves no results. No stakeholder will be mailed.'), note()], noted),
    release: () => action('release', 'Release and mail', () => [whoGetsIt(recipients, run.email.recipients), note()], noted),
    discard: () => action('discard', 'Discard', () => [h('p', {}, 'No stakeholder will be mailed, and it cannot be released afterwards. Its results stay readable.'), note()], noted),
    send: () => mailing('Send'),
    resend: () => mailing('Resend'),
    retract: () => action('retract', 'Retract', retraction, form => ({ ...noted(form), notify: form.has('notify') })),
  };
  return run.actions.map(name => buttons[name]());
}

/**
 * @param {Recipients} recipients
 * @param {string[] | undefined} names Lists or addresses; every list if there are none.
 */
function whoGetsIt(recipients, names) {
  const wanted = names?.map(name => name.toLowerCase());
  const isWanted = (/** @type {string} */ name) => wanted?.includes(name.toLowerCase()) ?? true;
  const lists = recipients.lists
    .map(list => ({ name: list.name, addresses: list.addresses.filter(to => isWanted(list.name) || isWanted(to)) }))
    .filter(list => list.addresses.length > 0);
  const people = new Set(lists.flatMap(list => list.addresses.map(to => to.toLowerCase())));
  return people.size === 0
    ? h('p', {}, 'No recipient is configured, so nobody will be mailed.')
    : [h('p', {}, `It will be mailed to ${some(people.size, 'recipient')}:`), bullets(lists.map(list => [h('strong', {}, `${list.name}: `), list.addresses.join(', ')])), outbox(recipients)];
}

/** @param {Recipients} recipients */
const outbox = recipients => recipients.outbox && aside('No mail server is set, so the messages go to the outbox container.');

/** @param {Recipients} recipients */
function listChoice(recipients) {
  const lists = recipients.lists.map(list =>
    h('label', { class: 'check' }, h('input', { type: 'checkbox', name: 'list', value: list.name }), h('span', {}, h('strong', {}, `${list.name}: `), list.addresses.join(', '))));
  return [h('fieldset', {}, h('legend', {}, 'Mail it to these lists, even if they have had it'), lists), outbox(recipients)];
}

/** @param {FormData} form */
function chosenLists(form) {
  if (!form.has('list')) {
    throw new Error('Choose at least one list.');
  }

  return { email: form.getAll('list') };
}
