import {
  EQ,
  type Host,
  type Literal,
  Rational,
  type Solution,
  type Task,
  type Term,
  TermMap,
  type Theory,
  negate,
} from '@dpllt/core';
import { Blaster, isBitVectorAtom, isLeaf } from '../circuit/blaster.js';
import { TooManyGates, type Wire } from '../circuit/gates.js';
import { wrap } from '../language/bits.js';
import { Builder } from '../language/builder.js';
import type { Lemma } from '../language/lemmas.js';
import type { WordOperator } from '../language/operators.js';
import { compareAsPolynomials } from '../language/polynomial.js';
import { isBitVec, numberIn, widthOf } from '../language/sort.js';
import { Abstraction } from './abstraction.js';
import { type Atom, Backlog } from './backlog.js';
import { Clauses } from './clauses.js';
import { Conversions } from './conversions.js';

/** About the microseconds between two pauses of the encoding. */
const WORK_PER_PAUSE = 200;

/**
 * Bit-vectors, by bit-blasting into the search's own clauses. The theory claims no atom and keeps no assignment: it defines
 * each atom's literal by a circuit, and reads the bits in the final check. Only what an atom depends on gets clauses, so
 * a word that is just passed to a function has none, and a costly operation has none until the search gets it wrong.
 */
export class BitVectorTheory implements Theory<undefined> {
  private readonly blaster: Blaster;
  private readonly clauses: Clauses;
  private readonly abstraction: Abstraction;
  private readonly conversions: Conversions;
  private readonly backlog: Backlog;
  private readonly leaves: Term[] = [];
  /** By leaf: the value of those bits that nothing constrains. */
  private readonly defaults = new TermMap<bigint>();
  /** Whether some word is an argument of another theory's symbol, or in an atom that waits. */
  private isShared = false;
  private readonly newAtoms: Atom[] = [];
  private encoding: Task<void> | undefined = undefined;
  /** Why some atom has no circuit. */
  private failure: string | undefined = undefined;
  private lemmas = 0;

  constructor(private readonly host: Host) {
    this.blaster = new Blaster(host.terms);
    this.clauses = new Clauses(this.blaster, host, (term, bit) => ((this.defaultOf(term) >> BigInt(bit)) & 1n) === 1n);
    this.abstraction = new Abstraction(this.blaster, host, this.addLemma);
    this.backlog = new Backlog(host);
    this.conversions = new Conversions(host, this.addLemma);
  }

  register(term: Term): void {
    this.conversions.register(term);
    if (!isLeaf(term)) return;
    this.isShared ||= term.args.some(({ sort }) => isBitVec(sort));
    if (isBitVec(term.sort)) this.defaults.set(term, scattered(this.leaves.push(term), widthOf(term)));
  }

  claim(atom: Term, literal: Literal): boolean {
    if (isBitVectorAtom(atom)) this.newAtoms.push([atom, literal]);
    else this.register(atom);
    return false;
  }

  /** The clauses are made here, where the work can be paused. */
  check(): undefined {
    const { backlog, newAtoms } = this;
    this.resume();
    if (newAtoms.length === 0 && backlog.isEmpty) return;
    const due = backlog.admit(newAtoms.splice(0)).concat(backlog.takeOverdue());
    this.isShared ||= !backlog.isEmpty;
    if (due.length > 0) this.resume(this.encode(due));
  }

  finalCheck(): undefined {
    if (this.failure) return void this.host.giveUp(this.failure);
    this.backlog.spend(this.clauses.count / 2);
    const violated = this.backlog.takeViolated();
    if (violated.length > 0) return void this.resume(this.encode(violated));
    const before = this.lemmas;
    this.abstraction.refine();
    if (this.lemmas === before) this.conversions.refine();
  }

