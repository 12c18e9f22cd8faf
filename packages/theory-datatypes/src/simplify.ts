import { EQ, ITE, type Term, type TermStore } from '@dpllt/core';
import { DatatypeSymbol, fieldPairs, probeOf, resultOf, variantOf, variantsOf } from './language/variant.js';

export function rewriteDatatypes(term: Term, terms: TermStore): Term | undefined {
  const { operator, args } = term;
  if (operator === EQ) return rewriteEquality(args[0], args[1], terms);
  if (!(operator instanceof DatatypeSymbol)) return undefined;
  return probeOf(term) ? rewriteProbe(operator, args[0], terms) : rewriteRecord(operator, args);
}

export function areApart(a: Term, b: Term): boolean {
  const [left, right] = [variantOf(a), variantOf(b)];
  return left !== undefined && right !== undefined && left !== right;
}

function rewriteEquality(left: Term, right: Term, terms: TermStore): Term | undefined {
  if (!variantOf(left) || !variantOf(right)) return undefined;
  if (areApart(left, right)) return terms.false;
  return terms.and(fieldPairs(left, right, terms).map(([a, b]) => terms.eq(a, b)));
}

function rewriteProbe(symbol: DatatypeSymbol, subject: Term, terms: TermStore): Term | undefined {
  const { variant } = symbol;
  if (variantOf(subject)) return resultOf(symbol, subject, terms);
  if (symbol === variant.tester && variantsOf(variant.sort).length === 1) return terms.true;
  if (subject.operator === ITE) {
    const [condition, ...branches] = subject.args;
    const [then, otherwise] = branches.map((branch) => variantOf(branch) && resultOf(symbol, branch, terms));
    if (then && otherwise) return terms.ite(condition, then, otherwise);
  }
  return symbol === variant.tester ? variant.test(subject, terms) : undefined;
}

/** A record that is put together from the fields of another is that one. */
function rewriteRecord({ variant }: DatatypeSymbol, args: readonly Term[]): Term | undefined {
  const source = args[0].args[0];
  const isCopy = args.every((arg, i) => arg.operator === variant.selectors[i] && arg.args[0] === source);
  return isCopy && variantsOf(variant.sort).length === 1 ? source : undefined;
}
