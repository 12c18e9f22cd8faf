import { EXISTS, Interrupt, type Session, Unsupported, finish } from '@dpllt/core';
import { Bool, type BoolLike, type Expr, type Operation } from '@dpllt/api';
import { apply, bind, binding, checkOptions, fit, transform } from '@dpllt/api';
import { eliminateFromTerm } from './elimination/eliminate.js';
import { readable } from './language/readable.js';

const EXISTENTIAL = binding('exists', EXISTS);
const UNIVERSAL = binding('forall', (args, { terms }) => terms.forall(args.slice(0, -1), args.at(-1)!));

/** The body holds whatever these constants are. */
export function forall(variables: Expr | readonly Expr[], body: BoolLike): Bool {
  return quantified(UNIVERSAL, variables, body);
}

/** The body holds for some values of these constants. */
export function exists(variables: Expr | readonly Expr[], body: BoolLike): Bool {
  return quantified(EXISTENTIAL, variables, body);
}

function quantified(quantifier: Operation, variables: Expr | readonly Expr[], body: BoolLike): Bool {
  const args = bind(quantifier.name, [variables].flat(), fit(quantifier.name, body, Bool));
  return args.length === 1 ? (args[0] as Bool) : apply(quantifier, args, Bool);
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
