import { AND, DISTINCT, EQ, NOT, OR, type Operator, type Term, TermMap, walk } from '@dpllt/core';
import type { Packet } from './learned.js';

/** The code of a term that other threads cannot know. */
export const PRIVATE = -1;

/** Bounds the memory. Further terms stay private. */
const MAX_ENTRIES = 1_000_000;
const COMMUTATIVE = new Set([AND, OR, EQ, DISTINCT]);

interface Entry {
  readonly label: string;
  readonly args: readonly number[];
  isSent: boolean;
}

/**
 * Numbers terms by their structure, so that threads with stores of their own can tell when they mean the same one. It
 * takes no hash on trust: a thread spells out each term that it uses, once. A *code* is twice an entry's id, plus one
 * for its negation.
 */
export class Lexicon {
  private readonly entries: Entry[] = [];
  private readonly unsent: number[] = [];
  private readonly idByKey = new Map<string, number>();
  private readonly codeByTerm = new TermMap<number>();
  private readonly labels = new Map<Operator, string | undefined>();
  private readonly takenLabels = new Set<string>();
  /** For each other thread, by its id: the id here. */
  private readonly translations = new Map<number, number[]>();

  /** `symbols` has the names under which the threads know the declared symbols. */
  constructor(private readonly symbols: ReadonlyMap<Operator, string>) {}

  codeOf(term: Term): number {
    walk(term, this.hasCode, this.encode, innerTerms);
    return this.codeByTerm.get(term)!;
  }

  /** Notes that a code is about to be sent. */
  mention(code: number): void {
    if (!this.entries[code >> 1].isSent) this.unsent.push(code);
  }

  /** What other threads have yet to be told in order to read the codes that have been mentioned. */
  spell(): Packet['entries'] {
    const { entries } = this;
    const fresh: number[] = [];
    for (const pending = this.unsent; pending.length > 0;) {
      const id = pending.pop()! >> 1;
      if (entries[id].isSent) continue;
      entries[id].isSent = true;
      fresh.push(id);
      for (const arg of entries[id].args) pending.push(arg);
    }
    return fresh.sort((a, b) => a - b).map((id) => [id, entries[id].label, entries[id].args]);
  }

  /** Takes in what a thread has spelled, and returns what turns its codes into those here. */
  read(thread: number, spelled: Packet['entries']): (code: number) => number {
    const ids = this.translations.get(thread) ?? [];
    this.translations.set(thread, ids);
    const translate = (code: number): number => (ids[code >> 1] >= 0 ? 2 * ids[code >> 1] + (code & 1) : PRIVATE);
    for (const [id, label, args] of spelled) {
      const code = this.intern(label, args.map(translate));
      while (ids.length <= id) ids.push(PRIVATE);
      ids[id] = code >> 1;
    }
    return translate;
  }

  private readonly hasCode = (term: Term): boolean => this.codeByTerm.has(term);

  private readonly encode = (term: Term): void => {
    const { operator, sort, value } = term;
    const args = innerTerms(term).map((arg) => this.codeByTerm.get(arg)!);
    let code = PRIVATE;
    if (value !== undefined) code = this.intern(`value ${sort} ${sort.format(value)}`, args);
    else if (operator === NOT) code = args[0] === PRIVATE ? PRIVATE : args[0] ^ 1;
    else if (this.labelOf(operator) !== undefined) code = this.intern(this.labelOf(operator)!, args);
    this.codeByTerm.set(term, code);
  };

  private labelOf(operator: Operator): string | undefined {
    if (!this.labels.has(operator)) {
      const label = this.describe(operator);
      // Of two symbols that are written alike, only the first can be told by its text.
      this.labels.set(operator, label === undefined || this.takenLabels.has(label) ? undefined : label);
      if (label !== undefined) this.takenLabels.add(label);
    }
    return this.labels.get(operator);
  }

  /** A symbol that a theory has made up means something else in each thread. */
  private describe(operator: Operator): string | undefined {
    const { isBinder, layout, domain = [], range = '' } = operator.spec;
    if (isBinder || layout) return undefined;
    if (operator.isUninterpreted)
      return this.symbols.has(operator) ? `declared ${this.symbols.get(operator)}` : undefined;
    return COMMUTATIVE.has(operator) ? `unordered ${operator}` : `ordered ${operator} (${domain.join(' ')}) ${range}`;
  }

  private intern(label: string, args: number[]): number {
    if (args.includes(PRIVATE)) return PRIVATE;
    if (label.startsWith('unordered')) args.sort((a, b) => a - b);
    const key = `${args.join()} ${label}`;
    let id = this.idByKey.get(key);
    if (id === undefined) {
      if (this.entries.length === MAX_ENTRIES) return PRIVATE;
      this.idByKey.set(key, (id = this.entries.length));
      this.entries.push({ label, args, isSent: false });
    }
    return 2 * id;
  }
}

function innerTerms({ operator, args }: Term): readonly Term[] {
  return operator.spec.isBinder ? [] : args;
}
