import { type CommandReader, type Sort, SortError, SortFamily, quoteSymbol } from '@dpllt/core';
import { Definition, Parameter } from './datatype.js';
import { complete } from './group.js';
import { declareSymbols } from './symbols.js';
import type { Field } from './variant.js';

type LocalSorts = Map<string, Sort | SortFamily>;

/** In Z3's older spelling, a datatype's bare name stands for it at the parameters of the command. */
class Abbreviation extends SortFamily {
  constructor(private readonly definition: Definition) {
    super(definition.name, 0);
  }

  override of(...actuals: Sort[]): Sort {
    return this.definition.at(actuals.length > 0 ? actuals : this.definition.parameters);
  }
}

/** Reads the datatypes of one command: first all their names, then what each is. */
class GroupReader {
  private readonly positions = new Map<Definition, number>();
  private readonly local: LocalSorts = new Map();
  private readonly symbols = new Set<string>();

  constructor(private readonly reader: CommandReader) {}

  /** After `declare-datatype`: a name and a body, whose `par` tells the arity. */
  readOne(): void {
    const { reader } = this;
    const start = reader.position;
    reader.symbol('the name of the datatype');
    const arity = reader.accept('(') && reader.accept('par') ? this.readParameters().length : 0;
    reader.rewind(start);
    this.readBody(this.readName(() => arity));
    this.declare();
  }

  /** After `declare-datatypes`. */
  readSeveral(): void {
    const { reader } = this;
    const start = reader.position;
    reader.open('the names and arities, as in ((List 1))');
    if (reader.next !== '(') {
      reader.rewind(start);
      return this.readOlder();
    }
    while (!reader.accept(')')) {
      reader.open('a name and an arity, as in (List 1)');
      this.readName(() => reader.count());
      reader.close('the name and arity');
    }
    reader.open('the constructors of each datatype');
    for (const definition of this.positions.keys()) this.readBody(definition);
    reader.close(`the list of ${this.positions.size} datatype${this.positions.size === 1 ? '' : 's'}`);
    this.declare();
  }

  /** `(T) ((List nil (cons (head T) (tail List))))`: the datatypes share their parameters. */
  private readOlder(): void {
    const { reader } = this;
    const parameters = this.readParameters();
    reader.open('the datatypes');
    const start = reader.position;
    while (!reader.accept(')')) {
      reader.open('a datatype, as in (Colour red green)');
      const definition = this.readName(() => parameters.length);
      definition.parameters = parameters;
      if (parameters.length > 0) this.local.set(definition.name, new Abbreviation(definition));
      while (!reader.accept(')')) reader.skip();
    }
    reader.rewind(start);
    for (const definition of this.positions.keys()) {
      reader.open('a datatype');
      reader.skip();
      this.readVariants(definition);
    }
    reader.close('the datatypes');
    this.declare();
  }

  private readName(readArity: () => number): Definition {
    const { reader, local } = this;
    const { position } = reader;
    const name = reader.symbol('the name of a datatype');
    if (local.has(name)) throw reader.error(`the sort ${quoteSymbol(name)} is declared twice`, position);
    const definition = new Definition(name, readArity());
    local.set(name, definition.head);
    this.positions.set(definition, position);
    return definition;
  }

  private readParameters(): Parameter[] {
    const { reader } = this;
    const parameters = new Map<string, Parameter>();
    reader.open('the parameters, as in (T)');
    while (!reader.accept(')')) {
      const { position } = reader;
      const name = reader.symbol('a sort parameter');
      if (parameters.has(name)) throw reader.error(`the parameter ${quoteSymbol(name)} is declared twice`, position);
      parameters.set(name, new Parameter(name));
    }
    return [...parameters.values()];
  }

  private readBody(definition: Definition): void {
    const { reader } = this;
    const { position } = reader;
    const name = quoteSymbol(definition.name);
    reader.open(`the constructors of ${name}`);
    const hasParameters = reader.accept('par');
    if (hasParameters) {
      definition.parameters = this.readParameters();
      reader.open(`the constructors of ${name}`);
    }
    const { arity, parameters } = definition;
    if (parameters.length !== arity) {
      throw reader.error(`${name} has arity ${arity}, but par gives it ${parameters.length}`, position);
    }
    this.readVariants(definition);
    if (hasParameters) reader.close('par');
  }

  /** Reads up to the end of the list. Z3 lets a constructor without fields go without parentheses. */
  private readVariants(definition: Definition): void {
    const { reader } = this;
    const { parameters } = definition;
    const local: LocalSorts = new Map([...this.local, ...parameters.map((sort) => [sort.name, sort] as const)]);
    this.symbols.clear();
    while (!reader.accept(')')) {
      const isList = reader.accept('(');
      const name = this.readSymbol('a constructor');
      const fields: Field[] = [];
      while (isList && !reader.accept(')')) {
        reader.open('a selector and its sort, as in (head Int)');
        fields.push({ name: this.readSymbol('a selector'), sort: reader.sort(local) });
        reader.close('the selector and its sort');
      }
      definition.addVariant(name, fields);
    }
  }

  /** A constructor may share its name with a selector, as the sorts tell them apart. */
  private readSymbol(role: string): string {
    const { reader, symbols } = this;
    const { position } = reader;
    const name = reader.symbol(role);
    const symbol = `${quoteSymbol(name)} is already ${role}`;
    if (symbols.has(symbol)) throw reader.error(`${symbol} of this datatype`, position);
    symbols.add(symbol);
    return name;
  }

  private declare(): void {
    const { reader, positions } = this;
    const blame = (error: Error, definition: Definition): Error =>
      error instanceof SortError ? reader.error(error.message, positions.get(definition)) : error;
    for (const definition of complete([...positions.keys()], blame)) {
      reader.declareSort(definition.name, definition.head);
      declareSymbols(definition, reader);
    }
  }
}

export const COMMANDS: Readonly<Record<string, (reader: CommandReader) => void>> = {
  'declare-datatype': (reader) => new GroupReader(reader).readOne(),
  'declare-datatypes': (reader) => new GroupReader(reader).readSeveral(),
};
