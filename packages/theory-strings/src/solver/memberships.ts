// Satisfies the memberships at the present lengths, or says why that is impossible.
import { BOOL, type Term } from '@dpllt/core';
import { isConcat, plus } from '../language/builder.js';
import { STR } from '../language/operators.js';
import { alphabetSize, constantOf } from '../language/word.js';
import { intervalAround, mergeCuts } from '../regex/char-set.js';
import { leadingTo, preimage } from '../regex/machines.js';
import type { Regex } from '../regex/regex.js';
import { TooLarge } from '../regex/regexes.js';
import type { Cells } from './cells.js';
import { type Class, type Classes, append, minimise } from './classes.js';
import type { Context } from './context.js';
import type { Membership } from './facts.js';
import { type Demand, fill, independentGroups } from './filling.js';
import { FULL_EFFORT, type Languages, SMALL_EFFORT } from './languages.js';
import { Outline } from './outline.js';

/** A membership is split over a concatenation once so many lemmas about it have held for some lengths only. */
const MAX_STRIKES = 3;
/** A split has a case for each state. */
const MAX_CASES = 400;
/** The wrong choices after which filling first looks for a conflict in a single string. */
const FIRST_EFFORT = 200;

interface ClassDemand extends Demand {
  readonly term: Term;
  readonly memberships: readonly Membership[];
}

/** What the final check in progress has worked out. */
export interface Round {
  readonly classes: Classes;
  readonly languages: Languages;
  readonly cells: Cells;
}

export class Memberships {
  private readonly strikes = new Map<Membership, number>();
  /** The lemmas that are made only once, by the ids of a language and a term. */
  private readonly done = new Set<string>();
  /** For a language that is a preimage: the replacements that it has come through. */
  private readonly histories = new Map<Regex, readonly Term[]>();

  constructor(private readonly c: Context) {}

  /** If a replacement of constants is in a language, then its subject is in the preimage. */
  pullBack(memberships: readonly Membership[], classes: Classes, replacements: readonly Term[]): void {
    const { c, histories } = this;
    const byClass = new Map<Class, Membership[]>();
    for (const membership of memberships) append(byClass, classes.of(membership.term), membership);
    for (const result of replacements) {
      const [pattern, substitute] = result.args.slice(1).map(constantOf);
      if (!pattern?.length || !substitute) continue;
      const replacement = { pattern, substitute, isGlobal: result.operator === STR.replaceAll };
      const pull = (term: Term, regex: Regex, premise: Term): void => {
        const history = histories.get(regex) ?? [];
        const premises = [premise, ...classes.explain(term, result)];
        if (history.includes(result) || !this.isFirst(result, premises)) return;
        const source = preimage(c.automata, regex, replacement);
        histories.set(source, [...history, result]);
        c.imply(premises, c.inLanguage(result.args[0], source));
      };
      const constant = classes.of(result).find(constantOf);
      if (constant) pull(constant, c.automata.word(constantOf(constant)!), c.w.terms.true);
      else for (const { term, regex, premise } of byClass.get(classes.of(result)) ?? []) pull(term, regex, premise);
    }
  }

  /** Fills the cells that the memberships constrain, or adds lemmas. */
  satisfy(memberships: readonly Membership[], round: Round): void {
    const { c } = this;
    const { classes, cells } = round;
    const byClass = new Map<Class, Membership[]>();
    for (const each of memberships) if (!each.isLinked) append(byClass, classes.of(each.term), each);
    const demands = [...byClass.values()].map((own) => this.demandOf(own, cells));
    for (const group of independentGroups(demands, cells.chars)) {
      const lastChar = alphabetSize(group[0].term.sort) - 1;
      const attempt = (some: readonly Demand[], effort: number, chars = cells.chars): boolean | undefined =>
        fill(c, some, chars, lastChar, effort);
      if (attempt(group, FIRST_EFFORT)) continue;
      if (group.filter((demand) => this.refuteAlone(demand, round)).length > 0) continue;
      const outcome = attempt(group, FULL_EFFORT);
      if (outcome) continue;
      const before = c.lemmaCount;
      if (outcome === false) {
        const singles = group.flatMap((demand) => demand.memberships.map((each) => this.demandOf([each], cells)));
        this.refuteTogether(
          minimise(singles, (some) => attempt(some, SMALL_EFFORT, cells.chars.slice()) === false),
          round,
        );
      } else {
        for (const demand of group) for (const each of demand.memberships) this.strike(each, classes, MAX_STRIKES);
      }
      if (c.lemmaCount === before) throw new TooLarge(`the search for a string takes over ${FULL_EFFORT} steps`);
    }
  }

