// Solves a sudoku, and proves that its solution is the only one.
import { type Model, Solver, bool, exactly } from 'dpllt';

const PUZZLE = [
  '8........',
  '..36.....',
  '.7..9.2..',
  '.5...7...',
  '....457..',
  '...1...3.',
  '..1....68',
  '..85...1.',
  '.9....4..',
];

const NINE = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** One formula for each cell and digit. Digits count from 0 here. */
const holds = NINE.map((row) => NINE.map((column) => NINE.map((digit) => bool(`r${row}c${column}=${digit + 1}`))));

const solver = new Solver();
for (const a of NINE) {
  for (const b of NINE) {
    const inCell = holds[a][b];
    const inRow = NINE.map((column) => holds[a][column][b]);
    const inColumn = NINE.map((row) => holds[row][a][b]);
    const inBox = NINE.map((i) => holds[a - (a % 3) + Math.floor(i / 3)][3 * (a % 3) + (i % 3)][b]);
    for (const choices of [inCell, inRow, inColumn, inBox]) solver.assert(exactly(choices, 1));
    if (PUZZLE[a][b] !== '.') solver.assert(inCell[Number(PUZZLE[a][b]) - 1]);
  }
}

function draw(model: Model): string {
  const digits = holds.map((row) => row.map((cell) => cell.findIndex((choice) => model.get(choice)) + 1));
  return digits.map((row) => row.join(' ')).join('\n');
}

const solutions = [...solver.solutions(holds.flat(2))];
for (const model of solutions) console.log(draw(model));
console.log(`solutions: ${solutions.length}`);
