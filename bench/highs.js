// The npm package highs as a command that solves one LP-format file to a proven optimum, and reports as CBC does.
import { readFileSync } from 'node:fs';
import load from 'highs';

const { Status, ObjectiveValue } = (await load()).solve(readFileSync(process.argv[2], 'utf8'), { mip_rel_gap: 0 });
console.log(Status === 'Optimal' ? `Result - Optimal solution found\nObjective value: ${ObjectiveValue}` : Status);
