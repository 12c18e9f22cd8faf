import { type Model, type Term, type TermStore, Undetermined, type Value, printTerm } from '@dpllt/core';
import { ArrayValue } from '@dpllt/theory-arrays';
import { binding } from '../language/binders.js';
import { LAMBDA } from '../language/lambda.js';
import { Inliner } from './inline.js';
import type { Oracle } from './oracle.js';

const MAX_EXCEPTIONS = 24;

/** Finds values at which a formula may be true in a model. */
interface Solver {
  solve(unknowns: readonly Term[], formula: Term): Value[] | 'none' | undefined;
}

/** An array that is not known to be almost constant. It can be read and printed, but not compared. */
class LambdaValue extends ArrayValue {
  constructor(
    private readonly lambda: Term,
    private readonly model: Model,
    private readonly terms: TermStore,
  ) {
    super(lambda.sort, lambda.sort.parameters[1].defaultValue());
  }

  override get hasTable(): boolean {
    return false;
  }

  override get otherwise(): never {
    throw new Undetermined(`the array ${this.lambda} has no finite table`);
  }

  override get entries(): never {
    return this.otherwise;
  }

  override get text(): never {
    return this.otherwise;
  }

  override get(index: Value): Value {
    const { lambda, terms } = this;
    const [variable, body] = lambda.args;
    return this.model.evaluate(binding([variable], [terms.value(index, variable.sort)], terms)(body));
  }

  override with(index: Value, element: Value): ArrayValue {
    const { lambda, terms } = this;
    const [variable, body] = lambda.args;
    const isThere = terms.eq(variable, terms.value(index, variable.sort));
    const written = terms.ite(isThere, terms.value(element, body.sort), body);
    return new LambdaValue(terms.apply(LAMBDA, [variable, written]), this.model, terms);
  }

  override toString(): string {
    return printTerm(new Inliner(this.model, this.terms).inline(this.lambda, []), Infinity);
  }
}

/** The lambda as one element and its exceptions, if those are few. The element is tried at two indices. */
export function valueOfLambda(lambda: Term, model: Model, solver: Solver, oracle: Oracle): ArrayValue {
  const { terms } = oracle;
  const lazy = new LambdaValue(lambda, model, terms);
  const index = oracle.unknownFor(lambda.args[0]);
  const element = binding([lambda.args[0]], [index], terms)(lambda.args[1]);
  let sample = index.sort.defaultValue();
  for (let tries = 0; tries < 2; tries++) {
    const otherwise = lazy.get(sample);
    let array = new ArrayValue(lambda.sort, otherwise);
    const conditions = [terms.not(terms.eq(element, terms.value(otherwise, element.sort)))];
    while (conditions.length <= MAX_EXCEPTIONS) {
      const found = solver.solve([index], terms.and([...conditions]));
      if (found === 'none') return array;
      if (!found) return lazy;
      [sample] = found;
      array = array.with(sample, lazy.get(sample));
      conditions.push(terms.not(terms.eq(index, terms.value(sample, index.sort))));
    }
  }
  return lazy;
}
