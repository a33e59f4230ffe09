// Each chart and table of the report, to save for a slide.
import { get, runPath } from '../api.js';
import { h } from '../dom.js';
import { saveFile } from '../download.js';
import { aside, button, heading, section, table } from '../parts.js';

/** @param {Explored} explored */
export async function exhibits({ run, visit }) {
  /** @type {Exhibits} */
  const { exhibits: all } = await get(`${runPath(run.id)}/exhibits`, visit.signal);

  /**
   * @param {ExhibitName} exhibit
   * @param {string} format
   */
  const saving = ({ id }, format) =>
    button(format, () => saveFile(`${runPath(run.id)}/exhibits/${id}.${format.toLowerCase()}`), { class: 'small', 'aria-label': `${format} of ${id}` });

  return [
    heading('Exhibits'),
    h('p', {}, 'The SVG is the drawing, and the CSV has what it draws. Both carry the marks of the report’s pages.'),
    [...new Set(all.map(exhibit => exhibit.chapter))].map(chapter => section(chapter, table(chapter, [
      { title: 'Exhibit', cell: ({ number, title, id }) => [number && `${number}. `, title, aside(id)] },
      { title: 'Save as', numeric: true, cell: exhibit => h('div', { class: 'row end' }, saving(exhibit, 'SVG'), saving(exhibit, 'CSV')) },
    ], all.filter(exhibit => exhibit.chapter === chapter)))),
  ];
}
