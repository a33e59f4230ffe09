// The form's fields, and the settings that they come to. A field's name is its setting's path, so that a refusal finds its field.

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} label
 * @property {string} [unit] What the user types it in.
 * @property {number} [scale] The typed number over the setting.
 * @property {number} [least]
 * @property {number} [most]
 * @property {'firm' | 'class' | 'bank'} [choose] For a field that is a choice and not a number.
 * @property {string} [needs] The field without which this one means nothing.
 */

export const ScenarioName = 'what-if';
const Scenario = `fire-sale.scenarios.${ScenarioName}`;
const Stress = `stress.scenarios.${ScenarioName}`;

const percent = { unit: '%', scale: 100, least: 0, most: 100 };
const billions = { unit: '$ bn', scale: 0.001, least: 0 };

/** @type {Field[]} */
export const SettingFields = [
  { name: 'nvi.bankruptcy_cost', label: 'NVI: bankruptcy cost', ...percent, most: 1000 },
  { name: 'nvi.unclear_inside', label: 'NVI: unclear items inside the network', ...percent },
  { name: 'fire-sale.shock', label: 'Fire sales: fall in all assets', ...percent },
  { name: 'fire-sale.price_impact', label: 'Fire sales: price impact of $10 bn', unit: 'bp', scale: 10_000, least: 0, most: 10_000 },
  { name: 'clearing.bankruptcy_cost', label: 'Clearing: bankruptcy cost', ...percent, most: 1000 },
  { name: 'granger.window_rows', label: 'Granger: window', unit: 'months' },
  { name: 'granger.link_significance', label: 'Granger: significance of a link', ...percent, most: 50 },
  { name: 'market.srisk.market_decline', label: 'SRISK: fall in the market', ...percent },
  { name: 'market.srisk.capital_ratio', label: 'SRISK: capital ratio', ...percent },
];

/** @type {Field[]} */
export const ScenarioFields = [
  { name: `${Scenario}.shock`, label: 'Fall in every other asset', ...percent, least: -100 },
  { name: `${Scenario}.asset_shocks.class`, label: 'Asset class with its own fall', choose: 'class', needs: `${Scenario}.asset_shocks.fall` },
  { name: `${Scenario}.asset_shocks.fall`, label: 'Fall in that class', ...percent, least: -100, needs: `${Scenario}.asset_shocks.class` },
  { name: `${Scenario}.shocked_firms`, label: 'Shock only this firm', choose: 'firm' },
  { name: `${Scenario}.mergers[0].acquirer`, label: 'Merger: acquirer', choose: 'firm', needs: `${Scenario}.mergers[0].target` },
  { name: `${Scenario}.mergers[0].target`, label: 'Merger: target', choose: 'firm', needs: `${Scenario}.mergers[0].acquirer` },
  { name: `${Scenario}.injections.firm`, label: 'Firm that gets new equity', choose: 'firm', needs: `${Scenario}.injections.amount` },
  { name: `${Scenario}.injections.amount`, label: 'New equity for that firm', ...billions, needs: `${Scenario}.injections.firm` },
  { name: `${Scenario}.leverage_cap`, label: 'Cap on debt over equity', unit: '×', least: 0 },
  { name: `${Scenario}.best_injection`, label: 'New equity, placed where it helps most', ...billions },
];

const LoanClasses = {
  construction: 'construction loans',
  multifamily: 'multifamily loans',
  'other-commercial-property': 'other commercial property',
  residential: 'residential mortgages',
  business: 'business loans',
  cards: 'credit cards',
  'other-consumer': 'other consumer loans',
  other: 'all other loans',
};

/** @type {Field[]} */
export const StressFields = [
  { name: `${Stress}.rate_rise`, label: 'Rise in all yields', ...percent, unit: 'points', most: 20 },
  { name: `${Stress}.run_share`, label: 'Uninsured deposits that leave', ...percent },
  ...Object.entries(LoanClasses).map(([name, words]) => ({ name: `${Stress}.loss_rates.${name}`, label: `Loss on ${words}`, ...percent })),
  { name: `${Stress}.failed_firms`, label: 'Firm that fails', choose: 'bank' },
  { name: `${Stress}.mergers[0].acquirer`, label: 'Firm that takes over another', choose: 'bank', needs: `${Stress}.mergers[0].target` },
  { name: `${Stress}.mergers[0].target`, label: 'Firm that is taken over', choose: 'bank', needs: `${Stress}.mergers[0].acquirer` },
];

export const Fields = [...SettingFields, ...ScenarioFields, ...StressFields];

/**
 * Whether the stress scenario is all that is asked. It needs no other measure and no history, and so comes much sooner.
 * @param {Map<string, string>} given
 */
export const isStressAlone = given => !given.has('all') && Fields.every(field => !given.has(field.name) || StressFields.includes(field));

/**
 * Without the noise that scaling leaves in the last digits.
 * @param {number} value
 */
export const tidy = value => Number(value.toPrecision(12));

