import { type Limits, Rational, Series, SortError, type Task, type Term, quoteSymbol } from '@dpllt/core';
import type { Extension, Interpreter, Lexer, ScriptOutcome } from '@dpllt/smtlib';
import { numberOf } from '@dpllt/theory-arith';
import { optimizeEach } from './box.js';
import { type Goal, canOptimize } from './criterion.js';
import { type Optimiser, type Optimum, type Request, WITHIN_GAP, optimize } from './optimize.js';
import { ParetoFront } from './pareto.js';
import type { Standing } from './progress.js';
import { printWorth } from './report.js';
import type { SoftConstraint } from './soft.js';

/** A goal, and how get-objectives names it: by its term as it was written, or by the id of its soft constraints. */
type Objective = Goal & { readonly text: string };

type Outcome = Optimum<Extract<ScriptOutcome, { status: 'unsat' }>['labels'][number]>;

const OPTIONS: Extension['options'] = {
  'opt.priority': { first: 'lex', expected: 'lex, box or pareto', accepts: (text) => /^(lex|box|pareto)$/.test(text) },
  'opt.gap': { first: '0', expected: 'a decimal such as 0.01', accepts: (text) => /^\d+(\.\d+)?$/.test(text) },
};

/** The commands of optimisation, as Z3 spells them. `onStanding` is told undefined when a check ends. */
export function optimizationExtension(
  onStanding?: (standing: Standing | undefined) => void,
  method: Optimiser = optimize,
): Extension {
  const optimiser = new ScriptOptimiser(method, onStanding);
  return {
    options: OPTIONS,
    commands: {
      minimize: (input, script) => script.constrain(input, () => optimiser.addTerm('minimize', input, script)),
      maximize: (input, script) => script.constrain(input, () => optimiser.addTerm('maximize', input, script)),
      'assert-soft': (input, script) => script.constrain(input, () => optimiser.addSoft(input, script)),
      'set-initial-value': (input, script) => optimiser.addHint(input, script),
      'get-objectives': (input, script) => optimiser.report(input, script),
    },
    check: (script, assumptions, limits) =>
      optimiser.objectives.length > 0 ? optimiser.check(script, assumptions, limits) : undefined,
  };
}

/** Checks that follow each other with nothing changed between them. They go through a Pareto front, or a box. */
interface Sequence {
  readonly version: number;
  readonly priority: unknown;
  readonly assumptions: readonly Term[];
  readonly front: ParetoFront;
  count: number;
}

class ScriptOptimiser {
  readonly objectives: Objective[] = [];
  private readonly groups = new Map<string, SoftConstraint[]>();
  private readonly hints: [subject: Term, value: Term][] = [];
  private sequence: Sequence | undefined;
  /** The last check's answer for each objective, with the objective's position in that answer. */
  private last: { optimum: Outcome; position: number }[] = [];

  constructor(
    private readonly method: Optimiser,
    private readonly onStanding?: (standing: Standing | undefined) => void,
  ) {}

  addTerm(kind: 'minimize' | 'maximize', input: Lexer, script: Interpreter): void {
    const { start } = input;
    const term = script.readTerm(input);
    const text = input.echo(start);
    input.end();
    if (!canOptimize(term, script.session)) {
      throw new SortError(`${kind} takes an Int or a Real, or a term that its theory orders, not ${term.sort}`);
    }
    append(this.objectives, { kind, term: script.session.vet(term), text }, script);
    script.version++;
  }

  addSoft(input: Lexer, script: Interpreter): void {
    const formula = script.session.vet(script.readFormula(input));
    const { weight, id } = readSoftAttributes(input, script);
    const constraints = this.groups.get(id) ?? [];
    if (!this.groups.has(id)) {
      this.groups.set(id, constraints);
      script.whenPopped(() => this.groups.delete(id));
      append(this.objectives, { kind: 'soft', constraints, text: id }, script);
    }
    append(constraints, { formula, weight }, script);
    script.version++;
  }

  addHint(input: Lexer, script: Interpreter): void {
    const subject = script.session.vet(script.readTerm(input));
    const value = script.session.vet(script.readTerm(input, subject.sort));
    input.end();
    append(this.hints, [subject, value], script);
  }

  *check(script: Interpreter, assumptions: readonly Term[], limits: Limits): Task<ScriptOutcome> {
    this.last = [];
    try {
      const optimum = yield* this.optimize(script, assumptions, limits);
      if (optimum.status === 'unsat') return optimum;
      if (optimum.status === 'unknown' && optimum.reason !== WITHIN_GAP) return optimum;
      return { status: 'sat', model: optimum.model! };
    } finally {
      this.onStanding?.(undefined);
    }
  }

  report(input: Lexer, script: Interpreter): string {
    const { objectives, last } = this;
    input.end();
    if (!script.answer || (script.refusal && script.answer.outcome.status !== 'unsat')) {
      script.outcome(input, 'sat', 'optimum');
    }
    if (last.length < objectives.length) throw input.error('the last check-sat did not optimise', input.command.start);
    const lines = objectives.map(
      (goal, k) => ` (${goal.text} ${printWorth(goal, last[k].position, last[k].optimum)})\n`,
    );
    return `(objectives\n${lines.join('')})`;
  }

  /** Fills `last`, and returns the answer whose model the script gets. */
  private *optimize(script: Interpreter, assumptions: readonly Term[], limits: Limits): Task<Outcome> {
    const { objectives, onStanding } = this;
    const { session, terms } = script;
    const series = new Series(session, limits);
    const sequence = this.sequenceFor(script, assumptions);
    const latest = new Map(this.hints.map(([subject, value]) => [session.vet(subject), session.vet(value)]));
    const hints = Array.from(latest, ([subject, value]) => terms.eq(subject, value));
    const gap = Rational.from(script.option('opt.gap') as string);
    const request: Request = { assumptions, hints, gap, onStanding };
    if (sequence.priority === 'box') {
      const optima = yield* optimizeEach(
        series,
        [],
        objectives,
        (objective) => ({
          ...request,
          onStanding: onStanding && ((standing) => onStanding({ ...standing, objective })),
        }),
        this.method,
      );
      this.last = optima.map((optimum) => ({ optimum, position: 0 }));
      const shown = optima[sequence.count++ % optima.length];
      return optima.find((optimum) => optimum.status === 'unknown' && optimum.reason !== WITHIN_GAP) ?? shown;
    }
    const isPareto = sequence.priority === 'pareto' && objectives.length > 1;
    const optimum = yield* isPareto
      ? sequence.front.next(series, { assumptions, hints, onStanding })
      : this.method(series, objectives, request);
    if (optimum.status === 'unsat') this.sequence = undefined;
    this.last = objectives.map((_, position) => ({ optimum, position }));
    return optimum;
  }

  private sequenceFor(script: Interpreter, assumptions: readonly Term[]): Sequence {
    const { sequence: old } = this;
    const { version } = script;
    const priority = script.option('opt.priority');
    const goesOn =
      old?.version === version &&
      old.priority === priority &&
      old.assumptions.length === assumptions.length &&
      old.assumptions.every((formula, k) => script.session.vet(formula) === script.session.vet(assumptions[k]));
    if (goesOn) return old;
    return (this.sequence = { version, priority, assumptions, front: new ParetoFront([], this.objectives), count: 0 });
  }
}

function append<T>(list: T[], item: T, script: Interpreter): void {
  list.push(item);
  script.whenPopped(() => list.pop());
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
    if (!weight) throw input.error('a weight must be a number', start);
  }
  input.end();
  return { weight, id };
}
