// Random formulas with products and divisions of unknowns, as logics for the random sessions.
import { FormulaMaker } from '../sessions/formulas.js';

/** Its formulas are small, as a few products already make a problem hard. */
class NonlinearMaker extends FormulaMaker {
  formula(depth) {
    return super.formula(Math.min(depth, 1 + this.random.below(2)));
  }

  clauses(count) {
    return super.clauses(Math.min(count, 6));
  }

  term(sort, depth) {
    const isNumber = sort === 'Int' || sort === 'Real';
    if (!isNumber || !this.oneIn(4)) return super.term(sort, Math.min(depth, 1));
    const factor = () => (this.oneIn(4) ? super.term(sort, Math.min(depth, 1)) : this.constant(sort));
    const square = (base) => `(* ${base} ${base})`;
    const makers = [
      () => `(* ${factor()} ${factor()})`,
      () => `(* ${this.several(2, 3, () => this.constant(sort))})`,
      () => square(factor()),
      () => `(+ ${square(this.constant(sort))} ${this.number(sort)})`,
    ];
    if (this.logic.divisions)
      makers.push(() => `(${sort === 'Int' ? this.pick(['div', 'mod']) : '/'} ${factor()} ${factor()})`);
    return this.pick(makers)();
  }
}

const logic = (numbers, more) => ({ numbers, linear: true, stepLimit: 2000, Maker: NonlinearMaker, ...more });

export const NONLINEAR_LOGICS = {
  nra: logic(['Real']),
  nraWithDivision: logic(['Real'], { divisions: true }),
  nia: logic(['Int'], { divisions: true }),
  boundedNia: logic(['Int'], { divisions: true, bounded: true }),
  nira: logic(['Int', 'Real']),
  ufnra: logic(['Real'], { functions: true }),
  aufnia: logic(['Int'], { functions: true, arrays: true, divisions: true }),
};

/**
 * Under push, Z3 no longer turns to its complete procedure for the reals by itself. On integers, older native builds
 * overrun their resource limit without end.
 */
export function forZ3(script) {
  if (!/Int|declare-fun/.test(script)) return script.replace('(check-sat)', '(check-sat-using qfnra-nlsat)');
  return process.env.Z3 ? `(set-option :timeout 100)${script}` : script;
}
