import { BOOL, type Host, type Literal, NOT, Operator, Random, type Rational, type Term, negate } from '@dpllt/core';
import { type Amount, Builder, sumOf } from '../language/builder.js';
import { charsIn, isString } from '../language/word.js';
import { Automata } from '../regex/derivatives.js';
import { Explorer } from '../regex/explorer.js';
import type { Regex } from '../regex/regex.js';

/** Membership in a language that the solver has made. */
export class InLanguage extends Operator {
  constructor(
    readonly regex: Regex,
    automata: Automata,
  ) {
    super(`in!${regex.id}`, { sortOf: () => BOOL, evaluate: ([word]) => automata.accepts(regex, charsIn(word)) });
  }
}

/** What the parts of the solver share: the automata, the values of integers, and the way to state a lemma. */
export class Context {
  readonly w: Builder;
  readonly automata = new Automata();
  readonly explorer: Explorer;
  readonly random = new Random(1);
  lemmaCount = 0;

  private readonly proxies = new Map<Term, Literal>();
  private readonly predicates = new Map<Regex, InLanguage>();

  constructor(readonly host: Host) {
    this.w = new Builder(host.terms);
    this.explorer = new Explorer(this.automata, () => host.budget);
  }

  /** In the final check: the value that arithmetic has given. */
  valueOf(amount: Amount): number {
    return Number(sumOf(amount).evaluate((leaf) => this.host.valueOf(leaf) as Rational).num);
  }

  lengthOf(text: Term): number {
    return this.valueOf(this.w.length(text));
  }

  inLanguage(text: Term, regex: Regex): Term {
    const { automata, predicates, w } = this;
    if (regex === automata.none || regex === automata.all) return regex === automata.all ? w.terms.true : w.terms.false;
    if (!predicates.has(regex)) predicates.set(regex, new InLanguage(regex, automata));
    return w.apply(predicates.get(regex)!, text);
  }

  /** Adds the lemma that one of the conclusions holds if all premises do. */
  imply(premises: Iterable<Term>, ...conclusions: Term[]): void {
    const { host } = this;
    const { terms } = host;
    const conditions = new Set(premises);
    if (conditions.has(terms.false) || conclusions.includes(terms.true)) return;
    conditions.delete(terms.true);
    const denials = [...conditions].map((premise) => this.denialOf(premise));
    const options = conclusions.filter((formula) => formula !== terms.false).map((formula) => host.literalOf(formula));
    host.addLemma([...denials, ...options]);
    this.lemmaCount++;
  }

  /** Has the search decide a formula, and keep to it either way. */
  split(formula: Term): void {
    this.imply([], formula, this.w.not(formula));
  }

  /** Asks the search to try a formula next, if it is still open. */
  suggest(formula: Term): boolean {
    const { host } = this;
    if (formula.value !== undefined || host.truthOf(host.literalOf(formula)) !== undefined) return false;
    this.split(formula);
    host.suggestPhase(host.literalOf(formula), true);
    return true;
  }

  /**
   * A literal in a lemma becomes needed, and the negation of an equation or a membership is costly to satisfy. So a premise
   * about strings is denied through a bare twin of its literal.
   */
  private denialOf(premise: Term): Literal {
    const { host, proxies } = this;
    const atom = premise.operator === NOT ? premise.args[0] : premise;
    if (atom.args.length === 0 || !isString(atom.args[0].sort)) return negate(host.literalOf(premise));
    if (!proxies.has(atom)) {
      const [literal, proxy] = [host.literalOf(atom), host.newLiteral(() => atom)];
      host.addDefinition([negate(literal), proxy]);
      host.addDefinition([literal, negate(proxy)]);
      proxies.set(atom, proxy);
    }
    return premise === atom ? negate(proxies.get(atom)!) : proxies.get(atom)!;
  }
}
