// A week's roster for a ward: rules that must hold, wishes that should, and then as fair a share of nights as can be.
import { type Bool, type Int, Solver, bool, int, ite, not, or, sum } from 'dpllt';

const DAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const SHIFTS = ['early', 'late', 'night'];
const NEEDED = [2, 1, 1];
const [EARLY, NIGHT] = [0, 2];
const DAYS_OFF_WISHED: Record<string, string[]> = {
  Ada: ['Sat', 'Sun'],
  Ben: ['Wed', 'Sat'],
  Cleo: ['Fri', 'Sat'],
  Dev: ['Mon'],
  Elif: ['Sun'],
  Finn: ['Tue', 'Sun'],
};

const count = (flags: Bool[]): Int => sum(flags.map((flag) => ite(flag, 1, 0)));
const staff = Object.keys(DAYS_OFF_WISHED).map((name) => ({
  name,
  week: DAYS.map((day) => SHIFTS.map((shift) => bool(`${name} ${day} ${shift}`))),
}));

const solver = new Solver();
DAYS.forEach((_, day) => {
  NEEDED.forEach((needed, shift) => solver.assert(count(staff.map(({ week }) => week[day][shift])).eq(needed)));
});

const mostNights = int('most nights');
for (const { name, week } of staff) {
  solver.assert(week.map((shifts) => count(shifts).le(1)));
  solver.assert(count(week.flat()).between(4, 5));
  solver.assert(week.slice(1).map((shifts, dayBefore) => week[dayBefore][NIGHT].implies(not(shifts[EARLY]))));
  solver.assert(count(week.map((shifts) => shifts[NIGHT])).le(mostNights));
  for (const day of DAYS_OFF_WISHED[name]) solver.assertSoft(not(or(week[DAYS.indexOf(day)])));
}

const result = solver.minimize(mostNights);
if (result.status !== 'optimal') throw new Error(`no roster: ${result.status}`);

const printLine = (cells: string[]): void =>
  console.log(
    cells
      .map((cell) => cell.padEnd(7))
      .join('')
      .trimEnd(),
  );
printLine(['', ...DAYS]);
for (const { name, week } of staff) {
  printLine([name, ...week.map((shifts) => SHIFTS.find((_, shift) => result.model.get(shifts[shift])) ?? '-')]);
}
console.log(`${result.penalty} wishes are refused, and nobody has more than ${result.value} nights.`);
