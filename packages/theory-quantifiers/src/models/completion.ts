import {
  BOOL,
  Model,
  type Operator,
  type Sort,
  type TableRow,
  type Term,
  type TermStore,
  type Value,
  argumentsKey,
  isConnective,
  isUnknown,
  subterms,
  valueKey,
} from '@dpllt/core';
import { type ArrayValue, SELECT, isArraySort } from '@dpllt/theory-arrays';
import { Skolem, binding } from '../language/binders.js';
import type { Axiom } from '../matching/axiom.js';
import { type Assignment, append } from '../matching/classes.js';
import type { Definition } from '../rules/definitions.js';
import { refillArrays } from './arrays.js';
import { attempt } from './checker.js';
import { CallGraph } from './macros.js';
import { parametersFor, projection } from './projection.js';
import { differWithin } from './universes.js';

/** What a total model is made from. */
export interface Sketch {
  readonly assignment: Assignment;
  /** The axioms that it is meant to satisfy, and those of them that it takes as definitions. */
  readonly axioms: readonly Axiom[];
  readonly macros: ReadonlyMap<Axiom, Definition>;
  readonly finiteSorts: ReadonlySet<Sort>;
  /** The value that the search gives a binder. */
  readonly decide: NonNullable<Model['decide']>;
  /** Counts the tries. They differ in how they guess. */
  readonly round: number;
}

/** A total model in which the relevant formulas are as the search has them, and which may satisfy the axioms. */
export function complete(sketch: Sketch, terms: TermStore): Model {
  const { assignment, axioms, round } = sketch;
  const { relevant, valueOf } = assignment;
  if (axioms.some(({ body, shapes }) => [...body].some((term) => term.operator === SELECT && !shapes.isGround(term)))) {
    const arrays = refillArrays(assignment, round % 4 !== 3);
    const model = modelOf(sketch, arrays, terms);
    const atoms = relevant.filter((term) => term.sort === BOOL && !isConnective(term));
    if (attempt(() => atoms.every((atom) => model.evaluate(atom) === valueOf(atom)))) return model;
  }
  return modelOf(sketch, new Map(), terms);
}

function modelOf(sketch: Sketch, refilled: ReadonlyMap<Term, Value>, terms: TermStore): Model {
  const valueOf = (term: Term): Value => refilled.get(term) ?? sketch.assignment.valueOf(term);
  const model = new Model();
  model.decide = sketch.decide;
  const tables = new Map<Operator, Map<unknown, TableRow>>();
  for (const term of sketch.assignment.relevant) {
    const { operator } = term;
    if (!operator.isUninterpreted && !operator.spec.isPartial) continue;
    const args = term.args.map(valueOf);
    if (!tables.has(operator)) tables.set(operator, new Map());
    tables.get(operator)!.set(argumentsKey(args), { args, value: valueOf(term) });
  }
  model.universes = universesOf(sketch, valueOf);
  const rowsOf = (operator: Operator): TableRow[] => [...(tables.get(operator)?.values() ?? [])];
  const absorbed = defineFunctions(model, sketch, rowsOf, terms);
  for (const operator of tables.keys()) {
    if (!absorbed.has(operator)) for (const { args, value } of rowsOf(operator)) model.set(operator, args, value);
  }
  return model;
}

/** A body is printed with its model, so it must not mention the constants that the solver has made. */
export function closeBodies(model: Model, functions: readonly Operator[], terms: TermStore): void {
  const isMade = (term: Term): boolean =>
    isUnknown(term) && (term.operator instanceof Skolem || term.operator.spec.isFresh === true);
  for (const operator of new Set(functions)) {
    const { parameters, body } = model.bodyOf(operator) ?? {};
    if (!parameters || !body) continue;
    const made = [...subterms([body])].filter(isMade);
    const values = made.map((constant) => terms.value(model.evaluate(constant), constant.sort));
    model.defineFunction(operator, { parameters, body: binding(made, values, terms)(body) });
  }
}

function universesOf({ assignment, axioms, finiteSorts }: Sketch, valueOf: (term: Term) => Value): Map<Sort, Value[]> {
  const { relevant } = assignment;
  const named = [...relevant, ...axioms.flatMap(({ body }) => [...body].filter(({ value }) => value !== undefined))];
  const universes = new Map<Sort, Value[]>();
  for (const sort of finiteSorts) {
    const values = [sort.defaultValue(), ...named.filter((term) => term.sort === sort).map(valueOf)];
    const members = [...new Map(values.map((value) => [valueKey(value), value])).values()];
    const arrays = relevant.filter((term) => isArraySort(term.sort) && term.sort.parameters[0] === sort);
    if (differWithin(arrays.map(valueOf) as ArrayValue[], members)) universes.set(sort, members);
  }
  return universes;
}

/** Gives a body to each function that an axiom applies to a variable. Returns those whose bodies hold their rows. */
function defineFunctions(
  model: Model,
  { axioms, macros, round }: Sketch,
  rowsOf: (operator: Operator) => TableRow[],
  terms: TermStore,
): Set<Operator> {
  const calls = new CallGraph();
  for (const definition of macros.values()) {
    model.defineFunction(definition.operator, definition);
    calls.add(definition.operator, [definition.body]);
  }
  const applications = new Map<Operator, Term>();
  const hints = new Map<Operator, Definition[]>();
  for (const axiom of axioms) {
    for (const term of axiom.body)
      if (term.operator.isUninterpreted && term.args.length > 0 && !axiom.shapes.isGround(term))
        applications.set(term.operator, term);
    if (!macros.has(axiom)) for (const definition of axiom.definitions) append(hints, definition.operator, definition);
  }
  const absorbed = new Set<Operator>();
  for (const [operator, { args, sort }] of applications) {
    if (model.bodyOf(operator)) continue;
    const rows = rowsOf(operator);
    const parameters = parametersFor(
      args.map((arg) => arg.sort),
      terms,
    );
    const isFinite = args.every((arg) => arg.sort === BOOL || model.universes.has(arg.sort));
    const isTable = isFinite || round % 4 === 2;
    const otherwise = (isFinite || round % 8 === 6 ? commonestOf(rows) : undefined) ?? sort.defaultValue();
    const projected = isTable ? terms.value(otherwise, sort) : projection(rows, parameters, sort, terms);
    let body = projected;
    const offered = round % 2 === 1 && !isFinite ? (hints.get(operator) ?? []) : [];
    for (const hint of round % 4 === 1 ? offered : offered.toReversed()) {
      if (calls.reachedFrom([hint.guard, hint.body]).has(operator)) continue;
      calls.add(operator, [hint.guard, hint.body]);
      const renamed = binding(hint.parameters, parameters, terms);
      body = hint.guard === terms.true ? renamed(hint.body) : terms.ite(renamed(hint.guard), renamed(hint.body), body);
    }
    if (body === projected && !isTable) absorbed.add(operator);
    model.defineFunction(operator, { parameters, body });
  }
  return absorbed;
}

function commonestOf(rows: readonly TableRow[]): Value | undefined {
  const groups = new Map<unknown, Value[]>();
  for (const { value } of rows) append(groups, valueKey(value), value);
  return [...groups.values()].sort((a, b) => b.length - a.length).at(0)?.[0];
}
