// What the names of constructors, selectors and testers mean in a script.
import {
  type CommandReader,
  type Notation,
  type NotationContext,
  type Overload,
  type Sort,
  SortError,
  type Term,
  expectArity,
  quoteSymbol,
} from '@dpllt/core';
import { type Definition, Parameter, definitionOf, isGeneric } from './datatype.js';
import { fieldSortsOf } from './survey.js';
import { type DatatypeSymbol, type Variant, variantsOf } from './variant.js';

export function declareSymbols(definition: Definition, reader: CommandReader): void {
  const plain = definition.arity === 0 ? variantsOf(definition.at([])) : undefined;
  definition.variants.forEach(({ name, fields }, position) => {
    const probe = (pick: (variant: Variant) => DatatypeSymbol): Overload => {
      return (args, { terms }) =>
        args.length === 1 && definitionOf(args[0].sort) === definition
          ? terms.apply(pick(variantsOf(args[0].sort)[position]), args)
          : undefined;
    };
    reader.declare(name, plain?.[position].builder ?? genericBuilder(definition, position));
    reader.declare(
      `is-${name}`,
      probe(({ tester }) => tester),
    );
    fields.forEach((field, i) =>
      reader.declare(field.name, plain?.[position].selectors[i] ?? probe(({ selectors }) => selectors[i])),
    );
    if (plain) noteOverloads(plain[position], reader);
  });
}

/** Finds the constructors that only their result's sort tells from this one. */
function noteOverloads({ name, fieldSorts }: Variant, { functions }: CommandReader): void {
  const twins = functions
    .signatures(name)
    .filter(({ domain }) => domain.length === fieldSorts.length && domain.every((sort, i) => sort === fieldSorts[i]));
  if (twins.length < 2) return;
  for (const twin of twins.flatMap(({ range }) => variantsOf(range))) twin.isOverloaded ||= twin.name === name;
}

/** A constructor with parameters, which its arguments and `as` decide. */
function genericBuilder(definition: Definition, position: number): Overload {
  const { name, fields } = definition.variants[position];
  const fitting = (sort: Sort, args: readonly Term[], { terms, coerce }: NotationContext): Term | undefined => {
    const { builder, fieldSorts } = variantsOf(sort)[position];
    const fitted = args.map((arg, i) => coerce(arg, fieldSorts[i]));
    return fitted.every(({ sort }, i) => sort === fieldSorts[i]) ? terms.apply(builder, fitted) : undefined;
  };
  return (args, context) => {
    if (args.length !== fields.length) return undefined;
    if (context.sort)
      return definitionOf(context.sort) === definition ? fitting(context.sort, args, context) : undefined;
    const binding = new Map<Sort, Sort>();
    fields.forEach(({ sort }, i) => bind(sort, args[i].sort, binding, true));
    const actuals = definition.parameters.map((parameter) => binding.get(parameter)!);
    if (actuals.every(Boolean)) return fitting(definition.at(actuals), args, context);
    // As in Z3, the sort may be left out while the script has named only one that fits.
    const candidates = instancesOf(definition).flatMap((sort) => fitting(sort, args, context) ?? []);
    if (candidates.length === 1) return candidates[0];
    const example = candidates[0]?.sort ?? definition.at(definition.parameters);
    throw new SortError(`${quoteSymbol(name)} needs its sort, as in (as ${quoteSymbol(name)} ${example})`);
  };
}

/** The sorts of a definition that have been named, or that are fields of others in its group. */
function instancesOf(definition: Definition): Sort[] {
  const reached = new Set(definition.group.flatMap(({ instances }) => instances));
  for (const sort of reached) for (const field of fieldSortsOf(sort)) reached.add(field);
  return [...reached].filter((sort) => definitionOf(sort) === definition);
}

/** Matches a field's sort with an argument's. A whole argument may yet be converted, so a part of one has the last word. */
function bind(pattern: Sort, sort: Sort, binding: Map<Sort, Sort>, isWhole: boolean): void {
  if (pattern instanceof Parameter) {
    if (!isWhole || !binding.has(pattern)) binding.set(pattern, sort);
  } else if (isGeneric(pattern) && pattern.family === sort.family) {
    pattern.parameters.forEach((inner, i) => bind(inner, sort.parameters[i], binding, false));
  }
}

/** The symbol of the first argument's datatype that an indexed symbol names. */
function indexed(
  [name, role]: readonly [name: string, role: string],
  [{ sort }]: readonly Term[],
  { indices }: NotationContext,
  symbolsOf: (variant: Variant) => readonly DatatypeSymbol[],
): DatatypeSymbol {
  if (indices.length !== 1) throw new SortError(`${name} takes the name of a ${role}, as in (_ ${name} ...)`);
  const symbol = variantsOf(sort)
    .flatMap(symbolsOf)
    .find((each) => each.name === indices[0]);
  if (!symbol) throw new SortError(`${quoteSymbol(indices[0])} is not a ${role} of ${sort}`);
  return symbol;
}

function update(name: string): Notation {
  return (args, context) => {
    expectArity(name, args, 2);
    const { variant, field } = indexed([name, 'selector'], args, context, ({ selectors }) => selectors);
    return variant.update(args[0], field, context.coerce(args[1], variant.fieldSorts[field]), context.terms);
  };
}

/** `(_ is C)`, and the replacement of a field as Z3 and cvc5 write it. */
export const NOTATION: Readonly<Record<string, Notation>> = {
  is(args, context) {
    expectArity('is', args, 1);
    const { variant } = indexed(['is', 'constructor'], args, context, ({ builder }) => [builder]);
    return context.terms.apply(variant.tester, args);
  },
  'update-field': update('update-field'),
  update: update('update'),
};
