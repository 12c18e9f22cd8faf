import { type Limits, Rational, SortError, type Task, type Term, quoteSymbol } from '@dpllt/core';
import type { Extension, Interpreter, Lexer, ScriptOutcome } from '@dpllt/smtlib';
import { INT, REAL, isNumeric, numberOf } from '@dpllt/theory-arith';
import { type Goal, type Optimum, optimize, worthOf } from './optimize.js';
import type { SoftConstraint } from './soft.js';

/** A goal, and how get-objectives names it: by its term as it was written, or by the id of its soft constraints. */
type Objective = Goal & { readonly text: string };

/**
 * minimize, maximize, assert-soft and get-objectives, as Z3 spells them. Objectives count in the order of their
 * commands.
 */
export function optimizationExtension(): Extension {
  const objectives: Objective[] = [];
  const groups = new Map<string, SoftConstraint[]>();
  let last: Exclude<Optimum<unknown>, { status: 'unsat' }> | undefined;

  const add = (script: Interpreter, objective: Objective): void => {
    objectives.push(objective);
    script.whenPopped(() => objectives.pop());
    script.version++;
  };

  const addNumeric = (kind: 'minimize' | 'maximize') => (input: Lexer, script: Interpreter) =>
    script.constrain(input, () => {
      const { start } = input;
      const term = script.readTerm(input);
      const text = input.echo(start);
      input.end();
      if (!isNumeric(term.sort)) throw new SortError(`${kind} takes an Int or a Real, not ${term.sort}`);
      add(script, { kind, term: script.session.vet(term), text });
    });

  const addSoft = (input: Lexer, script: Interpreter): void =>
    script.constrain(input, () => {
      const formula = script.session.vet(script.readFormula(input));
      const { weight, id } = readSoftAttributes(input, script);
      const constraints = groups.get(id) ?? [];
      if (!groups.has(id)) {
        groups.set(id, constraints);
        script.whenPopped(() => groups.delete(id));
        add(script, { kind: 'soft', constraints, text: id });
      }
      constraints.push({ formula, weight });
      script.whenPopped(() => constraints.pop());
      script.version++;
    });

  function* check(script: Interpreter, assumptions: readonly Term[], limits: Limits): Task<ScriptOutcome> {
    last = undefined;
    const optimum = yield* optimize(script.session, objectives, assumptions, limits);
    if (optimum.status === 'unsat') return optimum;
    last = optimum;
    return optimum.status === 'unknown' ? optimum : { status: 'sat', model: optimum.model };
  }

  const report = (input: Lexer, script: Interpreter): string => {
    input.end();
    if (objectives.length === 0 || !script.answer || !last?.model || script.refusal)
      script.outcome(input, 'sat', 'optimum');
    if (objectives.length > 0 && !last) throw input.error('the last check-sat did not optimise', input.command.start);
    const lines = objectives.map((objective, position) => {
      return ` (${objective.text} ${printWorth(objective, position, last!)})\n`;
    });
    return `(objectives\n${lines.join('')})`;
  };

  return {
    commands: {
      minimize: addNumeric('minimize'),
      maximize: addNumeric('maximize'),
      'assert-soft': addSoft,
      'get-objectives': report,
    },
    check: (script, assumptions, limits) => (objectives.length > 0 ? check(script, assumptions, limits) : undefined),
  };
}

function readSoftAttributes(input: Lexer, script: Interpreter): { weight: Rational; id: string } {
  let weight: Rational | undefined = Rational.ONE;
  let id = '';
  while (!input.is(')')) {
    const { start } = input;
    const keyword = input.keyword();
    if (keyword === ':id') id = quoteSymbol(input.symbol('the name of a group').text);
    else if (keyword === ':weight' || keyword === ':dweight') weight = numberOf(script.readTerm(input));
    else throw input.error(`assert-soft takes :weight and :id, not ${keyword}`, start);
    if (!weight || weight.sign() < 0) throw input.error('a weight must be a number, 0 or more', start);
  }
  input.end();
  return { weight, id };
}

/**
 * A number if the objective is at its optimum; else `oo`, a bound with `epsilon`, or the interval that holds the
 * optimum.
 */
function printWorth(goal: Goal, position: number, optimum: Exclude<Optimum<unknown>, { status: 'unsat' }>): string {
  const format = (value: Rational): string => (value.isInteger() ? INT : REAL).format(value);
  const worth = format(worthOf(goal, optimum.model!));
  if (position < optimum.reached) return worth;
  const isUp = goal.kind === 'maximize';
  const infinity = isUp ? 'oo' : '(* (- 1) oo)';
  if (position === optimum.reached && optimum.status === 'unbounded') return infinity;
  if (position === optimum.reached && optimum.status === 'not-attained') {
    return `(+ ${REAL.format(optimum.bound)} ${isUp ? '(* (- 1.0) epsilon)' : 'epsilon'})`;
  }
  if (position > optimum.reached) return '(interval (* (- 1) oo) oo)';
  return isUp ? `(interval ${worth} oo)` : `(interval ${goal.kind === 'soft' ? 0 : infinity} ${worth})`;
}
