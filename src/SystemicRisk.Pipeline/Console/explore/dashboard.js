// Page one of the report, with a way into each figure and firm.
import { runPath } from '../api.js';
import { drawing, h } from '../dom.js';
import { saveFile } from '../download.js';
import { aside, badge, bullets, button, empty, heading, section, table } from '../parts.js';
import { address } from '../route.js';
import { verdict } from '../verdict.js';
import { declared, downloads } from './marks.js';

/** @param {Explored} explored */
export function dashboard(explored) {
  const { run, summary, contents } = explored;
  const rows = summary.dashboard.map(({ label, coverage, caption, headline: one }) => [
    label, one.measure, one.variant, one.metric, one.period, one.value, one.likeForLikeChange, one.comparedWith, one.onQuarter, one.onYear, one.percentile, coverage, caption,
    declared(contents, one.measure, one.metric)?.unit]);
  const header = ['indicator', 'measure', 'variant', 'metric', 'period', 'value', 'like_for_like_change', 'compared_with', 'on_quarter', 'on_year', 'percentile', 'coverage', 'note', 'unit'];

  /** @param {Sentence} item */
  const sentence = ({ lead, text, firm }) =>
    [lead && h('strong', {}, firm ? h('a', { href: address('firm', { run: run.id, key: firm }) }, lead) : lead), lead && ' ', text];
  const list = (/** @type {string} */ title, /** @type {Sentence[]} */ items) => items.length > 0 && section(title, bullets(items.map(sentence)));

  return [
    heading(`Systemic risk in ${summary.quarter}`, button('Download PDF', () => saveFile(`${runPath(run.id)}/report.pdf`)), downloads(explored, 'dashboard', header, rows)),
    verdict(summary),
    summary.dashboard.length === 0 ? empty('This run has no headline figure.') : indicators(explored),
    aside(summary.note),
    summary.qualifications.map(item => h('p', {}, sentence(item))),
    h('div', { class: 'columns' }, list('Findings', summary.findings), list('Firms to watch', summary.watch)),
  ];
}

/** @param {Explored} explored */
function indicators({ run, summary }) {
  /** @param {SummaryRow} row */
  function name({ label, caption, isCaveat, coverage, reported, headline: { measure, metric, variant } }) {
    return [
      h('a', { href: address('metric', { run: run.id, measure, metric, variant }) }, label),
      h('div', { class: isCaveat ? 'caveat' : 'aside' }, caption),
      reported && h('div', { class: 'caveat' }, reported),
      aside(coverage),
    ];
  }

  /** @param {SummaryRow} row */
  const alertOf = ({ alert, headline }) => headline.alert && (headline.alertLeads === false ? aside(alert) : h('div', {}, badge(alert ?? 'Alert', 'warn')));

  /** @param {SummaryRow} row */
  const why = ({ headline: { label, measure, metric, likeForLikeChange } }) =>
    likeForLikeChange !== undefined && h('a', { href: address('explain', { run: run.id, measure, metric }), 'aria-label': `Why it moved: ${label}` }, 'Why it moved');

  return table('Dashboard', [
    { title: 'Indicator', cell: name },
    { title: 'Level', numeric: true, cell: ({ headline }) => [h('span', { class: 'level' }, headline.text), aside(headline.period)] },
    { title: 'Like for like', numeric: true, cell: row => [row.likeForLike, aside(row.since), why(row)] },
    { title: 'On the quarter', numeric: true, cell: row => row.onQuarter },
    { title: 'On the year', numeric: true, cell: row => row.onYear },
    { title: 'In its history', numeric: true, cell: row => [row.place, alertOf(row)] },
    { title: 'Trend', numeric: true, cell: row => row.trend ? drawing(row.trend) : '–' },
  ], summary.dashboard);
}
