import type { Literal } from '../messages.js';
import { html } from './dom.js';

/** A literal, tagged with its atom's number where its negation reads differently: `#3` for x ≤ 2, and `¬#3` for x ≥ 3. */
export function literalView(tag: string, { text, atom, holds, isReworded }: Literal, className = ''): HTMLElement {
  const label = isReworded ? [html('span', { class: 'atom' }, [`${holds ? '' : '¬'}#${atom}`])] : [];
  return html(tag, { class: className, 'data-atom': `${atom}`, 'data-holds': `${holds}` }, [...label, text]);
}

/** Pointing at a literal, or tapping it, marks it and its negation throughout `root`. */
export function matchLiteralsIn(root: HTMLElement): void {
  root.onpointerover = ({ target }) => {
    const pointed = (target as Element).closest<HTMLElement>('[data-atom]')?.dataset;
    for (const { classList, dataset } of root.querySelectorAll<HTMLElement>('[data-atom]')) {
      const isSameAtom = dataset.atom === pointed?.atom;
      classList.toggle('same', isSameAtom && dataset.holds === pointed?.holds);
      classList.toggle('opposite', isSameAtom && dataset.holds !== pointed?.holds);
    }
  };
}
