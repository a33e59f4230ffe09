// Links between listed firms and FR Y-9C filers. A decision is an ordinary table of firms among the drops, so it can be withdrawn.
import { get, upload } from '../api.js';
import { announce, h } from '../dom.js';
import { quoted } from '../download.js';
import { some } from '../format.js';
import { aside, button, confirm, empty, folded, table } from '../parts.js';

/**
 * @param {Visit} visit
 * @param {() => Promise<void>} refresh
 */
export async function links({ signal, canWrite }, refresh) {
  /** @type {Links} */
  const { suggested, automatic, stated } = await get('links', signal);

  /** @type {Column<Link>[]} */
  const columns = [
    { title: 'Firm', cell: link => [link.name, aside(`${link.scheme} ${link.id}`)] },
    { title: 'FR Y-9C filer', cell: link => [link.filer, aside(`RSSD ${link.rssd}`)] },
    { title: 'Evidence', cell: link => link.evidence },
  ];
  const deciding = (/** @type {boolean} */ mayAccept) => canWrite
    ? [...columns, { title: 'Action', cell: (/** @type {Link} */ link) => h('div', { class: 'row' }, mayAccept && decision(link, true, refresh), decision(link, false, refresh)) }]
    : columns;

  return [
    suggested.length === 0
      ? empty('No link is waiting for a decision.')
      : [h('p', {}, 'These may be the same firm. They are kept apart until you link them.'), table('Suggested links', deciding(true), suggested)],
    automatic.length > 0 && folded('automatic-links', `${some(automatic.length, 'link')} made on evidence`, table('Links made on evidence', deciding(false), automatic)),
    stated.length > 0 && folded('stated-links', `${some(stated.length, 'decision')} made here or in a table of firms`, table('Decided links', [
      { title: 'Firm', cell: link => link.name },
      { title: 'FR Y-9C filer', cell: link => link.rssd ? [link.filer, aside(`RSSD ${link.rssd}`)] : 'Kept apart from every filer' },
    ], stated), aside('To undo one that was made here, withdraw its file under links/.')),
  ];
}

/**
 * @param {Link} link
 * @param {boolean} isSame
 * @param {() => Promise<void>} refresh
 */
function decision(link, isSame, refresh) {
  const verb = isSame ? 'Link' : 'Keep apart';
  const name = `links/${link.scheme}-${link.id.replace(/[^\w.-]/g, '_')}.csv`;
  const what = isSame ? `${link.name} will count as ${link.filer}.` : `${link.name} will not be linked to any filer.`;
  const body = h('p', {}, `${what} This adds the file ${name}, which you can withdraw. The quarter’s report is then computed again, and is mailed or held for review.`);
  async function decide() {
    await upload(name, new Blob([`${link.scheme},rssd\n${quoted(link.id)},${isSame ? link.rssd : 'none'}\n`]));
    announce(what);
  }

  return button(verb, () => confirm(`${verb}: ${link.name}`, body, verb, decide).then(refresh), { class: 'small', 'aria-label': `${verb}: ${link.name} and ${link.filer}` });
}
