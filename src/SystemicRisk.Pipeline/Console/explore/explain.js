// Why a headline moved: by firm, and for one firm by filing item or input.
import { get, runPath, withQuery } from '../api.js';
import { h } from '../dom.js';
import { difference, inUnit, some, unitOf } from '../format.js';
import { aside, empty, folded, heading, table } from '../parts.js';
import { address } from '../route.js';
import { downloads } from './marks.js';

const MostShown = 12;

/** @type {Partial<Record<EffectKind, string>>} */
const Kinds = { entry: 'It entered the sample', exit: 'It left the sample', interaction: 'Changes that come together are not the sum of each alone' };

/** @param {Explored} explored */
export async function explain(explored) {
  const { run, summary, visit: { params, signal } } = explored;
  const [measure, metric, firm] = [params.get('measure'), params.get('metric'), params.get('firm')];

  /** @type {Explanations} */
  const { explanations } = await get(withQuery(`${runPath(run.id)}/explain`, { measure, firm }), signal);
  const found = explanations.find(one => one.metric.name === metric) ?? (metric ? undefined : explanations[0]);
  if (!found) {
    return [heading('Why it moved'), empty('This figure has no earlier value to compare with. ', h('a', { href: address('explore', { run: run.id }) }, 'Go to the dashboard.'))];
  }

  const { effects, from, to, variant } = found, unit = unitOf(found.metric);
  const row = summary.dashboard.find(({ headline }) => headline.measure === measure && headline.metric === found.metric.name);
  const label = row?.headline.label ?? found.metric.title, whole = { run: run.id, measure, metric: found.metric.name };
  const own = firm ? effects.filter(effect => effect.kind !== 'item' && effect.kind !== 'interaction') : [];
  const parts = effects.filter(effect => !own.includes(effect));

  /** @type {Column<Effect>} */
  const size = { title: 'Effect', numeric: true, cell: effect => difference(0, effect.value, unit) };
  const columns = firm ? [...itemColumns(from, to), size] : [firmColumn(whole), size];
  const [named, rest] = [parts.filter(isNamed), parts.filter(effect => !isNamed(effect))];
  const smaller = named.slice(MostShown);

  /** @type {Effect[]} */
  const sum = smaller.length === 0 ? [] : [{ kind: 'group', entity: '', name: `${some(smaller.length, 'smaller effect')}, listed below`, value: smaller.reduce((total, one) => total + one.value, 0) }];
  const header = ['measure', 'variant', 'metric', 'from', 'to', 'entity', 'name', 'item', 'before', 'after', 'effect', 'unit', 'file', 'note'];
  const note = row?.isCaveat ? row.caption : undefined;
  const rows = effects.map(one => [measure ?? '', variant, found.metric.name, from, to, one.entity, one.name, one.item, one.before, one.after, one.value, found.metric.unit, one.file, note]);

  return [
    heading(own[0] ? `${label}: the effect of ${own[0].name}` : `Why it moved: ${label}`,
      downloads(explored, [measure, variant, found.metric.name, own[0]?.name, 'change'].filter(Boolean).join('-'), header, rows)),
    h('p', {}, `It was ${inUnit(found.before, unit)} in ${from} and is ${inUnit(found.after, unit)} in ${to}. The change: ${difference(found.before, found.after, unit)}.`),
    note && h('p', { class: 'caveat' }, note),
    own.map(effect => h('p', {}, h('strong', {}, `${effect.name}: ${difference(0, effect.value, unit)}. `), Kinds[effect.kind] && `${Kinds[effect.kind]}.`)),
    parts.length > 0 && table(firm ? 'Effects of items' : 'Effects of firms', columns, [...named.slice(0, MostShown), ...sum, ...rest]),
    smaller.length > 0 && folded('smaller', some(smaller.length, 'smaller effect'), table('Smaller effects', columns, smaller)),
    aside(firm ? 'An effect is the figure as it is, less the figure with that item’s earlier value. Amounts of money are USD millions.' : 'The effects add up to the change. Choose a firm to see its items.'),
    own[0] && h('p', { class: 'row' },
      h('a', { href: address('explain', whole) }, 'All firms’ effects'), h('a', { href: address('firm', { run: run.id, key: own[0].key }) }, `Everything about ${own[0].name}`)),
  ];
}

/** @param {Effect} effect */
const isNamed = effect => effect.kind !== 'group' && effect.kind !== 'interaction';

/**
 * @param {Record<string, string | null>} whole The address of the explanation by firm.
 * @returns {Column<Effect>}
 */
const firmColumn = whole => ({
  title: 'Firm',
  cell: ({ kind, key, entity, name }) => [kind === 'firm' && key ? h('a', { href: address('explain', { ...whole, firm: entity }) }, name) : name, Kinds[kind] && aside(Kinds[kind])],
});

/**
 * @param {string} from
 * @param {string} to
 * @returns {Column<Effect>[]}
 */
function itemColumns(from, to) {
  const amount = (/** @type {Effect} */ effect, /** @type {number | undefined} */ value) =>
    effect.kind !== 'item' ? null : value?.toLocaleString('en-US', { maximumSignificantDigits: 10 }) ?? 'Not reported';
  return [
    { title: 'Item', cell: effect => [effect.name, aside(effect.item ? `${effect.item} in ${effect.file}` : Kinds[effect.kind])] },
    { title: from, numeric: true, cell: effect => amount(effect, effect.before) },
    { title: to, numeric: true, cell: effect => amount(effect, effect.after) },
  ];
}