  private demandOf(memberships: readonly Membership[], cells: Cells): ClassDemand {
    const { term } = memberships[0];
    const regex = this.c.automata.inter(memberships.map((each) => each.regex));
    return { term, memberships, regex, cells: cells.rootsOf(term) };
  }

  private refuteAlone({ term, regex, memberships }: ClassDemand, { classes, languages, cells }: Round): boolean {
    const { c } = this;
    if (languages.insist(term, 'emptiness') || this.suggestLength(term, regex) || languages.insist(term, 'length'))
      return true;
    const outline = new Outline(c, cells, term);
    if (!outline.excludes(regex)) return false;
    const meet = (some: readonly Membership[]): Regex => c.automata.inter(some.map((each) => each.regex));
    const needed = minimise(memberships, (some) => outline.excludes(meet(some), SMALL_EFFORT));
    const premises = needed.flatMap((each) => [each.premise, ...classes.explain(each.term, term)]);
    c.imply([...premises, ...outline.explain(meet(needed))]);
    for (const each of needed) this.strike(each, classes, outline.isGeneral ? 0.25 : 1);
    return true;
  }

  /** In a large automaton it is much easier to find some word than to learn which lengths there are. */
  private suggestLength(term: Term, regex: Regex): boolean {
    const { explorer, w } = this.c;
    const length = explorer.someLength(regex, 0);
    if (typeof length !== 'number' || explorer.knowsLength(regex, this.c.lengthOf(term))) return false;
    return this.c.suggest(w.equal(w.length(term), length));
  }

  /** The weakest lemma: it holds for the present lengths only. */
  private refuteTogether(demands: readonly ClassDemand[], { classes, cells }: Round): void {
    const { c } = this;
    const cuts = demands.map(({ regex }) => c.automata.allCutsOf(regex)).reduce(mergeCuts);
    const pinCode = (code: Term): Term[] => {
      const [first, last] = intervalAround(cuts, c.valueOf(code));
      return [c.w.atMost(first, code), c.w.atMost(code, last)];
    };
    const memberships = demands.flatMap((demand) => demand.memberships);
    c.imply([
      ...memberships.map(({ premise }) => premise),
      ...cells.pin(
        memberships.map(({ term }) => term),
        pinCode,
      ),
    ]);
    for (const each of memberships) this.strike(each, classes, 1);
  }

  private strike(membership: Membership, classes: Classes, weight: number): void {
    const strikes = (this.strikes.get(membership) ?? 0) + weight;
    this.strikes.set(membership, strikes);
    if (strikes < MAX_STRIKES) return;
    for (const member of classes.of(membership.term)) this.cutOut(member);
    for (const whole of classes.of(membership.term).filter(isConcat)) {
      const premises = [membership.premise, ...classes.explain(membership.term, whole)];
      if (this.isFirst(whole, premises)) this.split(whole, membership.regex, premises);
    }
  }

  /** Makes a substring a part of a concatenation, so that the memberships of its text can be split at its ends. */
  private cutOut(term: Term): void {
    const { w } = this.c;
    for (let part = term; part.operator === STR.substring && this.isFirst(part, []); part = part.args[0]) {
      const [text, start] = part.args;
      const [before, after] = [w.substring(text, 0, start), w.rest(text, plus(start, w.length(part)))];
      // The margins stay as they are, or they would be cut out in their turn.
      for (const margin of [before, after]) this.isFirst(margin, []);
      this.c.imply([], w.isEmpty(part), w.same(text, w.concat([before, part, after])));
    }
  }

  /** The first part of a concatenation leads to some state of the automaton, and the rest is accepted from there. */
  private split(whole: Term, regex: Regex, premises: readonly Term[]): void {
    const { c } = this;
    const { automata, explorer, w } = c;
    const [head, ...others] = whole.args;
    const tail = w.concat(others, whole.sort);
    const chars = constantOf(head);
    if (chars) return c.imply(premises, c.inLanguage(tail, automata.deriveByWord(regex, chars)));
    const states = explorer.closure(automata.alternativesOf(regex), MAX_CASES);
    if (!states) return;
    const cases = [...states].flatMap((state) => {
      const accepts = c.inLanguage(tail, state);
      if (accepts === w.terms.false) return [];
      const isTaken = w.terms.fresh('state', BOOL);
      c.imply([isTaken], accepts);
      c.imply([isTaken], c.inLanguage(head, leadingTo(automata, regex, state)));
      return isTaken;
    });
    c.imply(premises, ...cases);
  }

  private isFirst(subject: Term, premises: readonly Term[]): boolean {
    const key = [subject, ...premises].map(({ id }) => id).join();
    return !this.done.has(key) && !!this.done.add(key);
  }
}
