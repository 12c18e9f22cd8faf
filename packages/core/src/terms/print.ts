import type { Term } from './term.js';

/**
 * A term in SMT-LIB, as a tree: shared subterms are written out each time, unless `nameOf` names them.
 * Past `maxLength` characters it ends in "...".
 */
export function printTerm(root: Term, maxLength = Infinity, nameOf?: (term: Term) => string | undefined): string {
  let text = '';
  const pending: (Term | string)[] = [root];
  while (pending.length > 0) {
    if (text.length > maxLength) return `${text}...`;
    const next = pending.pop()!;
    if (typeof next === 'string') {
      text += next;
      continue;
    }
    const { operator, args, sort, value } = next;
    const name = next === root ? undefined : nameOf?.(next);
    if (name !== undefined) text += name;
    else if (value !== undefined) text += sort.format(value);
    else if (operator.spec.layout) {
      const pieces = operator.spec.layout(args.length).toReversed();
      for (const piece of pieces) pending.push(typeof piece === 'number' ? args[piece] : String(piece));
    } else if (args.length === 0) text += operator;
    else if (operator.spec.isBinder) {
      const variables = args.slice(0, -1).map((variable) => `(${nameOf?.(variable) ?? variable} ${variable.sort})`);
      text += `(${operator.name} (${variables.join(' ')}) `;
      pending.push(')', args[args.length - 1]);
    } else {
      text += `(${operator}`;
      pending.push(')');
      for (let i = args.length - 1; i >= 0; i--) pending.push(args[i], ' ');
    }
  }
  return text;
}
