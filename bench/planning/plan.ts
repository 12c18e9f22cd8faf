/** An unknown. A Bool counts as 0 or 1 in a sum. */
export interface Unknown {
  readonly name: string;
  readonly sort: 'Bool' | 'Int' | 'Real';
  readonly upper: number;
}

/** Whole multiples of unknowns. */
export type Sum = readonly (readonly [factor: number, unknown: Unknown])[];

type Relation = '<=' | '>=' | '=';

export const total = (unknowns: readonly Unknown[]): Sum => unknowns.map((unknown) => [1, unknown]);
export const weighted = (factors: readonly number[], unknowns: readonly Unknown[]): Sum =>
  unknowns.map((unknown, k) => [factors[k], unknown]);

/**
 * An optimisation problem, written twice: in SMT-LIB as a programmer would, with Bools, `ite` and implications, and in
 * the LP format of MIP solvers, where an implication has the smallest big M that the bounds allow.
 */
export class Plan {
  private readonly unknowns: Unknown[] = [];
  private readonly commands: string[] = [];
  private readonly rows: string[] = [];
  private goal = '';

  bool(): Unknown {
    return this.declare('Bool', 1);
  }

  /** A number from 0 to `upper`. */
  number(sort: 'Int' | 'Real', upper = Infinity): Unknown {
    const unknown = this.declare(sort, upper);
    this.assert(`(<= 0 ${unknown.name}${upper < Infinity ? ` ${upper}` : ''})`);
    return unknown;
  }

  require(sum: Sum, relation: Relation, bound: number): void {
    this.assert(`(${relation} ${termOf(sum)} ${numeral(bound)})`);
    this.addRow(sum, relation, bound);
  }

  /** If `flag` has the value `truth`, the sum is at most the bound. */
  requireIf(flag: Unknown, truth: boolean, sum: Sum, bound: number): void {
    this.assert(`(=> ${truth ? flag.name : `(not ${flag.name})`} (<= ${termOf(sum)} ${numeral(bound)}))`);
    const room = sum.reduce((most, [factor, { upper }]) => most + (factor > 0 ? factor * upper : 0), -bound);
    this.addRow([...sum, [truth ? room : -room, flag]], '<=', truth ? bound + room : bound);
  }

  /** One of `holding` is true, or one of `failing` is false. */
  clause(holding: readonly Unknown[], failing: readonly Unknown[] = []): void {
    const literals = [...holding.map(({ name }) => name), ...failing.map(({ name }) => `(not ${name})`)];
    this.assert(literals.length === 1 ? literals[0] : `(or ${literals.join(' ')})`);
    this.addRow([...total(holding), ...failing.map((flag) => [-1, flag] as const)], '>=', 1 - failing.length);
  }

  atMostOne(flags: readonly Unknown[]): void {
    if (flags.length < 2) return;
    this.assert(`((_ at-most 1) ${flags.map(({ name }) => name).join(' ')})`);
    this.addRow(total(flags), '<=', 1);
  }

  optimize(direction: 'minimize' | 'maximize', sum: Sum): void {
    this.commands.push(`(${direction} ${termOf(sum)})`);
    this.goal = `${direction}\n cost: ${formOf(sum)}`;
  }

  /** Minimises a sum of Bools, as soft constraints that each of them is false. */
  avoid(sum: Sum): void {
    for (const [weight, { name }] of sum) this.commands.push(`(assert-soft (not ${name}) :weight ${weight} :id cost)`);
    this.goal = `minimize\n cost: ${formOf(sum)}`;
  }

  toSmtLib(): string {
    return `${this.commands.join('\n')}\n(check-sat)\n(get-objectives)\n`;
  }

  toLp(): string {
    const bounds = this.unknowns.map(({ name, upper }) => `0 <= ${name}${upper < Infinity ? ` <= ${upper}` : ''}`);
    const whole = this.unknowns.filter(({ sort }) => sort !== 'Real').map(({ name }) => name);
    return [this.goal, 'subject to', ...this.rows, 'bounds', ...bounds, 'general', ...whole, 'end\n'].join('\n');
  }

  private declare(sort: Unknown['sort'], upper: number): Unknown {
    const unknown = { name: `x${this.unknowns.length}`, sort, upper };
    this.unknowns.push(unknown);
    this.commands.push(`(declare-const ${unknown.name} ${sort})`);
    return unknown;
  }

  private assert(formula: string): void {
    this.commands.push(`(assert ${formula})`);
  }

  private addRow(sum: Sum, relation: Relation, bound: number): void {
    this.rows.push(` c${this.rows.length}: ${formOf(sum)} ${relation} ${bound}`);
  }
}

const numeral = (value: number): string => (value < 0 ? `(- ${-value})` : `${value}`);

function termOf(sum: Sum): string {
  const parts = sum.map(([factor, { name, sort }]) => {
    if (sort === 'Bool') return `(ite ${name} ${numeral(factor)} 0)`;
    return factor === 1 ? name : `(* ${numeral(factor)} ${name})`;
  });
  return parts.length === 1 ? parts[0] : `(+ ${parts.join(' ')})`;
}

function formOf(sum: Sum): string {
  return sum.map(([factor, { name }]) => `${factor < 0 ? '' : '+'}${factor} ${name}`).join('\n ');
}