  /** The values of the leaves and of the abstracted terms. The engine computes the rest. */
  solution(): Solution {
    const { host, blaster, leaves } = this;
    const values = new Map<Term, Rational>();
    const isAbstracted = new Set(blaster.abstracted);
    let done = 0;
    const get = (term: Term): Rational | undefined => {
      if (this.defaults.has(term) && !values.has(term)) values.set(term, this.read(term, this.defaultOf(term)));
      // In their order, so that a chain of them needs no recursion.
      while (isAbstracted.has(term) && !values.has(term)) {
        const next = blaster.abstracted[done++];
        const [a, b] = next.args.map((arg) => numberIn(host.valueOf(arg)));
        values.set(next, this.read(next, (next.operator as WordOperator).compute(a, b) as bigint));
      }
      return values.get(term);
    };
    return {
      get,
      *[Symbol.iterator]() {
        for (const leaf of leaves) yield [leaf, get(leaf)!];
      },
    };
  }

  takesIte(): boolean {
    return true;
  }

  releaseAtom(): void {}

  assert(): undefined {}

  checkpoint(): undefined {
    this.backlog.spend(1);
  }

  backtrack(): void {}

  statistics(): Record<string, number> {
    const { clauses, blaster, lemmas, abstraction } = this;
    return {
      bvVariables: clauses.count,
      bvAbstractions: blaster.abstracted.length,
      bvLemmas: lemmas,
      bvLateCircuits: abstraction.circuits,
    };
  }

  /** Runs an encoding, by default the one that a pause has interrupted. */
  private resume(encoding = this.encoding): void {
    this.encoding = encoding;
    while (encoding && !encoding.next().done) this.host.budget.poll(WORK_PER_PAUSE);
    this.encoding = undefined;
  }

  private *encode(atoms: readonly Atom[]): Task<void> {
    const w = new Builder(this.host.terms);
    const outputs: [Wire, Literal][] = [];
    for (const [atom, literal] of atoms) {
      // The rewriter has not seen the atoms of lemmas, nor any in the search for a certificate.
      const truth = atom.operator === EQ ? compareAsPolynomials(atom.args[0], atom.args[1], w) : undefined;
      if (truth !== undefined) this.host.addDefinition([truth ? literal : negate(literal)]);
      // Words that have bits must obey the atom too: those of abstracted products do not by themselves.
      const needsCircuit = truth === undefined || atom.args.every((side) => this.blaster.wordOf(side));
      try {
        if (needsCircuit) outputs.push([(yield* this.blaster.blast(atom))[0], literal]);
      } catch (error) {
        if (!(error instanceof TooManyGates)) throw error;
        this.failure = error.message;
        return;
      }
      if (outputs.length % 16 === 0) yield;
    }
    // Those that are conditions within the others have their circuits now.
    for (const [atom, literal] of this.backlog.take(([atom]) => this.blaster.wordOf(atom) !== undefined)) {
      outputs.push([this.blaster.wordOf(atom)![0], literal]);
    }
    yield* this.clauses.define(outputs);
  }

  /** Words that are indices or arguments had better differ, or each coincidence costs a lemma. */
  private defaultOf(term: Term): bigint {
    return this.isShared ? (this.defaults.get(term) ?? 0n) : 0n;
  }

  /** The value of a term whose bits are inputs. Those that no clause mentions are taken from `otherwise`. */
  private read(term: Term, otherwise: bigint): Rational {
    const word = this.blaster.wordOf(term);
    if (!word) return Rational.from(otherwise);
    const rest = otherwise.toString(2);
    let digits = '0b';
    for (let i = word.length - 1; i >= 0; i--) {
      const truth = this.clauses.truthOf(word[i]);
      digits += truth === undefined ? (rest[rest.length - 1 - i] ?? '0') : truth ? '1' : '0';
    }
    return Rational.from(BigInt(digits));
  }

  private readonly addLemma = (lemma: Lemma): void => {
    const { host } = this;
    host.addLemma(lemma.filter((formula) => formula !== host.terms.false).map((formula) => host.literalOf(formula)));
    this.lemmas++;
  };
}

/** A value for the nth word, far from the others' if the width allows, since addresses are often a word plus a little. */
function scattered(n: number, width: number): bigint {
  return wrap(BigInt(n) << BigInt(Math.min(Math.max(width - 16, 0), 16)), width);
}
