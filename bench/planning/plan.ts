/** An unknown. A Bool counts as 0 or 1 in a sum. */
export interface Unknown {
  readonly name: string;
  readonly sort: 'Bool' | 'Int' | 'Real';
  readonly upper: number;
}

/** Whole multiples of unknowns. */
export type Sum = readonly (readonly [factor: number, unknown: Unknown])[];

type Relation = '<=' | '>=' | '=';

/** How choices are written: as Bools in `ite`s, as integers from 0 to 1, or with pseudo-Boolean operators and soft constraints. */
export const SPELLINGS = ['ites', 'integers', 'operators'] as const;

const PSEUDO_BOOLEAN: Record<Relation, string> = { '<=': 'pble', '>=': 'pbge', '=': 'pbeq' };

export const total = (unknowns: readonly Unknown[]): Sum => unknowns.map((unknown) => [1, unknown]);
export const weighted = (factors: readonly number[], unknowns: readonly Unknown[]): Sum =>
  unknowns.map((unknown, k) => [factors[k], unknown]);

/**
 * An optimisation problem, written twice: in SMT-LIB as a programmer would, with implications, and in
 * the LP format of MIP solvers, where an implication has the smallest big M that the bounds allow.
 */
export class Plan {
  private readonly unknowns: Unknown[] = [];
  private readonly commands: string[] = [];
  private readonly rows: string[] = [];
  private goal = '';

  constructor(private readonly spelling: (typeof SPELLINGS)[number]) {}

  bool(): Unknown {
    return this.spelling === 'integers' ? this.number('Int', 1) : this.declare('Bool', 1);
  }

  /** A number from 0 to `upper`. */
  number(sort: 'Int' | 'Real', upper = Infinity): Unknown {
    const unknown = this.declare(sort, upper);
    this.assert(`(<= 0 ${unknown.name}${upper < Infinity ? ` ${upper}` : ''})`);
    return unknown;
  }

  require(sum: Sum, relation: Relation, bound: number): void {
    if (this.takesOperator(sum) && bound >= 0) {
      const [weights, names] = [sum.map(([factor]) => factor), sum.map(([, { name }]) => name)];
      this.assert(`((_ ${PSEUDO_BOOLEAN[relation]} ${bound} ${weights.join(' ')}) ${names.join(' ')})`);
    } else {
      this.assert(`(${relation} ${termOf(sum)} ${numeral(bound)})`);
    }
    this.addRow(sum, relation, bound);
  }

  /** If `flag` has the value `truth`, the sum is at most the bound. */
  requireIf(flag: Unknown, truth: boolean, sum: Sum, bound: number): void {
    this.assert(`(=> ${literalOf(flag, truth)} (<= ${termOf(sum)} ${numeral(bound)}))`);
    const room = sum.reduce((most, [factor, { upper }]) => most + (factor > 0 ? factor * upper : 0), -bound);
    this.addRow([...sum, [truth ? room : -room, flag]], '<=', truth ? bound + room : bound);
  }

  /** One of `holding` is true, or one of `failing` is false. */
  clause(holding: readonly Unknown[], failing: readonly Unknown[] = []): void {
    const sum: Sum = [...total(holding), ...failing.map((flag) => [-1, flag] as const)];
    if (this.spelling === 'integers') return this.require(sum, '>=', 1 - failing.length);
    const literals = sum.map(([factor, flag]) => literalOf(flag, factor > 0));
    this.assert(literals.length === 1 ? literals[0] : `(or ${literals.join(' ')})`);
    this.addRow(sum, '>=', 1 - failing.length);
  }

  optimize(direction: 'minimize' | 'maximize', sum: Sum): void {
    const softly = ([weight, { name }]: Sum[number]): string =>
      `(assert-soft (not ${name}) :weight ${weight} :id cost)`;
    if (direction === 'minimize' && this.takesOperator(sum)) this.commands.push(...sum.map(softly));
    else this.commands.push(`(${direction} ${termOf(sum)})`);
    this.goal = `${direction}\n cost: ${formOf(sum)}`;
  }

  toSmtLib(): string {
    return `${this.commands.join('\n')}\n(check-sat)\n(get-objectives)\n`;
  }

  toLp(): string {
    const bounds = this.unknowns.map(({ name, upper }) => `0 <= ${name}${upper < Infinity ? ` <= ${upper}` : ''}`);
    const whole = this.unknowns.filter(({ sort }) => sort !== 'Real').map(({ name }) => name);
    return [this.goal, 'subject to', ...this.rows, 'bounds', ...bounds, 'general', ...whole, 'end\n'].join('\n');
  }

  private takesOperator(sum: Sum): boolean {
    return this.spelling === 'operators' && sum.every(([factor, { sort }]) => factor >= 0 && sort === 'Bool');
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

function literalOf({ name, sort }: Unknown, truth: boolean): string {
  if (sort !== 'Bool') return `(= ${name} ${Number(truth)})`;
  return truth ? name : `(not ${name})`;
}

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
