// The run's firms, found by any of their names and ids.
import { fill, h } from '../dom.js';
import { count, some } from '../format.js';
import { aside, empty, heading, labelled, table } from '../parts.js';
import { address } from '../route.js';
import { downloads } from './marks.js';

const MostListed = 50, MostOtherNames = 4;

/** @param {Explored} explored */
export function firms(explored) {
  const { run, contents, visit } = explored;
  const titles = new Map(contents.measures.map(measure => [measure.name, measure.title]));
  const widestFirst = contents.firms.toSorted((one, other) => other.measures.length - one.measures.length);
  const search = h('input', { id: 'search', type: 'search', value: visit.params.get('search'), autocomplete: 'off' });
  const list = h('div'), tally = h('div', { class: 'aside', role: 'status' });

  function show() {
    const words = search.value.toLowerCase().split(/\s+/);
    const names = (/** @type {Firm} */ one) => [one.name, one.key, ...one.otherNames].map(name => name.toLowerCase());
    const isExact = (/** @type {Firm} */ one) => Number(names(one).some(name => name.replace(/^bank:/, '') === words.join(' ').trim()));

    // A ticker such as C is a part of most names, so the firm that has exactly that id comes first.
    const found = widestFirst.filter(one => words.every(word => names(one).some(name => name.includes(word)))).toSorted((one, other) => isExact(other) - isExact(one));
    tally.textContent = found.length > MostListed ? `The first ${MostListed} of ${count(found.length)} firms` : some(found.length, 'firm');
    fill(list, found.length === 0 ? empty('No firm of this run has such a name or id.') : table('Firms', [
      { title: 'Firm', cell: one => [h('a', { href: address('firm', { run: run.id, key: one.key }) }, one.name), aside([one.key, ...one.otherNames.slice(0, MostOtherNames)].join(' · '))] },
      { title: 'Measured in', cell: one => one.measures.map(name => titles.get(name)).join(' · ') },
    ], found.slice(0, MostListed)));
  }

  search.addEventListener('input', () => {
    history.replaceState(null, '', address('firms', { run: run.id, search: search.value }));
    show();
  });
  show();
  const rows = contents.firms.map(one => [one.key, one.name, one.measures.join(' ')]);
  return [heading('Firms', downloads(explored, 'firms', ['key', 'name', 'measures'], rows)), h('div', { class: 'pickers' }, labelled('Name or id', search, tally)), list];
}
