/** Tasks of length 1 that may not overlap, within a horizon. It takes a search that grows with the factorial. */
export function crowded(tasks: number, horizon: number, sort = 'Real'): string {
  const names = Array.from({ length: tasks }, (_, i) => `t${i}`);
  const lines = names.flatMap((name, i) => [
    `(declare-const ${name} ${sort})`,
    `(assert (and (>= ${name} 0) (<= ${name} ${horizon - 1})))`,
    ...names.slice(0, i).map((other) => `(assert (or (>= (- ${name} ${other}) 1) (>= (- ${other} ${name}) 1)))`),
  ]);
  return `${lines.join('\n')}\n`;
}

/** Random clauses of three literals, near the threshold. */
export function randomClauses(variables: number, seed: number): number[][] {
  let state = seed + 1;
  const below = (bound: number): number => (state = (state * 48271) % 2147483647) % bound;
  const literal = (): number => (below(variables) + 1) * (below(2) ? 1 : -1);
  return Array.from({ length: Math.round(4.26 * variables) }, () => [literal(), literal(), literal()]);
}

export function scriptOf(clauses: readonly number[][]): string {
  const spell = (literal: number): string => (literal > 0 ? `p${literal}` : `(not p${-literal})`);
  const declarations = [...new Set(clauses.flat().map(Math.abs))].map(
    (variable) => `(declare-const p${variable} Bool)\n`,
  );
  return declarations.concat(clauses.map((clause) => `(assert (or ${clause.map(spell).join(' ')}))\n`)).join('');
}
