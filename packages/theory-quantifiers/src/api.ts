import { EXISTS, Interrupt, type Session, SortError, Unsupported, finish } from '@dpllt/core';
import {
  Bool,
  type BoolLike,
  Expr,
  type ExprsOf,
  type Func,
  type Operand,
  type Operation,
  type SortOf,
} from '@dpllt/api';
import {
  Tightness,
  apply,
  bind,
  binding,
  checkOptions,
  declareWithAxioms,
  describe,
  fit,
  fresh,
  transform,
} from '@dpllt/api';
import { type ArrayExpr, arraySort } from '@dpllt/theory-arrays/api';
import { eliminateFromTerm } from './elimination/eliminate.js';
import { linkInstantiation } from './general.js';
import { type Annotation, Label, PATTERN } from './language/annotations.js';
import { LAMBDA } from './language/lambda.js';
import { readable } from './language/readable.js';

linkInstantiation();

const EXISTENTIAL = binding('exists', EXISTS);
const UNIVERSAL = binding('forall', (args, { terms }) => terms.forall(args.slice(0, -1), args.at(-1)!));

export interface QuantifierOptions {
  /** Where to instantiate first: at each term that matches a pattern, or where all the terms of a list match. */
  readonly patterns?: readonly (Expr | readonly Expr[])[];
  /** What the statistics, and the reason for `unknown`, call the quantifier. */
  readonly name?: string;
}

/** The body holds whatever these constants are. */
export function forall(variables: Expr | readonly Expr[], body: BoolLike, options: QuantifierOptions = {}): Bool {
  return quantified(UNIVERSAL, variables, body, options);
}

/** The body holds for some values of these constants. */
export function exists(variables: Expr | readonly Expr[], body: BoolLike, options: QuantifierOptions = {}): Bool {
  return quantified(EXISTENTIAL, variables, body, options);
}

function quantified(
  quantifier: Operation,
  variables: Expr | readonly Expr[],
  body: BoolLike,
  options: QuantifierOptions,
): Bool {
  checkOptions(quantifier.name, options, ['patterns', 'name']);
  const { patterns = [], name } = options;
  if (!Array.isArray(patterns)) throw new TypeError(`patterns must be a list, not ${describe(patterns)}`);
  if (name !== undefined && (typeof name !== 'string' || /[|\\]/.test(name))) {
    throw new TypeError(`name must be a string without | or \\, not ${describe(name)}`);
  }
  const plain = fit<Bool>(quantifier.name, body, Bool);
  let hinted = name === undefined ? plain : annotate(new Label(name), plain, []);
  for (const pattern of patterns) hinted = annotate(PATTERN, hinted, termsOf(pattern));
  const args = bind(quantifier.name, [variables].flat(), hinted);
  return args.length === 1 ? plain : apply(quantifier, args, Bool);
}

function termsOf(pattern: Expr | readonly Expr[]): Expr[] {
  const terms = [pattern].flat();
  if (terms.length > 0 && terms.every((term) => term instanceof Expr && term.children.length > 0)) return terms;
  throw new SortError(`a pattern is an application, such as f(x), or a list of them, not ${describe(pattern)}`);
}

function annotate(meaning: Annotation, body: Bool, hints: readonly Expr[]): Bool {
  const { BINDER } = Tightness;
  return apply(
    { name: meaning.name, meaning, display: ([shown]) => [[[shown, BINDER]], BINDER] },
    [body, ...hints],
    Bool,
  );
}

/** The array that holds, at each index, what `element` is when the constant `index` has that value. */
export function lambda<I extends Expr, E extends Expr>(index: I, element: E): ArrayExpr<I, E> {
  if (!(element instanceof Expr)) throw new SortError(`lambda expects an expression, not ${describe(element)}`);
  const args = bind('lambda', [index], element);
  return apply(binding('lambda', LAMBDA), args, arraySort(index.sort, element.sort).core);
}

/**
 * A function that equals its body for all arguments. The body is built when a solver first meets the function, so it may
 * call the function itself, and others that are defined later.
 */
export function recursiveFunction<const Domain extends readonly SortOf[], E extends Expr>(
  name: string,
  domain: Domain,
  range: SortOf<E>,
  body: (...parameters: ExprsOf<Domain>) => NoInfer<Operand<E>>,
): Func<ExprsOf<Domain>, E> {
  if (typeof body !== 'function') throw new TypeError(`the body of ${name} must be a function, not ${describe(body)}`);
  const equation = (): Bool => {
    const parameters = domain.map((sort) => fresh(sort, 'x')) as ExprsOf<Domain>;
    const call = (func as unknown as (...args: Expr[]) => Expr)(...parameters);
    const holds = apply<Bool>('=', [call, fit(name, body(...parameters), range)], Bool);
    return parameters.length === 0 ? holds : forall(parameters, holds, { patterns: [call] });
  };
  let axioms: Bool[] | undefined;
  const func = declareWithAxioms(name, domain, range, () => (axioms ??= [equation()]));
  return func;
}

/** `eliminateQuantifiers`, with the sessions that decide its subproblems. */
export function eliminateWith(
  createSession: () => Session,
  formula: BoolLike,
  options: { readonly timeoutMs?: number },
): Bool {
  checkOptions('eliminateQuantifiers', options, ['timeoutMs']);
  const session = createSession();
  const { terms } = session;
  try {
    return transform(fit('eliminateQuantifiers', formula, Bool), session, (term) =>
      readable(finish(eliminateFromTerm(term, terms, createSession, options)), terms),
    ) as Bool;
  } catch (error) {
    throw error instanceof Interrupt ? new Unsupported(`the elimination was stopped: ${error.message}`) : error;
  }
}
