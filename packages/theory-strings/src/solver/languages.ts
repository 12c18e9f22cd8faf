// Reasoning about whole languages, which holds for all lengths at once. A class lies in the intersection of its
// memberships, and of the concatenations of its parts' languages. That must not be empty, and must have a word of the
// length that arithmetic has chosen.
import { type Term, walk } from '@dpllt/core';
import { MOD } from '@dpllt/theory-arith';
import { isConcat, minus } from '../language/builder.js';
import { STR } from '../language/operators.js';
import { constantOf } from '../language/word.js';
import type { LengthGap } from '../regex/explorer.js';
import { type Regex, alphabetOf } from '../regex/regex.js';
import { type Class, type Classes, append, minimise } from './classes.js';
import type { Context } from './context.js';
import type { Membership } from './facts.js';

/** In states: for the questions that only speed the search up, and for those on which a decision rests. */
export const SMALL_EFFORT = 2000;
export const FULL_EFFORT = 150_000;

/** A class takes the languages of its parts from at most this many levels down. */
const MAX_LEVELS = 12;
const LEMMAS_PER_ROUND = 8;
const CREDIT_PER_ROUND = 100;

/** A reason why a class lies in some language: a membership, or else how the term is built. */
interface Source {
  readonly term: Term;
  readonly membership?: Membership;
  readonly parts: readonly Term[];
}

interface Node {
  readonly members: Class;
  readonly sources: readonly Source[];
  /** The nodes of the parts, but for those that close a cycle or lie too deep. */
  readonly args: readonly Node[];
  readonly level: number;
  /** Its own, or those of its parts. */
  readonly hasMemberships: boolean;
}

/** What lasts from one round to the next. */
export class LanguageMemory {
  readonly words = new Map<Term, Regex>();
  /** The languages of concatenations are only looked at while fewer states have been visited. Success earns more. */
  credit = 2 * SMALL_EFFORT;
  /** Whose turn it is. */
  turn = 0;
}

export class Languages {
  private readonly nodes = new Map<Class, Node>();
  private readonly memberships = new Map<Class, Membership[]>();
  private readonly complete = new Map<Node, Regex>();

  constructor(
    private readonly c: Context,
    private readonly classes: Classes,
    memberships: readonly Membership[],
    private readonly memory: LanguageMemory,
  ) {
    for (const membership of memberships) append(this.memberships, classes.of(membership.term), membership);
  }

  /** Adds lemmas for classes of these terms. Unless `isThorough`, it leaves plain word equations to the cells. */
  check(terms: Iterable<Term>, isThorough: boolean): void {
    const { c, memory } = this;
    const roots = [...new Set([...terms].map((term) => this.classes.of(term)))].filter((members) => {
      return this.memberships.has(members) || members.filter((term) => isConcat(term) || constantOf(term)).length > 1;
    });
    const [start, limit] = [c.lemmaCount, c.lemmaCount + LEMMAS_PER_ROUND];

    const nodes = roots.map((members) => this.grow(members));
    for (const node of nodes) if (c.lemmaCount < limit) this.refute(node, isOwn, SMALL_EFFORT, SMALL_EFFORT);
    if (c.lemmaCount > start) return;

    const compound = nodes.filter((node) => (node.hasMemberships || isThorough) && !node.sources.every(isOwn));
    memory.credit += CREDIT_PER_ROUND;
    for (let i = 0; i < compound.length && c.explorer.visits < memory.credit && c.lemmaCount < limit; i++) {
      const node = compound[memory.turn++ % compound.length];
      // Without a membership, the cells find out about the lengths sooner.
      const lengthEffort = node.hasMemberships && !node.members.some(constantOf) ? SMALL_EFFORT : 0;
      if (this.refute(node, undefined, SMALL_EFFORT, lengthEffort)) memory.credit += SMALL_EFFORT;
      c.host.budget.enforce(10);
    }
  }

  /** Tries hard to refute the memberships of a term's class, outright or at its length. */
  insist(term: Term, question: 'emptiness' | 'length'): boolean {
    const [effort, lengthEffort] = question === 'length' ? [0, FULL_EFFORT] : [FULL_EFFORT, 0];
    return this.refute(this.grow(this.classes.of(term)), isOwn, effort, lengthEffort);
  }

  private refute(
    node: Node,
    isUsed: ((source: Source) => boolean) | undefined,
    effort: number,
    lengthEffort: number,
  ): boolean {
    const { c } = this;
    const { explorer } = c;
    const language = this.languageOf(node, isUsed);
    if (language === c.automata.all) return false;
    const length = c.lengthOf(node.members[0]);
    const isEmpty = explorer.someLength(language, effort) === 'empty';
    const gap = isEmpty ? undefined : explorer.gapAround(language, length, lengthEffort);
    if (!isEmpty && !gap) return false;

    const gapOf = (sources: readonly Source[]): LengthGap | undefined => {
      const smaller = this.languageOf(node, (source) => sources.includes(source));
      if (gap) return explorer.gapAround(smaller, length, SMALL_EFFORT);
      return explorer.someLength(smaller, SMALL_EFFORT) === 'empty' ? { first: 0, last: Infinity } : undefined;
    };
    // A lemma from fewer sources is better only if it rules out as much.
    const isAsWide = (other: LengthGap | undefined): boolean =>
      other !== undefined &&
      (!gap || (other.first <= gap.first && other.last >= gap.last && other.period === gap.period));
    const kept = new Set(minimise(this.sourcesBelow(node, isUsed), (sources) => isAsWide(gapOf(sources))));
    const subject = node.sources.find((source) => kept.has(source))!.term;
    c.imply(this.premisesOf(node, subject, kept), ...(gap ? this.outside(subject, gap) : []));
    return true;
  }

