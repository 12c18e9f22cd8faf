import type { LiveSearch, Operator } from '@dpllt/core';
import { type Literal, type SatSolver, literalOf, negate, variableOf } from '@dpllt/sat';
import { ClauseWriter, Learned, type Packet, forEachClause } from './learned.js';
import { Lexicon, PRIVATE } from './lexicon.js';

/** Each clause that comes in is lengthened by the guards, so there may not be many. */
const MAX_GUARDS = 8;
/** To name a gate of a circuit is to name all that it depends on, at once. A larger search does not trade. */
const MAX_VARIABLES = 150_000;
/** The time that one packet may spend on naming variables. */
const NAMING_MS = 4;

/** In a table of codes or of literals: none so far. */
const UNKNOWN = -2;

/** One thread's part in the sharing of clauses. Use it while its search is paused. */
export interface Trader {
  readonly learned: Learned | undefined;
  /** What the search has learned since the last call, if anything. */
  offer(): Packet | undefined;
  accept(packet: Packet, from: number): void;
}

/** For solvers that were given the same clauses, and so number their variables alike. */
export class ClauseTrader implements Trader {
  readonly learned: Learned;

  constructor(
    private readonly sat: SatSolver,
    threads: number,
  ) {
    this.learned = new Learned(sat, threads);
  }

  offer(): Packet | undefined {
    const clauses = this.learned.clauses.take();
    return clauses.length > 0 ? { entries: [], clauses } : undefined;
  }

  accept({ clauses }: Packet): void {
    forEachClause(clauses, (literals, glue) => this.sat.adopt(literals, glue));
  }
}

/**
 * For sessions, each of which simplifies and encodes in its own way. A clause travels as formulas over the declared
 * symbols, and is taken if the receiver has a variable for each.
 *
 * Every such clause follows from the assertions and assumptions, with one exception. The caller's search may be
 * *committed* to some of the models, as by symmetry breaking. Its clauses still leave a model if there is one, so workers
 * may use them; but workers must not commit themselves, and no later search of the caller's may take what they conclude.
 */
export class FormulaTrader implements Trader {
  learned: Learned | undefined = undefined;
  search: LiveSearch | undefined = undefined;

  private readonly lexicon: Lexicon;
  private hasCommitted = false;
  private readonly outgoing = new ClauseWriter();
  /** By variable: the code of its formula, once that is needed. By code: the literal, for the first `namedCount`. */
  private codes: number[] = [];
  private literals: Literal[] = [];
  private namedCount = 0;
  /** The negated premises that the other threads hold as facts. */
  private escapes = new Set<Literal>();

  /** The caller's premises are facts to the workers; a worker's are a cube, which is nobody else's. */
  constructor(
    symbols: ReadonlyMap<Operator, string>,
    private readonly role: 'caller' | 'worker',
    private readonly threads: number,
  ) {
    this.lexicon = new Lexicon(symbols);
  }

  /** Turns to a search that has started. */
  follow(search: LiveSearch): void {
    if (search.sat !== this.search?.sat) {
      this.close();
      if (this.hasCommitted || (search.isCommitted && this.role === 'worker')) return;
      this.hasCommitted = search.isCommitted;
      this.learned = new Learned(search.sat, this.threads);
      [this.codes, this.literals, this.namedCount] = [[], [], 0];
    }
    this.search = search;
    this.escapes = new Set(this.role === 'caller' ? search.premises.map(negate) : []);
  }

  close(): void {
    this.learned?.close();
    this.search = this.learned = undefined;
  }

  offer(): Packet | undefined {
    const { escapes, lexicon, outgoing } = this;
    const learned = this.learned?.clauses.take();
    if (!learned || !this.isTrading) return undefined;
    forEachClause(learned, (literals, glue) => {
      let size = 0;
      for (const literal of literals) {
        if (escapes.size > 0 && escapes.has(literal)) continue;
        if ((literals[size++] = this.codeOf(literal)) === PRIVATE) return;
      }
      for (let i = 0; i < size; i++) lexicon.mention(literals[i]);
      outgoing.add(literals, size, glue);
    });
    const clauses = outgoing.take();
    return clauses.length > 0 ? { entries: lexicon.spell(), clauses } : undefined;
  }

  accept({ entries, clauses }: Packet, from: number): void {
    const { search, escapes } = this;
    const translate = this.lexicon.read(from, entries);
    // A clause that needs every premise would spoil the core.
    if (!search || !this.isTrading || (this.role === 'caller' && search.wantsCore) || escapes.size > MAX_GUARDS) return;
    this.nameVariables(search.sat);
    forEachClause(clauses, (literals, glue) => {
      for (let i = 0; i < literals.length; i++) {
        const code = translate(literals[i]);
        literals[i] = code === PRIVATE || code >= this.literals.length ? UNKNOWN : this.literals[code];
        if (literals[i] === UNKNOWN) return;
      }
      for (const escape of escapes) literals.push(escape);
      search.sat.adopt(literals, glue);
    });
  }

  private get isTrading(): boolean {
    return this.search !== undefined && this.search.sat.variableCount <= MAX_VARIABLES;
  }

  private nameVariables(sat: SatSolver): void {
    const end = performance.now() + NAMING_MS;
    while (this.namedCount < sat.variableCount && (this.namedCount % 64 > 0 || performance.now() < end)) {
      this.codeOf(literalOf(this.namedCount++));
    }
  }

  private codeOf(literal: Literal): number {
    const { codes } = this;
    const variable = variableOf(literal);
    while (codes.length <= variable) codes.push(UNKNOWN);
    if (codes[variable] === UNKNOWN) codes[variable] = this.name(literalOf(variable));
    return codes[variable] === PRIVATE ? PRIVATE : codes[variable] ^ (literal & 1);
  }

  private name(literal: Literal): number {
    const { literals } = this;
    const code = this.lexicon.codeOf(this.search!.formulaOf(literal));
    while (literals.length <= (code | 1)) literals.push(UNKNOWN);
    if (code !== PRIVATE && literals[code] === UNKNOWN)
      [literals[code], literals[code ^ 1]] = [literal, negate(literal)];
    return code;
  }
}
