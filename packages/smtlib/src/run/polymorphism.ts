// SMT-LIB 2.7's sort parameters. A symbol that has one in its signature is a symbol for each instance. A definition or
// assertion is kept as text, and read again for each instance with the parameters' names bound to its sorts.
import { Operator, Sort, type Term, subterms } from '@dpllt/core';
import { Builder } from '../read/builder.js';
import { Lexer } from '../read/lexer.js';
import type { Name } from '../read/names.js';
import { substituteSorts } from '../read/sorts.js';
import type { CommandText } from '../read/splitter.js';
import { TermReader } from '../read/terms.js';
import type { Assertion, Script } from './script.js';

export class SortParameter extends Sort {}

type Binding = ReadonlyMap<Sort, Sort>;

/** The sorts of the arguments, and then of the result. */
type Signature = readonly Sort[];

/** One instance of a polymorphic symbol, which is known by its own signature. */
class Instance extends Operator {
  constructor(
    name: string,
    readonly generic: Signature,
    readonly signature: Signature,
  ) {
    super(name, { domain: signature.slice(0, -1), range: signature.at(-1)! });
  }
}

/** A term's place in the script. */
interface Source {
  readonly command: CommandText;
  readonly start: number;
}

interface Axiom extends Source {
  readonly name: string | undefined;
  readonly patterns: readonly Instance[];
  /** The keys of the bindings for which it is asserted. */
  readonly done: Set<string>;
}

/** Instances may use further instances without end, so they are followed only so far. */
const ROUNDS = 3;
const INSTANCES_PER_ROUND = 100;

export function isGeneric(sort: Sort): boolean {
  return sort instanceof SortParameter || sort.parameters.some(isGeneric);
}

/** `binding`, extended so that it turns the patterns into the sorts; undefined if nothing does. */
function matched(patterns: Signature, sorts: Signature, binding: Binding): Binding | undefined {
  const extended = new Map(binding);
  const match = (pattern: Sort, sort: Sort): boolean => {
    if (pattern instanceof SortParameter)
      return extended.set(pattern, extended.get(pattern) ?? sort).get(pattern) === sort;
    if (pattern.parameters.length === 0) return pattern === sort;
    return pattern.family === sort.family && pattern.parameters.every((inner, i) => match(inner, sort.parameters[i]));
  };
  return sorts.every((sort, i) => match(patterns[i], sort)) ? extended : undefined;
}

function instancesIn(formulas: readonly Term[]): Instance[] {
  const operators = new Set([...subterms(formulas)].map(({ operator }) => operator));
  return [...operators].filter((operator) => operator instanceof Instance);
}

export class Polymorphism {
  private readonly axioms: Axiom[] = [];
  /** Sorts of one name differ if one was declared after the other was popped. */
  private readonly sortIds = new Map<Sort, number>();
  /** That of the text being read again. It decides the parameters that a symbol's arguments leave open. */
  private current: Binding = new Map();

  constructor(private readonly script: Script) {}

  declare(name: Name, generic: Signature): void {
    this.overload(name, generic, (signature) => {
      const instance = new Instance(name.text, generic, signature);
      return (args) => this.script.terms.apply(instance, args);
    });
  }

  define(name: Name, parameters: readonly Name[], generic: Signature, source: Source): void {
    const { script } = this;
    const { macros } = script.builder;
    this.overload(name, generic, (signature, binding) => {
      const bindings = parameters.map(
        ({ text }, i) => [text, script.terms.apply(macros.parameter(i, signature[i]))] as const,
      );
      const body = this.reread(source, binding, (reader, input) => reader.read(input, signature.at(-1), bindings));
      return (args) => macros.expand(body, args, script.terms);
    });
  }

  /**
   * Takes note of an assertion that has just been made, if it speaks of all sorts. Then no `sat` can be vouched for.
   * Without a `start` it has no text to read again.
   */
  notice({ formula, name }: Assertion, input: Lexer, start?: number): void {
    if (![...subterms([formula])].some(({ sort }) => isGeneric(sort))) return;
    const reason = 'a polymorphic assertion is held only to the sorts at which its symbols are used';
    this.script.refuse(input.refusal(reason, input.command.start));
    if (start === undefined) return;
    const patterns = instancesIn([formula]).filter(({ signature }) => signature.some(isGeneric));
    this.axioms.push({ command: input.command, start, name, patterns, done: new Set() });
    this.script.whenPopped(() => this.axioms.pop());
  }

