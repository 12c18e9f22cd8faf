import {
  AbstractValue,
  type Model as Interpretation,
  type Language,
  type Operator,
  type Rational,
  type Sort,
  SortError,
  TermStore,
  type Value,
} from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import { ArrayValue } from '@dpllt/theory-arrays';
import type { Func } from './declare.js';
import { Declaration, Expr, type Table, type ValueOf, describe } from './expr.js';
import { type Declarations, Names } from './names.js';
import { Translator } from './translator.js';

/** Values that satisfy a problem. Nothing that happens to the solver later changes it. */
export class Model {
  private readonly interpretation: Interpretation;
  private readonly language: Language;
  private readonly declarations: Declarations;
  private translator: Translator | undefined = undefined;

  /** @internal */
  constructor(interpretation: Interpretation, language: Language, declarations: Declarations) {
    this.interpretation = interpretation;
    this.language = language;
    this.declarations = declarations;
  }

  /**
   * The value of any expression: a bigint for an Int, a `Rational` for a Real, a boolean for a Bool. An unknown that
   * the problem does not mention is 0 or false.
   */
  get<E extends Expr>(expr: E): ValueOf<E>;
  /** The table of a declared function. */
  get<Args extends readonly Expr[], E extends Expr>(
    func: Func<Args, E>,
  ): Table<{ [K in keyof Args]: ValueOf<Args[K]> }, ValueOf<E>>;
  get(subject: Expr | Func<Expr[], Expr>): unknown {
    if (subject instanceof Expr) {
      return toJavaScript(this.interpretation.evaluate(this.reader().translate(subject)), subject.sort);
    }
    if (subject?.head instanceof Declaration) return this.tableOf(this.reader().operatorOf(subject.head));
    throw new SortError(`get expects an expression or a declared function, not ${describe(subject)}`);
  }

  /** The value of each constant, and the table of each function, by name. */
  entries(): [name: string, value: unknown][] {
    const terms = new TermStore();
    const meaningOf = (operator: Operator): unknown =>
      operator.spec.domain!.length > 0
        ? this.tableOf(operator)
        : toJavaScript(this.interpretation.evaluate(terms.apply(operator)), operator.spec.range!);
    const { symbols } = new Names(this.declarations);
    return [...symbols.keys()].sort().map((name) => [name, meaningOf(symbols.get(name)!)]);
  }

  /** A line for each entry, such as `x = 3`. */
  toString(): string {
    return this.entries()
      .map(([name, value]) => `${name} = ${format(value)}`)
      .join('\n');
  }

  /** @internal How Node's console shows it. */
  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return Object.fromEntries(this.entries());
  }

  private reader(): Translator {
    return (this.translator ??= new Translator(this.language, new TermStore(), true, new Names(this.declarations)));
  }

  private tableOf(operator: Operator): Table<unknown[], unknown> {
    const { domain, range } = operator.spec as Required<Operator['spec']>;
    const entries = this.interpretation
      .rows(operator)
      .map(
        ({ args, value }) => [args.map((arg, i) => toJavaScript(arg, domain[i])), toJavaScript(value, range)] as const,
      );
    return { entries, otherwise: toJavaScript(range.defaultValue(), range) };
  }
}

/** @internal A value as the API hands it out. */
export function toJavaScript(value: Value, sort: Sort): unknown {
  if (sort === INT) return (value as Rational).numerator;
  if (value instanceof AbstractValue) return value.toString();
  if (!(value instanceof ArrayValue)) return value;
  const [indexSort, elementSort] = sort.parameters;
  return {
    entries: value.entries.map(({ index, element }) => [
      toJavaScript(index, indexSort),
      toJavaScript(element, elementSort),
    ]),
    otherwise: toJavaScript(value.otherwise, elementSort),
  };
}

function format(value: unknown): string {
  if (Array.isArray(value)) return value.length === 1 ? format(value[0]) : `(${value.map(format).join(', ')})`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (!('otherwise' in value)) return String('text' in value ? value.text : value);
  const { entries, otherwise } = value as Table<unknown, unknown>;
  const cases = entries.map(([key, result]) => `${format(key)}: ${format(result)}, `);
  return `{${cases.join('')}else: ${format(otherwise)}}`;
}
