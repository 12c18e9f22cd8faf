import {
  BOOL,
  type LiveSearch,
  type Outcome,
  type SatOptions,
  type Session,
  type Term,
  Unsupported,
} from '@dpllt/core';
import { literalOf } from '@dpllt/sat';
import { ScriptError, type TextReader, printShared, readProblem } from '@dpllt/smtlib';
import type { Cube } from './cubes/tree.js';
import type { Problem, Verdict } from './messages.js';
import { inOrder } from './sharing/order.js';
import { Statement, type Wording } from './statement.js';

/** Makes a session with those of the named theories that it can. */
export type SessionMaker = (
  theories: readonly string[],
  settings: { readonly seed?: number; readonly sat?: Partial<SatOptions> },
) => Session<number>;

/** A formula to split on has at most so many subterms, and is among so many of the best. */
const MAX_ATOM_SIZE = 400;
const MAX_CANDIDATES = 2000;

/** Another solver's problem, read into a session that has nothing asserted yet. */
export class Replica extends Statement<number> {
  static of({ script, theories, order }: Problem, session: Session<number>, cargoCount = 0): Replica {
    expectTheories(theories, session);
    const { assertions, declarations, reader } = readProblem(
      script,
      session.plugins,
      order ? undefined : session.terms,
    );
    const symbols = new Map(declarations.map((operator) => [operator, `${operator}`]));
    const read = assertions.map(({ formula }) => formula);
    if (order) for (const term of inOrder(read, symbols, order)) session.terms.adopt(term);
    const written = read.map((formula) => session.terms.adopt(formula));
    const formulas = written.slice(0, written.length - cargoCount);
    const cargo = written.slice(formulas.length).map(({ args }) => args[0]);
    const readValues = (texts: string[]): Term[] => texts.map((text) => reader.term(text));
    return new Replica(session, formulas, { written, symbols, readValues }, cargo, reader);
  }

  private constructor(
    session: Session<number>,
    formulas: readonly Term[],
    wording: Wording,
    readonly cargo: readonly Term[],
    private readonly reader: TextReader,
  ) {
    super(session, formulas, wording);
  }

  /** The label of a tracked formula is its position. */
  assertAll(tracked: readonly number[] = []): this {
    const isTracked = new Set(tracked);
    this.formulas.forEach((formula, at) => this.session.assert(formula, isTracked.has(at) ? at : undefined));
    return this;
  }

  literalsOf(cube: Cube): Term[] {
    return cube.map(([atom, isTrue]) =>
      isTrue ? this.reader.term(atom) : this.session.terms.not(this.reader.term(atom)),
    );
  }

  verdictOf(outcome: Outcome<number>): Verdict {
    if (outcome.status === 'sat') return { status: 'sat', model: this.pack(outcome.model) };
    return outcome.status === 'unsat' ? { status: 'unsat', core: outcome.labels } : outcome;
  }

  /** The formulas of the first of these variables that can be written in the problem's own symbols. */
  atomsOf(variables: readonly number[], search: LiveSearch, count: number): string[] {
    const atoms = new Set<string>();
    for (const variable of variables.slice(0, MAX_CANDIDATES)) {
      if (atoms.size === count) break;
      const text = this.spelling(search.formulaOf(literalOf(variable)));
      if (text !== undefined) atoms.add(text);
    }
    return [...atoms];
  }

  /** Any formula makes a sound split, so all that matters is that the text is short and reads back as one. */
  spelling(formula: Term): string | undefined {
    const parts = new Set([formula]);
    for (const { args } of parts) {
      for (const arg of args) parts.add(arg);
      if (parts.size > MAX_ATOM_SIZE) return undefined;
    }
    const text = printShared(formula);
    try {
      const read = this.session.vet(this.reader.term(text));
      return read.sort === BOOL && read.value === undefined ? text : undefined;
    } catch (error) {
      if (error instanceof ScriptError || error instanceof Unsupported) return undefined;
      throw error;
    }
  }
}

/** Without one of the theories, its symbols would be read as uninterpreted or not at all. */
export function expectTheories(theories: readonly string[], { plugins }: Pick<Session, 'plugins'>): void {
  const missing = theories.find((theory) => !plugins.some(({ name }) => name === theory));
  if (missing !== undefined) throw new Error(`the worker lacks the theory '${missing}'`);
}
