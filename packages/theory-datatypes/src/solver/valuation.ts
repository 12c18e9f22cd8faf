import type { Host, Sort, Term, Value } from '@dpllt/core';
import { surveyOf } from '../language/survey.js';
import { DatatypeValue } from '../language/values.js';
import { variantOf } from '../language/variant.js';
import type { Classes, Node } from './classes.js';
import { sparesOf } from './spares.js';

/**
 * The values of the classes, given those of the other theories. A class with a label has its value from its fields. A
 * free one takes the first spare value that leaves it, and the classes that it completes, different from all earlier
 * ones; only finitely many fail. So where spares last, two classes agree only if the other theories' values make them.
 *
 * It goes a layer of sorts at a time, since the value of an array in a field may depend on datatypes in turn. Other
 * theories may ask before the final check has seen the classes, so it must cope with cycles too.
 */
export class Valuation {
  /** The free classes for which no spare value was left. */
  readonly crowded: Node[] = [];
  private readonly values = new Map<Node, DatatypeValue>();
  private readonly layers: (Node[] | undefined)[] = [];
  private nextLayer = 0;
  /** By class: those whose labels wait for its value. */
  private readonly waiting = new Map<Node, Node[]>();
  private readonly taken = new Map<Sort, Set<string>>();
  private readonly spares = new Map<Sort, Iterator<Value, undefined>>();

  constructor(
    private readonly classes: Classes,
    private readonly host: Host,
  ) {
    for (const root of classes.roots()) {
      const { sort } = root.term;
      (this.layers[surveyOf(sort).layer] ??= []).push(root);
      if (this.taken.has(sort)) continue;
      this.taken.set(sort, new Set());
      this.spares.set(sort, sparesOf(sort));
    }
  }

  valueOf(term: Term): Value {
    if (term.value !== undefined) return term.value;
    const root = this.classes.rootOf(term);
    if (!root) return this.host.valueOf(term);
    if (!this.values.has(root)) this.assignUpTo(surveyOf(term.sort).layer);
    return this.values.get(root) ?? term.sort.defaultValue();
  }

  assignUpTo(layer = this.layers.length - 1): void {
    while (this.nextLayer <= layer) this.assignLayer(this.layers[this.nextLayer++] ?? []);
  }

  private assignLayer(roots: readonly Node[]): void {
    const { waiting, values } = this;
    const labelled = roots.filter(({ label }) => label);
    for (const root of labelled) {
      for (const field of root.label!.args) {
        const inner = this.classes.rootOf(field);
        if (inner) (waiting.get(inner) ?? waiting.set(inner, []).get(inner)!).push(root);
      }
    }
    this.keep(this.spread(labelled, []));
    for (const root of roots) {
      if (root.label) continue;
      const { sort } = root.term;
      for (;;) {
        const spare = this.spares.get(sort)!.next().value;
        values.set(root, (spare ?? sort.defaultValue()) as DatatypeValue);
        if (spare && this.isTaken(root)) continue;
        const valued = this.spread([...(waiting.get(root) ?? [])], [root]);
        if (!spare) this.crowded.push(root);
        if (!spare || !valued.some(this.isTaken)) {
          this.keep(valued);
          break;
        }
        for (const each of valued) values.delete(each);
      }
    }
  }

  /** Gives values to those of the candidates whose fields have them, and so on upwards. Adds them to `valued`. */
  private spread(candidates: Node[], valued: Node[]): Node[] {
    const { values, classes } = this;
    const isOpen = (field: Term): boolean => {
      const inner = classes.rootOf(field);
      return inner !== undefined && !values.has(inner);
    };
    for (const root of candidates) {
      const label = root.label!;
      if (values.has(root) || label.args.some(isOpen)) continue;
      const fields = label.args.map((field) => this.valueOf(field));
      values.set(root, (label.value as DatatypeValue | undefined) ?? new DatatypeValue(variantOf(label)!, fields));
      valued.push(root);
      for (const outer of this.waiting.get(root) ?? []) candidates.push(outer);
    }
    this.host.budget.enforce(1 + candidates.length);
    return valued;
  }

  private readonly isTaken = (root: Node): boolean => this.taken.get(root.term.sort)!.has(this.values.get(root)!.text);

  private keep(valued: readonly Node[]): void {
    for (const root of valued) this.taken.get(root.term.sort)!.add(this.values.get(root)!.text);
  }
}
