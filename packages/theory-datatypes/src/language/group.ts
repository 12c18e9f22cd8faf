// Datatypes that are declared together: what makes such a declaration sound, and how it is written.
import {
  type Declaration,
  type Operator,
  type Sort,
  SortError,
  type SortFamily,
  Unsupported,
  quoteSymbol,
} from '@dpllt/core';
import { type Definition, definitionOf, mentions } from './datatype.js';
import { datatypesWithin, fieldSortsOf, surveyOf } from './survey.js';
import { DatatypeSymbol, isDatatype } from './variant.js';

/** The declarations without parameters that are still in use. */
const declared = new Map<string, WeakRef<readonly Definition[]>>();
const unused = new FinalizationRegistry<string>((key) => {
  if (!declared.get(key)?.deref()) declared.delete(key);
});
const serials = new WeakMap<Sort | SortFamily, number>();
let serialCount = 0;

const declarations = new WeakMap<readonly Definition[], Declaration>();

/**
 * Checks a group whose variants have been added, and returns the definitions to use. Those are the earlier ones if the
 * same was declared before, so that a sort which is printed and read back is the same sort. `blame` may give an error
 * the place of its definition.
 */
export function complete(
  group: readonly Definition[],
  blame: (error: Error, definition: Definition) => Error = (error) => error,
): readonly Definition[] {
  for (const definition of group) {
    definition.group = group;
    for (const parameter of definition.parameters) parameter.owner = definition;
  }
  // Each test relies on those before it, for the whole group.
  for (const faultIn of [irregularity, foreignRecursion, illFoundedness]) {
    for (const definition of group) {
      const fault = faultIn(definition);
      if (fault) throw blame(fault, definition);
    }
  }
  declarations.set(group, write(group));
  return group.some(({ arity }) => arity > 0) ? group : intern(group);
}

/** The command that declares a datatype, its parameter or its symbol. */
export function declarationOf(named: Sort | SortFamily | Operator): Declaration | undefined {
  const sort = named instanceof DatatypeSymbol ? named.variant.sort : 'spec' in named ? undefined : named;
  const definition = sort && definitionOf(sort);
  return definition && declarations.get(definition.group);
}

function declaredSortsOf({ variants }: Definition): Sort[] {
  return variants.flatMap(({ fields }) => fields.map(({ sort }) => sort));
}

function isOwn(sort: Sort, { group }: Definition): boolean {
  return isDatatype(sort) && definitionOf(sort)!.group === group;
}

/** Where a definition passes one of its parameters on to the group: as `argument`, or as a part of that. */
function handoversOf(definition: Definition, parameter: Sort): { argument: Sort; to: Definition; as: Sort }[] {
  const within = (sort: Sort): Sort[] => [sort, ...sort.parameters.flatMap(within)];
  const own = declaredSortsOf(definition)
    .flatMap(within)
    .filter((sort) => isOwn(sort, definition));
  return own.flatMap((sort) => {
    const to = definitionOf(sort)!;
    const all = sort.parameters.map((argument, i) => ({ argument, to, as: to.parameters[i] }));
    return all.filter(({ argument }) => mentions(argument, parameter));
  });
}

/** A parameter that comes back as a part of itself, as in a field (T (List X)) of (T X), calls for endlessly many sorts. */
function irregularity(definition: Definition): Error | undefined {
  for (const parameter of definition.parameters) {
    const reached = handoversOf(definition, parameter).filter(({ argument }) => argument !== parameter);
    for (const { to, as } of reached) {
      if (to === definition && as === parameter) {
        return new Unsupported(`a datatype that recurs at ever larger sorts, as ${to.name} does, is not supported`);
      }
      for (const next of handoversOf(to, as)) {
        if (!reached.some((other) => other.to === next.to && other.as === next.as)) reached.push(next);
      }
    }
  }
  return undefined;
}

function foreignRecursion(definition: Definition): Error | undefined {
  const holdsOwn = (sort: Sort): boolean => isOwn(sort, definition) || sort.parameters.some(holdsOwn);
  const reached = new Set([definition.at(definition.parameters)]);
  for (const sort of reached) {
    if (datatypesWithin(sort).some(holdsOwn) && !isDatatype(sort)) {
      return new Unsupported(`a datatype that recurs through ${sort} is not supported`);
    }
    for (const field of fieldSortsOf(sort)) if (holdsOwn(field)) reached.add(field);
  }
  return undefined;
}

function illFoundedness(definition: Definition): Error | undefined {
  const name = quoteSymbol(definition.name);
  if (definition.variants.length === 0) return new SortError(`the datatype ${name} needs a constructor`);
  if (surveyOf(definition.at(definition.parameters)).smallest) return undefined;
  return new SortError(
    `the datatype ${name} is not well-founded: each of its constructors needs a value that cannot be built first`,
  );
}

function write(group: readonly Definition[]): Declaration {
  const heads = group.map(({ name, arity }) => `(${quoteSymbol(name)} ${arity})`);
  const text: (string | Sort)[] = [`(declare-datatypes (${heads.join(' ')}) (`];
  const symbols: string[] = [];
  group.forEach(({ parameters, variants }, position) => {
    text.push(position > 0 ? ' ' : '', parameters.length > 0 ? `(par (${parameters.join(' ')}) (` : '(');
    variants.forEach(({ name, fields }, i) => {
      text.push(`${i > 0 ? ' ' : ''}(${quoteSymbol(name)}`);
      symbols.push(name, `is-${name}`);
      for (const field of fields) {
        text.push(` (${quoteSymbol(field.name)} `, field.sort, ')');
        symbols.push(field.name);
      }
      text.push(')');
    });
    text.push(parameters.length > 0 ? '))' : ')');
  });
  return { sorts: group.map(({ name }) => name), symbols, text: [...text, '))'] };
}

/** A name may mean one sort here and another there, so the sorts of the fields count by identity. */
function intern(group: readonly Definition[]): readonly Definition[] {
  const identify = (sort: Sort): string => {
    if (isOwn(sort, group[0])) return 'own';
    const head = sort.parameters.length > 0 ? sort.family! : sort;
    if (!serials.has(head)) serials.set(head, serialCount++);
    return `(${serials.get(head)} ${sort.parameters.map(identify)})`;
  };
  const key = declarations.get(group)!.text.join('') + group.flatMap(declaredSortsOf).map(identify);
  const earlier = declared.get(key)?.deref();
  if (earlier) return earlier;
  declared.set(key, new WeakRef(group));
  unused.register(group, key);
  return group;
}