  /** Before a check: asserts the axioms for the sorts at which their symbols are used. */
  instantiate(assumptions: readonly Term[]): void {
    const { script } = this;
    for (
      let round = 0, known = -1;
      round < ROUNDS && this.axioms.length > 0 && known < script.assertions.length;
      round++
    ) {
      known = script.assertions.length;
      const formulas = script.assertions.map(({ formula }) => formula).concat(assumptions);
      const used = instancesIn(formulas).filter(({ signature }) => !signature.some(isGeneric));
      for (const axiom of this.axioms) {
        for (const [key, binding] of this.bindingsFor(axiom, used)) {
          if (binding.size === 0 || axiom.done.has(key)) continue;
          const formula = this.reread(axiom, binding, (reader, input) => reader.read(input));
          script.assert({ formula, name: axiom.name, text: undefined }, axiom.command);
          axiom.done.add(key);
          script.whenPopped(() => axiom.done.delete(key));
        }
      }
    }
  }

  private bindingsFor({ patterns }: Axiom, used: readonly Instance[]): Map<string, Binding> {
    const found = new Map<string, Binding>([['', new Map()]]);
    for (const pattern of patterns) {
      const candidates = used.filter(({ generic }) => generic === pattern.generic);
      for (const binding of [...found.values()]) {
        for (const { signature } of candidates) {
          const extended = found.size <= INSTANCES_PER_ROUND && matched(pattern.signature, signature, binding);
          if (extended)
            found.set(
              [...extended]
                .map((pair) => this.keyOf(pair))
                .sort()
                .join(' '),
              extended,
            );
        }
      }
    }
    return found;
  }

  private overload(
    name: Name,
    generic: Signature,
    make: (signature: Signature, binding: Binding) => (args: readonly Term[]) => Term,
  ): void {
    const instances = new Map<string, ReturnType<typeof make>>();
    this.script.scope.overload(name, (given, { sort, coerce }) => {
      if (given.length !== generic.length - 1) return undefined;
      const args = given.map((arg, i) => coerce(arg, generic[i]));
      const own = matched(generic, args.map((arg) => arg.sort).concat(sort ?? []), new Map());
      if (!own) return undefined;
      const binding = new Map([...this.current, ...own]);
      const signature = generic.map((inner) => substituteSorts(inner, binding));
      const key = this.keyOf(signature);
      if (!instances.has(key)) instances.set(key, make(signature, binding));
      return instances.get(key)!(args);
    });
  }

  private keyOf(sorts: Signature): string {
    const { sortIds } = this;
    for (const sort of sorts) if (!sortIds.has(sort)) sortIds.set(sort, sortIds.size);
    return sorts.map((sort) => sortIds.get(sort)).join();
  }

  /** This may happen in the middle of another term, whose bound names the text must not see. */
  private reread({ command, start }: Source, binding: Binding, read: (reader: TermReader, input: Lexer) => Term): Term {
    const { scope, builder, terms } = this.script;
    const input = new Lexer(command, scope.names);
    const names = new Set<Name>();
    for (; !input.is('end'); input.advance()) if (input.is('symbol')) names.add(input.name);
    const saved = [...names].map((name) => [name, { bound: name.bound, sort: name.sort }] as const);
    const { current } = this;
    try {
      this.current = binding;
      for (const name of names) name.bound = undefined;
      for (const [parameter, sort] of binding) {
        if (names.has(scope.names.of(parameter.name))) scope.names.of(parameter.name).sort = sort;
      }
      const inner = new Builder(scope, builder.macros, builder.meter, terms);
      inner.numeralsAreDecimals = builder.numeralsAreDecimals;
      input.rewind(start);
      return read(new TermReader(inner, false), input);
    } finally {
      this.current = current;
      for (const [name, meanings] of saved) Object.assign(name, meanings);
    }
  }
}
