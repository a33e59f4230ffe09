// The question that a refused file asks: its answers, and what the file is read as under each.
import { send, upload } from '../api.js';
import { announce, fill, h } from '../dom.js';
import { capital } from '../format.js';
import { aside, bullets, callout, choice, confirm, failure, labelled, loading } from '../parts.js';

/** @type {Record<string, string>} */
const Meanings = {
  'values=series': 'Macro series',
  'values=price': 'Share prices',
  'values=market_cap': 'Market values',
  'values=total_assets': 'Total assets',
  'values=total_liabilities': 'Total liabilities',
  'values=edf': 'Default probabilities, in percent',
  'values=pd': 'Default probabilities, as fractions',
  'values=risk_neutral_pd': 'Risk-neutral default probabilities, as fractions',
  'values=cds_spread': 'CDS spreads',
  'values=market_index': 'The market index',
  'ticker=': 'One firm, whose ticker I will type',
  'units=dollars': 'Dollars',
  'units=thousands': 'Thousands of dollars',
  'units=millions': 'Millions of dollars',
  'units=billions': 'Billions of dollars',
  'dates=dmy': 'The day comes first',
  'dates=mdy': 'The month comes first',
  'dates=excel': 'Excel wrote the dates',
  'dates=stata': 'Stata wrote the dates',
  'dates=sas': 'SAS wrote the dates',
  'dates=unix': 'R or Unix wrote the dates',
  'decimal=point': 'The decimal mark is a point',
  'decimal=comma': 'The decimal mark is a comma',
  'time_zone=': 'A time zone that I will type',
  'time_zone=UTC': 'Universal time is meant',
  'debtors=rows': 'Each row owes the columns',
  'debtors=columns': 'Each column owes the rows',
  'as_of=': 'A date that I will type',
};

/** @type {Record<string, string>} */
const Blanks = { 'ticker=': 'Ticker', 'time_zone=': 'Time zone, such as Europe/Berlin', 'as_of=': 'Date, such as 2019-09-30' };

/**
 * The cause with its place. The console offers the answers itself, so it leaves out the sentence on where to write them.
 * @param {Refusal} refusal
 * @param {string} name The upload's.
 */
export function cause({ file, line, column, cause: whole, answers }, name) {
  const text = answers ? whole.replace(/ To state it, .*$/, '') : whole;
  const place = [file !== name && file, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(', ');
  return [place && h('strong', {}, `${capital(place)}: `), place ? text : capital(text)];
}

/**
 * @param {Drop} drop
 * @param {Refusal} first Its question.
 */
export function answer(drop, first) {
  /** @type {string | null} The statements under which the file is read, once there are some. */
  let settled = null;
  let tries = 0;

  /**
   * One question. What follows from its answer stands below it, and may be another.
   * @param {Refusal} refusal
   * @param {string | undefined} about The answers above it.
   * @param {number} depth
   * @returns {HTMLElement}
   */
  function question(refusal, about, depth) {
    const answers = refusal.answers ?? [];
    const blank = h('div'), outcome = h('div', { 'aria-live': 'polite' });

    /** @param {string} line Empty, or without its value, until the user has given one. */
    async function attempt(line) {
      const own = ++tries, isWhole = /=./.test(line);
      settled = null;
      fill(outcome, isWhole && loading());
      if (!isWhole) {
        return;
      }
      try {
        /** @type {Preview} */
        const preview = await (await send('POST', 'preview', { json: { id: drop.id, about, file: refusal.file, answer: line } })).json();
        if (own === tries) {
          settled = preview.refusal ? null : preview.about;
          fill(outcome, preview.refusal?.answers ? question(preview.refusal, preview.about, depth + 1) : shown(preview, drop.name));
        }
      } catch (fault) {
        fill(outcome, own === tries && failure(fault));
      }
    }

    /** @param {string} line */
    function choose(line) {
      const input = h('input', { id: `answer-text-${depth}`, type: 'text', autocomplete: 'off' });
      input.addEventListener('change', () => void attempt(line + input.value.trim()));
      fill(blank, line.endsWith('=') && labelled(Blanks[line] ?? line, input));
      void attempt(line);
    }

    /** @type {[string, string][]} */
    const options = answers.map(line => [line, Meanings[line] ?? line]);
    const select = choice(`answer-${depth}`, [['', 'Choose…'], ...options], '', choose);
    return h('div', {}, h('p', {}, cause(refusal, drop.name)), labelled(depth === 0 ? 'Answer' : `Answer ${depth + 1}`, select), blank, outcome);
  }

  async function keep() {
    if (settled === null) {
      throw new Error('Answer each question, and check what is read.');
    }
    await upload(`${drop.name}.about`, new Blob([settled]));
    announce(`${drop.name} is being read with your answer.`);
  }

  const carriesOver = aside(`The answer is kept as ${drop.name}.about, and holds for later uploads of this name too.`);
  return confirm(`What is in ${drop.name}?`, [question(first, undefined, 0), carriesOver], 'Read it this way', keep);
}

/**
 * @param {Preview} preview
 * @param {string} name
 */
function shown({ refusal, read, columns, notices }, name) {
  return refusal ? callout('bad', 'With this answer the file is refused. ', cause(refusal, name)) : [
    h('h3', {}, 'What is read'),
    h('pre', { class: 'preview', tabindex: 0 }, read),
    aside(`Columns: ${columns.join('; ')}.`),
    notices.length > 0 && bullets(notices),
  ];
}
