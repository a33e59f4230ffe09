// The marks that the API gives a run, on the page and in whatever is saved from it.
import { h } from '../dom.js';
import { csv, save } from '../download.js';
import { button, callout } from '../parts.js';
import { runAddress } from '../route.js';

/** @type {Record<ReportMark, [lead: string, text: string, link?: string]>} */
const Words = {
  synthetic: ['Synthetic data.', 'These figures describe no real firm or period'],
  scenario: ['A scenario.', 'It ', 'departs from the official run'],
  draft: ['A draft.', 'This report has ', 'not been released'],
  unpublished: ['Not published.', 'No stakeholder has been sent ', 'this run'],
  revised: ['Revised.', 'This report ', 'no longer stands'],
  retracted: ['Retracted.', 'This report was ', 'mailed in error'],
};

/**
 * @param {RunSummary} run
 * @param {Summary} summary
 * @returns {ReportMark[]}
 */
const marks = (run, summary) => summary.synthetic ? ['synthetic', ...run.marks] : run.marks;

/**
 * @param {RunSummary} run
 * @param {Summary} summary
 */
export function warning(run, summary) {
  const sentences = marks(run, summary).map(mark => Words[mark])
    .map(([lead, text, link]) => [h('strong', {}, lead), ' ', text, link && h('a', { href: runAddress(run.id) }, link), '. ']);
  return sentences.length > 0 && callout('warn', sentences);
}

/**
 * Every row names its run and carries its marks. So does the file's name.
 * @param {Pick<Explored, 'run' | 'summary'>} explored
 * @param {string} name
 * @param {string[]} header
 * @param {import('../download.js').Cell[][]} rows
 * @param {string} [chart]
 */
export function downloads({ run, summary }, name, header, rows, chart) {
  const marked = marks(run, summary);
  const file = [summary.quarter, ...marked, name].join('-').replace(/[^\w.-]+/g, '-');
  const text = () => csv([[...header, 'run', 'marks'], ...rows.map(row => [...row, run.id, marked.join(' ')])]);
  return [
    button('Download CSV', () => save(`${file}.csv`, new Blob([text()], { type: 'text/csv' })), { id: 'download-csv' }),
    chart && button('Download chart', () => save(`${file}.svg`, new Blob([chart], { type: 'image/svg+xml' })), { id: 'download-chart' }),
  ];
}

/**
 * @param {Contents} contents
 * @param {string} measure
 * @param {string} metric
 */
export const declared = (contents, measure, metric) => contents.measures.find(known => known.name === measure)?.metrics.find(known => known.name === metric);
