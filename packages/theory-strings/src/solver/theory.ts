import { EQ, type Host, type Literal, type Operator, type Solution, type Term, type Theory, Trail } from '@dpllt/core';
import { Unsupported, type Value, negate, onDemand } from '@dpllt/core';
import { isConcat } from '../language/builder.js';
import { STR, STRING_OPERATORS } from '../language/operators.js';
import { isRegex, isRegexSymbol } from '../language/patterns.js';
import { MAX_LENGTH, isString } from '../language/word.js';

import { TooLarge } from '../regex/regexes.js';
import { addAxioms } from './axioms.js';
import { LengthBounds } from './bounds.js';
import { Cells } from './cells.js';
import { Classes, minimise } from './classes.js';
import { Context } from './context.js';
import { Deferred, Valuation } from './deferred.js';
import { type Fact, FactReader, type Link, isStringAtom, linksOf } from './facts.js';
import { fillRest } from './filling.js';
import { LanguageMemory, Languages } from './languages.js';
import { Memberships } from './memberships.js';
import { isUnsolvable } from './nielsen.js';
import { UNFOLDINGS } from './unfolding.js';

/** Word equations can be refuted at one length after another for ever. */
const MAX_ROUNDS = 2000;
/** The cells of all string terms together. */
const MAX_CELLS = 4 * MAX_LENGTH;
/** Every so many rounds, the equations are tried without their lengths, and the later steps run although one has failed. */
const PATIENCE = 8;
const NIELSEN_EFFORT = 20_000;

/**
 * Strings, by lemmas on demand. Arithmetic chooses the lengths, and the final check looks for characters to go with them:
 *
 * 1. languages.ts checks each string's regular language, and its length against that;
 * 2. cells.ts carries the known characters along equations, concatenations and substrings;
 * 3. memberships.ts fills the cells that regular languages constrain;
 * 4. deferred.ts evaluates the rest.
 *
 * The first step that fails adds lemmas, as general as it can make them, and the search goes on.
 */
export class StringTheory implements Theory<number> {
  private readonly c: Context;
  private readonly reader: FactReader;
  private readonly memberships: Memberships;
  private readonly deferred: Deferred;
  private readonly trail = new Trail();
  private readonly asserted = this.trail.list<Literal>();
  private readonly facts = new Map<Literal, Fact>();
  private readonly unread: Literal[] = [];

  private readonly strings: Term[] = [];
  private readonly regexUnknowns: Term[] = [];
  private readonly applications: Term[] = [];
  private readonly links: Link[] = [];
  private readonly memory = new LanguageMemory();
  private values: Valuation | undefined = undefined;
  /** The running check, by its list of assumptions, and its final checks so far. */
  private question: readonly Literal[] | undefined = undefined;
  private rounds = 0;

  readonly steering: LengthBounds;

  constructor(private readonly host: Host) {
    this.c = new Context(host);
    this.reader = new FactReader(this.c);
    this.memberships = new Memberships(this.c);
    this.deferred = new Deferred(this.c);
    this.steering = new LengthBounds(this.c);
  }

  register(term: Term): void {
    if (isString(term.sort)) this.strings.push(term);
    else if (isRegex(term.sort) && !isRegexSymbol(term.operator)) this.regexUnknowns.push(term);
    if (STRING_OPERATORS.includes(term.operator) && !isConcat(term)) this.applications.push(term);
    for (const link of linksOf(this.c, term)) this.links.push(link);
    addAxioms(this.c, term);
  }

  claim(atom: Term, literal: Literal): boolean {
    if (!isStringAtom(atom)) return false;
    this.unread.push(literal, negate(literal));
    return true;
  }

  assert(literal: Literal): undefined {
    this.asserted.push(literal);
  }

  /** Arithmetic should know of lengths before the search decides anything. */
  check(): undefined {
    while (this.unread.length > 0) {
      const literal = this.unread.pop()!;
      // The final check meets a limit again, if the literal matters.
      if (this.host.isNeeded(literal)) this.withinLimits(() => this.factOf(literal));
      this.host.budget.poll(16);
    }
  }

  checkpoint(): number {
    return this.trail.checkpoint();
  }

  backtrack(token: number): void {
    this.trail.backtrack(token);
    this.steering.noteBacktrack();
  }

  /** A literal that nothing needs asks nothing of the strings. */
  choosePhase(literal: Literal): Literal {
    return this.host.isNeeded(literal) && !this.host.isNeeded(negate(literal)) ? negate(literal) : literal;
  }

