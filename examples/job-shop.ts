// Finds the shortest schedule of a job shop, and draws it as a Gantt chart.
import { Solver, int, or } from 'dpllt';

/** Fisher and Thompson's 6 by 6 instance. A job visits the machines in order; each step is [machine, duration]. */
// prettier-ignore
const JOBS = [
  [[2, 1], [0, 3], [1, 6], [3, 7], [5, 3], [4, 6]],
  [[1, 8], [2, 5], [4, 10], [5, 10], [0, 10], [3, 4]],
  [[2, 5], [3, 4], [5, 8], [0, 9], [1, 1], [4, 7]],
  [[1, 5], [0, 5], [2, 5], [3, 3], [4, 8], [5, 9]],
  [[2, 9], [1, 3], [4, 5], [5, 4], [0, 3], [3, 1]],
  [[1, 3], [3, 3], [5, 9], [0, 10], [4, 4], [2, 1]],
];

const jobs = JOBS.map((steps, job) =>
  steps.map(([machine, duration], step) => {
    const letter = String.fromCharCode(65 + job);
    const start = int(`${letter}${step}`);
    return { letter, machine, duration, start, end: start.add(duration) };
  }),
);
const machines = JOBS[0].map((_, machine) => jobs.flat().filter((task) => task.machine === machine));
const makespan = int('makespan');

const solver = new Solver();
for (const tasks of jobs) {
  solver.assert(tasks.map((task, step) => task.start.ge(step === 0 ? 0 : tasks[step - 1].end)));
  solver.assert(makespan.ge(tasks[tasks.length - 1].end));
}
for (const tasks of machines) {
  tasks.forEach((a, i) => solver.assert(tasks.slice(0, i).map((b) => or(a.end.le(b.start), b.end.le(a.start)))));
}

const result = solver.minimize(makespan);
if (result.status !== 'optimal') throw new Error(`no optimal schedule: ${result.status}`);

machines.forEach((tasks, machine) => {
  const chart = new Array<string>(Number(result.value)).fill('.');
  for (const { letter, start, end } of tasks) {
    chart.fill(letter, Number(result.model.get(start)), Number(result.model.get(end)));
  }
  console.log(`machine ${machine}  ${chart.join('')}`);
});
console.log(`shortest makespan: ${result.value}`);
