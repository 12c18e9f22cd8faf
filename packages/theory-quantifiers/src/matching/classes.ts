import { BOOL, ITE, type Term, TermMap, type TermStore, type Value, isConnective, sameValue } from '@dpllt/core';
import { SELECT, STORE, select } from '@dpllt/theory-arrays';
import { Signatures } from './signatures.js';

/** The search's assignment, as far as quantifiers care. */
export interface Assignment {
  /** The relevant terms and formulas, children first. */
  readonly relevant: readonly Term[];
  readonly trueEqualities: readonly Term[];
  valueOf(term: Term): Value;
}

/** A read travels along chains of stores, so their number can be quadratic. */
const MAX_IMPLIED_READS = 5000;

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export function isApplication(term: Term): boolean {
  return term.args.length > 0 && term.operator !== ITE && !term.operator.spec.isBinder && !isConnective(term);
}

/** The congruence classes of the relevant terms under one assignment. The root of a class with a value is that value. */
export class Classes {
  /** The relevant terms, and the implied reads. */
  readonly members: Term[];
  /** From each read that the search has no term for, to a term with its value. */
  readonly implied = new Map<Term, Term>();
  private readonly parents = new TermMap<Term>();

  constructor(
    private readonly assignment: Assignment,
    readonly terms: TermStore,
  ) {
    const { relevant, trueEqualities, valueOf } = assignment;
    this.members = [...relevant];
    for (const { args } of trueEqualities) this.merge(args[0], args[1]);
    for (const term of relevant) {
      if (term.sort === BOOL) this.merge(term, valueOf(term) ? terms.true : terms.false);
      else if (term.operator === ITE) this.merge(term, term.args[valueOf(term.args[0]) ? 1 : 2]);
    }
    const applications = relevant.filter((term) => term.sort !== BOOL && isApplication(term));
    for (let isClosed = false; !isClosed;) {
      isClosed = true;
      const signatures = new Signatures((argument) => this.rootOf(argument).id);
      for (const term of applications) if (this.merge(term, signatures.add(term))) isClosed = false;
    }
    this.implyReads();
  }

  rootOf(term: Term): Term {
    const { parents } = this;
    let root = term;
    for (let parent = parents.get(root); parent; parent = parents.get(root)) {
      const grandparent = parents.get(parent);
      if (grandparent) parents.set(root, grandparent);
      root = grandparent ?? parent;
    }
    return root;
  }

  private merge(left: Term, right: Term): boolean {
    const [a, b] = [this.rootOf(left), this.rootOf(right)];
    if (a === b || a.sort !== b.sort || (a.value !== undefined && b.value !== undefined)) return false;
    if (a.value !== undefined || (b.value === undefined && a.id < b.id)) this.parents.set(b, a);
    else this.parents.set(a, b);
    return true;
  }

  /**
   * The array theory reasons across stores without making a term for each read on the way. But a trigger a[x] has to
   * match store(a, j, v)[k] where k and j differ.
   */
  private implyReads(): void {
    const { members, implied, terms } = this;
    const { valueOf } = this.assignment;
    const stores = members.filter(({ operator }) => operator === STORE);
    if (stores.length === 0) return;
    const storesAt = new Map<Term, Term[]>();
    const reads = members.filter(({ operator }) => operator === SELECT);
    const known = new Signatures((argument) => this.rootOf(argument).id);
    for (const read of reads) known.add(read);
    const imply = (array: Term, index: Term, element: Term): void => {
      if (implied.size >= MAX_IMPLIED_READS) return;
      const twin = known.find(SELECT, [this.rootOf(array).id, this.rootOf(index).id]);
      const read = twin ?? select(terms, array, index);
      this.merge(read, element);
      // A read of a value at a value is folded.
      if (twin || read.value !== undefined) return;
      known.add(read);
      implied.set(read, implied.get(element) ?? element);
      members.push(read);
      reads.push(read);
    };
    for (const store of stores) {
      append(storesAt, this.rootOf(store), store);
      append(storesAt, this.rootOf(store.args[0]), store);
    }
    for (const store of stores) imply(store, store.args[1], store.args[2]);
    for (const read of reads) {
      const [array, index] = read.args;
      for (const store of storesAt.get(this.rootOf(array)) ?? []) {
        if (sameValue(valueOf(index), valueOf(store.args[1]))) continue;
        imply(this.rootOf(store) === this.rootOf(array) ? store.args[0] : store, index, read);
      }
    }
  }
}