/**
 * @param {Field} field
 * @param {Map<string, string>} given The fields that are not blank.
 * @returns {string | undefined}
 */
export function faultOf(field, given) {
  const text = given.get(field.name);
  if (text === undefined) {
    const other = Fields.find(one => one.needs === field.name && given.has(one.name));
    return other && `Needed with “${other.label}”.`;
  }

  if (field.choose) {
    return undefined;
  }

  // A comma is refused, as 1,500 is one number in English and another in German.
  if (!/^[+-]?(\d+\.?\d*|\.\d+)$/.test(text)) {
    return 'Give a number, such as 2.5, with no comma or unit.';
  }

  const { least = -Infinity, most = Infinity } = field;
  return Number(text) < least ? `It must be at least ${least}.` : Number(text) > most ? `It must be at most ${most}.` : undefined;
}

/**
 * @param {Map<string, string>} given Fields without a fault.
 * @returns {Settings}
 */
export function settingsOf(given) {
  const values = new Map(Fields.filter(field => given.has(field.name)).map(({ name, choose, scale = 1 }) =>
    [name, choose ? given.get(name) : tidy(Number(given.get(name)) / scale)]));

  /** @type {Settings} */
  const settings = {};
  SettingFields.filter(field => values.has(field.name)).forEach(({ name }) => set(settings, name, values.get(name)));
  if (ScenarioFields.some(field => values.has(field.name))) {
    const of = (/** @type {string} */ name) => values.get(`${Scenario}.${name}`);
    const pair = (/** @type {string} */ key, /** @type {string} */ value) => of(key) && { [String(of(key))]: of(value) };
    set(settings, Scenario, {
      shock: of('shock'),
      asset_shocks: pair('asset_shocks.class', 'asset_shocks.fall'),
      shocked_firms: of('shocked_firms') && [of('shocked_firms')],
      mergers: of('mergers[0].target') && [{ acquirer: of('mergers[0].acquirer'), target: of('mergers[0].target') }],
      injections: pair('injections.firm', 'injections.amount'),
      leverage_cap: of('leverage_cap'),
      best_injection: of('best_injection'),
    });
  }

  for (const { name, choose } of StressFields.filter(field => values.has(field.name))) {
    if (!choose) {
      set(settings, name, values.get(name));
    } else if (name.endsWith('.failed_firms')) {
      set(settings, name, [values.get(name)]);
    } else {
      set(settings, `${Stress}.mergers`, [{ acquirer: values.get(`${Stress}.mergers[0].acquirer`), target: values.get(`${Stress}.mergers[0].target`) }]);
    }
  }

  if (isStressAlone(given)) {
    set(settings, 'stress.latest_quarters', 1);
  }

  return settings;
}

/**
 * @param {Settings} settings
 * @param {string} path
 */
export const valueAt = (settings, path) =>
  path.split('.').reduce((/** @type {unknown} */ within, key) => /** @type {Settings | undefined} */ (within)?.[key], settings);

/**
 * The field that a refusal is about: the last one given under the path that it starts with.
 * @param {string} message Such as "settings.nvi.bankruptcy_cost: must be …".
 * @param {Map<string, string>} given
 */
export function blame(message, given) {
  const [, path, cause] = /^(?:settings\.)?([\w.[\]-]+): (.*)$/s.exec(message) ?? [];
  const name = [...given.keys()].findLast(one => one === path || one.startsWith(`${path}.`) || one.startsWith(`${path}[`));
  return name && cause ? { name, cause: inFieldsUnit(cause, Fields.find(field => field.name === name)) } : undefined;
}

/**
 * The API speaks of fractions and USD millions, and the form of percent and billions.
 * @param {string} cause
 * @param {Field | undefined} field
 */
function inFieldsUnit(cause, { scale = 1, unit } = { name: '', label: '' }) {
  if (scale === 1) {
    return cause;
  }

  // An example after a semicolon only teaches the API's unit. An amount stands before "is more" or a full stop, and a firm's name may hold a number.
  const plain = cause.replace(/; .*$/, '.').replace(' Amounts are USD millions.', '').replace('a fraction ', '');
  const numbers = unit === billions.unit ? /^[\d,]+(?= is )|(?<=, )\d[\d,]*(?=\.$)/g : /(?<![\w.])-?\d+(?:\.\d+)?(?:E-\d+)?(?!\w)/g;
  return plain.replace(numbers, number => {
    const typed = tidy(Number(number.replaceAll(',', '')) * scale);
    return unit === billions.unit ? `$${typed} bn` : `${typed}${unit === '%' ? '' : ' '}${unit}`;
  });
}

/**
 * @param {Settings} settings
 * @param {string} path
 * @param {unknown} value
 */
function set(settings, path, value) {
  const [key = '', ...rest] = path.split('.');
  if (rest.length === 0) {
    settings[key] = value;
  } else {
    set(/** @type {Settings} */ (settings[key] ??= {}), rest.join('.'), value);
  }
}