  private outside(term: Term, { first, last, period }: LengthGap): Term[] {
    const { w } = this.c;
    const length = w.length(term);
    const options = [first > 0 ? w.below(length, first) : w.terms.false];
    if (last === Infinity) return options;
    const offset = minus(length, first);
    return [...options, w.below(last - first, period ? w.apply(MOD, w.integer(offset), w.integer(period)) : offset)];
  }

  /** The node of a class, with those of its parts. */
  private grow(root: Class): Node {
    const { nodes, classes } = this;
    const entered = new Set<Class>();
    const isLeaf = (members: Class): boolean => members !== root && members.some(constantOf);
    const partsOf = (members: Class): Class[] =>
      isLeaf(members) ? [] : members.flatMap((term) => inputsOf(term).map((part) => classes.of(part)));
    for (const stack = [root]; stack.length > 0;) {
      const members = stack.at(-1)!;
      if (nodes.has(members)) stack.pop();
      else if (entered.has(members)) nodes.set(members, this.createNode(members, partsOf(members)));
      else {
        entered.add(members);
        for (const part of partsOf(members)) if (!entered.has(part)) stack.push(part);
      }
    }
    return nodes.get(root)!;
  }

  private createNode(members: Class, parts: readonly Class[]): Node {
    const args = [...new Set(parts)]
      .flatMap((part) => this.nodes.get(part) ?? [])
      .filter(({ level }) => level < MAX_LEVELS);
    const built = members.filter((term) => constantOf(term) ?? inputsOf(term).length > 0);
    const sources: Source[] = [
      ...built.map((term) => ({ term, parts: inputsOf(term) })),
      ...(this.memberships.get(members) ?? []).map((membership) => ({ term: membership.term, membership, parts: [] })),
    ];
    const level = args.reduce((most, arg) => Math.max(most, arg.level + 1), 0);
    return {
      members,
      sources,
      args,
      level,
      hasMemberships: this.memberships.has(members) || args.some((arg) => arg.hasMemberships),
    };
  }

  /** The node of a part, if the node takes its language. */
  private argumentOf(node: Node, part: Term): Node | undefined {
    const found = this.nodes.get(this.classes.of(part));
    return found && node.args.includes(found) ? found : undefined;
  }

  private languageOf(root: Node, isUsed: ((source: Source) => boolean) | undefined): Regex {
    const { automata } = this.c;
    const languages = isUsed ? new Map<Node, Regex>() : this.complete;
    const usedIn = (node: Node): readonly Source[] => (isUsed ? node.sources.filter(isUsed) : node.sources);
    const languageBy = (node: Node, { term, membership, parts }: Source): Regex => {
      if (parts.length === 0) return membership?.regex ?? this.wordOf(term);
      const inputs = parts.map((part) => languages.get(this.argumentOf(node, part)!) ?? automata.all);
      return isConcat(term) ? automata.sequence(inputs) : automata.star(automata.chars(alphabetOf(inputs[0])));
    };
    walk(
      root,
      (node) => languages.has(node),
      (node) => languages.set(node, automata.inter(usedIn(node).map((source) => languageBy(node, source)))),
      (node) => (usedIn(node).some(({ parts }) => parts.length > 0) ? node.args : []),
    );
    return languages.get(root)!;
  }

  private wordOf(constant: Term): Regex {
    const { words } = this.memory;
    if (!words.has(constant)) words.set(constant, this.c.automata.word(constantOf(constant)!));
    return words.get(constant)!;
  }

  private sourcesBelow(root: Node, isUsed: (source: Source) => boolean = () => true): Source[] {
    const nodes = new Set([root]);
    for (const node of nodes) for (const arg of node.args) nodes.add(arg);
    return [...nodes].flatMap(({ sources }) => sources.filter(isUsed));
  }

  /** The literals by which the subject, a member of the node, is in the language of the sources. */
  private premisesOf(root: Node, subject: Term, kept: ReadonlySet<Source>): Term[] {
    const premises: Term[] = [];
    const goals = new Map([[subject, root]]);
    for (const [goal, node] of goals) {
      for (const { term, membership, parts } of node.sources.filter((source) => kept.has(source))) {
        premises.push(...this.classes.explain(goal, term));
        if (membership) premises.push(membership.premise);
        for (const part of parts) if (this.argumentOf(node, part)) goals.set(part, this.argumentOf(node, part)!);
      }
    }
    return premises;
  }
}

/** Whether it is a membership that the cells must be filled for. */
function isOwn({ membership }: Source): boolean {
  return membership?.isLinked === false;
}

/** The strings that a term takes its characters from. */
function inputsOf(term: Term): readonly Term[] {
  return isConcat(term) ? term.args : term.operator === STR.substring ? [term.args[0]] : [];
}
