import { ClauseSimplifier, Random } from '../src/index.js';

export { Random };

export function randomClause(random, variables, size) {
  return Array.from({ length: size }, () => random.below(2 * variables));
}

export function randomClauses(random, variables, count, minSize = 1, maxSize = 4) {
  return Array.from({ length: count }, () =>
    randomClause(random, variables, random.below(12) === 0 ? minSize : maxSize - random.below(2)),
  );
}

export function bruteForce(variables, clauses) {
  for (let bits = 0; bits < 2 ** variables; bits++) {
    if (clauses.every((clause) => clause.some((literal) => ((bits >> (literal >> 1)) & 1) !== (literal & 1)))) {
      return true;
    }
  }
  return false;
}

/** A naive proof checker that doubles as an observer. It honours deletions, and throws at the first bad step. */
export class RupChecker {
  clauses = new Map();
  refuted = false;

  add(literals) {
    const clause = [...new Set(literals)].sort();
    const entry = this.clauses.get(clause.join()) ?? { clause, copies: 0 };
    entry.copies++;
    this.clauses.set(clause.join(), entry);
  }

  learned(clause) {
    if (!this.implies(clause)) throw new Error(`[${clause}] does not follow by unit propagation`);
    this.add(clause);
    this.refuted ||= clause.length === 0;
  }

  deleted(clause) {
    const key = [...clause].sort().join();
    if (!this.clauses.has(key)) throw new Error(`[${clause}] was deleted but never added`);
    if (--this.clauses.get(key).copies === 0) this.clauses.delete(key);
  }

  implies(clause) {
    const isFalse = [];
    for (const literal of clause) isFalse[literal] = true;
    if (clause.some((literal) => isFalse[literal ^ 1])) return true;
    for (let changed = true; changed;) {
      changed = false;
      for (const entry of this.clauses.values()) {
        let open = 0;
        let unit = 0;
        for (const literal of entry.clause) {
          if (isFalse[literal]) continue;
          unit = literal;
          if (++open > 1) break;
        }
        if (open === 0) return true;
        if (open === 1 && !isFalse[unit ^ 1]) changed = isFalse[unit ^ 1] = true;
      }
    }
    return false;
  }
}

export function randomOptions(random) {
  return {
    seed: random.below(3),
    restarts: ['moving-average', 'alternating', 'luby', 'geometric'][random.below(4)],
    restartInterval: 1 + random.below(5),
    randomDecisions: random.below(2) * 0.2,
    initialPhase: random.below(2) === 0,
    targetPhases: random.below(2) === 0,
    reduceInterval: 1 + random.below(10),
    goalThreshold: random.below(3),
    leastCases: 2 + random.below(4),
    driverClauseSize: random.below(4),
    simplifier: random.below(2) === 0 ? ClauseSimplifier : undefined,
    preprocessInterval: 1 + random.below(2),
  };
}

/** Random gates over a few inputs, with random constraints on top: food for elimination. */
export function randomCircuit(random, inputs, gates, constraints) {
  const clauses = [];
  for (let gate = inputs; gate < inputs + gates; gate++) {
    const output = 2 * gate + random.below(2);
    const operands = randomClause(random, gate, 1 + random.below(3));
    clauses.push([output, ...operands.map((operand) => operand ^ 1)]);
    for (const operand of operands) clauses.push([output ^ 1, operand]);
  }
  for (let i = 0; i < constraints; i++) clauses.push(randomClause(random, inputs + gates, 3));
  return clauses;
}

/** In DIMACS literals: one pigeon too many for the holes. */
export function pigeonhole(holes) {
  const pigeons = Array.from({ length: holes + 1 }, (_, pigeon) =>
    Array.from({ length: holes }, (_, hole) => pigeon * holes + hole + 1),
  );
  const apart = pigeons.flatMap((first, i) =>
    pigeons.slice(i + 1).flatMap((second) => first.map((literal, hole) => [-literal, -second[hole]])),
  );
  return [...pigeons, ...apart];
}
