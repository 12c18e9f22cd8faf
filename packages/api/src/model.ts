import { Model as Interpretation, Language, type Operator, type Plugin, SortError, TermStore } from '@dpllt/core';
import type { Sort, Value } from '@dpllt/core';
import { definitionsOf } from '@dpllt/smtlib';
import type { Func } from './declare.js';
import { toPlain } from './definition.js';
import { Expr, type ValueOf, describe } from './expr.js';
import { Declaration } from './head.js';
import { type Declarations, Names } from './names.js';
import { Translator } from './translator.js';

/** A function or an array in a model: its value at the listed keys, and `otherwise` at all others. */
export interface Table<Key, V> {
  readonly entries: readonly (readonly [Key, V])[];
  readonly otherwise: V;
}

/** Values that satisfy a problem. Nothing that happens to the solver later changes it. */
export class Model {
  private readonly interpretation: Interpretation;
  private readonly language: Language;
  private readonly declarations: Declarations;
  private translator: Translator | undefined = undefined;

  /** @internal */
  constructor(interpretation: Interpretation, language: Language, declarations: Declarations) {
    if (!(interpretation instanceof Interpretation))
      throw new TypeError("models come from a solver's check, not from new");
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
      return toPlain(this.interpretation.evaluate(this.reader().translate(subject)), subject.coreSort);
    }
    if (subject?.head instanceof Declaration) return this.tableOf(this.reader().operatorOf(subject.head));
    throw new SortError(`get expects an expression or a declared function, not ${describe(subject)}`);
  }

  /** The value of each constant, and the table of each function, by name. */
  entries(): [name: string, value: unknown][] {
    const terms = new TermStore();
    const meaningOf = (operator: Operator): unknown =>
      operator.spec.domain!.length > 0
        ? this.tableOf(operator, toPlainOrOwn)
        : toPlainOrOwn(this.interpretation.evaluate(terms.apply(operator)), operator.spec.range!);
    const operators = Array.from(new Names(this.declarations).symbols.values(), ({ operator }) => operator);
    operators.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
    return operators.map((operator) => [operator.name, meaningOf(operator)]);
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
    if (this.translator) return this.translator;
    const target = {
      terms: new TermStore(),
      language: this.language,
      use(plugin: Plugin): void {
        const { plugins } = this.language;
        if (!plugins.some(({ name }) => name === plugin.name)) this.language = new Language([...plugins, plugin]);
      },
    };
    return (this.translator = new Translator(target, true, new Names(this.declarations)));
  }

  private tableOf(operator: Operator, convert = toPlain): Table<unknown[], unknown> {
    const { domain, range } = operator.spec as Required<Operator['spec']>;
    const given = this.interpretation.bodyOf(operator)?.body;
    if (given && given.value === undefined) return new Formula(this.interpretation, operator);
    const entries = this.interpretation
      .rows(operator)
      .map(({ args, value }) => [args.map((arg, i) => convert(arg, domain[i])), convert(value, range)] as const);
    return { entries, otherwise: toPlain(given?.value ?? range.defaultValue(), range) };
  }
}

/** A function that a quantifier has made too varied for a table. It prints as its definition. */
class Formula implements Table<never, never> {
  readonly definition: string;

  constructor(interpretation: Interpretation, operator: Operator) {
    const [{ parameters, lines }] = definitionsOf(interpretation, [operator]);
    this.definition = `(lambda (${parameters}) ${lines.join(' ')})`;
  }

  get entries(): never {
    throw new RangeError(`${this} has no table: ask the model for the value of a call`);
  }

  get otherwise(): never {
    return this.entries;
  }

  toString(): string {
    return this.definition;
  }
}

/** A value that its plain type cannot hold, as a `Rational` cannot hold √2, is listed as it is. */
function toPlainOrOwn(value: Value, sort: Sort): unknown {
  try {
    return toPlain(value, sort);
  } catch (error) {
    if (error instanceof RangeError) return value;
    throw error;
  }
}

function format(value: unknown): string {
  if (Array.isArray(value)) return value.length === 1 ? format(value[0]) : `(${value.map(format).join(', ')})`;
  if (typeof value !== 'object' || value === null) return String(value);
  if ('text' in value && !('otherwise' in value)) return String(value.text);
  if (value.toString !== Object.prototype.toString) return String(value);
  if (!('otherwise' in value && 'entries' in value)) {
    return `{${Object.entries(value)
      .map(([key, part]) => `${key}: ${format(part)}`)
      .join(', ')}}`;
  }
  const { entries, otherwise } = value as Table<unknown, unknown>;
  const cases = entries.map(([key, result]) => `${format(key)}: ${format(result)}, `);
  return `{${cases.join('')}else: ${format(otherwise)}}`;
}
