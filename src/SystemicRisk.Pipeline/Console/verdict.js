// The lines that open page one.
import { h } from './dom.js';

/**
 * A run of an earlier release has its verdict as one text.
 * @param {Summary} summary
 */
export function verdict(summary) {
  /** @type {Sentence[]} */
  const paragraphs = summary.opening ?? [{ text: summary.verdict }];
  return h('div', { class: 'verdict' }, paragraphs.map(({ lead, text }) => h('p', {}, lead && h('strong', {}, lead), lead && ' ', text)));
}
