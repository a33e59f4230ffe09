// Numbers and times as people read them. Downloads keep the full values.

/**
 * @param {number} value
 * @param {number} digits Significant ones, though whole digits are never dropped.
 */
function figure(value, digits = 3) {
  const size = Math.abs(value);
  const text = size !== 0 && size < 1e-4
    ? value.toExponential(digits - 1)
    : value.toLocaleString('en-US', size >= 10 ** (digits - 1) ? { maximumFractionDigits: 0 } : { minimumSignificantDigits: digits, maximumSignificantDigits: digits });
  return value === 0 ? '0' : text.replace(/^-/, '−');
}

/** @param {number} value */
export const count = value => value.toLocaleString('en-US');

/** @param {number} millions */
function dollars(millions) {
  const size = Math.abs(millions);
  return `${millions < 0 ? '−' : ''}$${size >= 1000 ? `${figure(size / 1000)}\u00a0bn` : `${figure(size)}\u00a0mn`}`;
}

/**
 * @param {number | undefined} value
 * @param {string} unit As the API declares it.
 */
export function inUnit(value, unit) {
  if (value === undefined) {
    return '–';
  }

  switch (unit) {
    case 'fraction': return `${figure(value * 100)}%`;
    case 'basis points': return `${figure(value * 10_000)}\u00a0bp`;
    case 'USD millions': return dollars(value);
    case 'multiple': return `${figure(value)}×`;
    case '1 or 0': return value === 0 ? 'No' : 'Yes';
    case 'year and month': return `${Math.floor(value / 100)}-${String(value % 100).padStart(2, '0')}`;
    case 'fraction per USD million': return `${figure(value)} per $ mn`;
    case 'count':
    case 'rank': return Number.isInteger(value) ? count(value) : figure(value);
    default: return figure(value);
  }
}

/**
 * The unit in which the report prints a metric.
 * @param {Metric} metric
 */
export const unitOf = metric => metric.shownIn ?? metric.unit;

/**
 * A difference of two fractions is in percentage points.
 * @param {number} from
 * @param {number} to
 * @param {string} unit
 */
export function difference(from, to, unit) {
  const change = to - from;
  if (Math.abs(change) <= 1e-12 * Math.abs(from)) {
    return 'None';
  }

  return `${change > 0 ? '+' : ''}${unit === 'fraction' ? `${figure(change * 100)} pp` : inUnit(change, unit)}`;
}

/** @param {string} time In ISO 8601. */
export const when = time => new Date(time).toLocaleString('en-GB', { day: 'numeric', month: 'short', year: 'numeric', hour: '2-digit', minute: '2-digit', timeZoneName: 'short' });

/** @param {number} length In bytes. */
export const size = length => length < 1e6 ? `${count(Math.ceil(length / 1000))} kB` : `${figure(length / 1e6, 2)} MB`;

/**
 * @param {number} howMany
 * @param {string} noun One that takes an s.
 */
export const some = (howMany, noun) => `${count(howMany)} ${noun}${howMany === 1 ? '' : 's'}`;

/**
 * @param {string} text
 * @param {number} most
 */
export const clipped = (text, most) => text.length > most ? `${text.slice(0, most - 1)}…` : text;

/** @param {string} period A quarter such as 2019Q3, or a month such as 2019-09. */
export const quarterOf = period => period.includes('Q') ? period : `${period.slice(0, 4)}Q${Math.ceil(Number(period.slice(5, 7)) / 3)}`;

/** @param {string} text */
export const capital = text => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * @param {string} quarter Such as 2019Q3.
 * @param {number} by
 */
export function shifted(quarter, by) {
  const index = Number(quarter.slice(0, 4)) * 4 + Number(quarter.slice(5)) - 1 + by;
  return `${Math.floor(index / 4)}Q${index % 4 + 1}`;
}