  finalCheck(): undefined {
    const { host } = this;
    if (this.strings.length === 0 && this.asserted.length === 0) return;
    if (this.question !== host.assumptions()) [this.question, this.rounds] = [host.assumptions(), 0];
    const reason = this.withinLimits(() => this.solve());
    if (reason !== undefined) host.giveUp(reason);
    this.rounds++;
  }

  solution(): Solution {
    const { values } = this;
    const valueOf = (term: Term): Value => (values?.knows(term) ? values.of(term) : term.sort.defaultValue());
    return onDemand([...this.strings, ...this.regexUnknowns], valueOf);
  }

  statistics(): Record<string, number> {
    return { stringLemmas: this.c.lemmaCount };
  }

  /** Returns which limit the work has met, if any. */
  private withinLimits(work: () => unknown): string | undefined {
    try {
      work();
      return undefined;
    } catch (error) {
      if (error instanceof Unsupported) return error.message;
      throw error;
    }
  }

  private factOf(literal: Literal): Fact {
    if (!this.facts.has(literal)) this.facts.set(literal, this.reader.read(this.host.formulaOf(literal)));
    return this.facts.get(literal)!;
  }

  private solve(): void {
    const { c, host, strings, applications } = this;
    const start = c.lemmaCount;
    const hasObjected = (): boolean => c.lemmaCount > start;
    const facts = [...this.asserted].filter((literal) => host.isNeeded(literal)).map((literal) => this.factOf(literal));
    if (hasObjected()) return;

    const equations = facts.map(({ formula }) => formula).filter(({ operator }) => operator === EQ);
    const memberships = facts.flatMap(({ membership }) => membership ?? []);
    const deferred = facts.filter(({ isDeferred }) => isDeferred).map(({ formula }) => formula);
    const links = facts.flatMap(({ link }) => link ?? []);
    const classes = new Classes(equations);
    const languages = new Languages(c, classes, memberships, this.memory);
    const isThorough = this.rounds % PATIENCE === PATIENCE - 1;
    languages.check(strings, isThorough);
    if (hasObjected()) return;
    this.memberships.pullBack(memberships, classes, this.applicationsOf(STR.replace, STR.replaceAll));

    if (isThorough) this.refuteEquations(links);
    const unknowns = strings.filter(({ operator, value }) => !value && !STRING_OPERATORS.includes(operator));
    if (hasObjected() || this.steering.extend(unknowns, this.rounds, MAX_CELLS)) return;

    if (this.rounds >= MAX_ROUNDS)
      throw new TooLarge(`the string constraints are undecided after ${MAX_ROUNDS} rounds`);
    const lengths = new Map(strings.map((term) => [term, c.lengthOf(term)]));
    if ([...lengths.values()].reduce((sum, length) => sum + (length > MAX_LENGTH ? Infinity : length), 0) > MAX_CELLS) {
      if (memberships.some(({ term }) => languages.insist(term, 'emptiness') || languages.insist(term, 'length')))
        return;
      throw new TooLarge(`a model would need strings of over ${MAX_LENGTH} characters`);
    }
    const cells = new Cells(c, lengths, this.links.concat(links), this.applicationsOf(STR.toCode));
    cells.refuteClashes();
    if (!hasObjected() || isThorough) this.memberships.satisfy(memberships, { classes, languages, cells });
    if (hasObjected() && !isThorough) return;
    fillRest(
      unknowns.flatMap((unknown) => cells.rootsOf(unknown).at(0) ?? []),
      cells,
    );

    const values = (this.values = new Valuation(c, cells, classes, this.reader));
    const wrongFormulas = deferred.filter((formula) => !this.deferred.checkFormula(formula, values));
    const recursive = applications.filter(({ operator }) => operator === STR.toInt || UNFOLDINGS.has(operator));
    const [wrong] = [...wrongFormulas, ...recursive.filter((term) => !this.deferred.checkTerm(term, values))];
    if (wrong && !hasObjected()) throw new Unsupported(`no way to satisfy ${wrong} was found`);
  }

  private applicationsOf(...operators: Operator[]): Term[] {
    return this.applications.filter(({ operator }) => operators.includes(operator));
  }

  private refuteEquations(links: readonly Link[]): void {
    const { budget } = this.host;
    // The effort grows with the rounds, and so stays a fixed share of the work.
    const effort = NIELSEN_EFFORT * (((this.rounds + 1) & -(this.rounds + 1)) / PATIENCE);
    if (!isUnsolvable(links, effort, budget)) return;
    this.c.imply(minimise(links, (some) => isUnsolvable(some, effort, budget)).map(({ premise }) => premise));
  }
}
