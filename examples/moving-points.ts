// Five points drift through space, each at its own constant velocity. Finds one more whose path meets them all, each at
// some whole time. The equations multiply unknown times by unknown velocities, but those products cancel between them.
import { Solver, int } from 'dpllt';

const points = [
  { start: [239_648_155_826_300, 389_911_624_672_032, 231_436_732_944_654], velocity: [179, -17, 153] },
  { start: [245_601_829_263_756, 411_170_907_647_565, 257_513_056_161_489], velocity: [71, -186, 38] },
  { start: [357_893_902_327_451, 381_157_997_090_793, 340_344_717_834_916], velocity: [-174, -120, -143] },
  { start: [306_832_824_122_089, 355_329_971_387_249, 243_843_817_771_935], velocity: [-74, -6, 78] },
  { start: [309_371_341_939_730, 418_503_351_566_901, 201_532_882_769_031], velocity: [-73, -194, 174] },
];

const start = ['x', 'y', 'z'].map((axis) => int(axis));
const velocity = ['vx', 'vy', 'vz'].map((axis) => int(axis));
const times = points.map((_, i) => int(`t${i}`));

const solver = new Solver();
points.forEach((point, i) => {
  const time = times[i];
  solver.assert(time.ge(0));
  for (const axis of [0, 1, 2]) {
    const there = time.mul(point.velocity[axis]).add(point.start[axis]);
    solver.assert(start[axis].add(velocity[axis].mul(time)).eq(there));
  }
});

const result = solver.check();
if (result.status === 'sat') {
  const [from, by, when] = [start, velocity, times].map((list) =>
    list.map((each) => result.model.get(each)).join(', '),
  );
  console.log(`Start at (${from}) with velocity (${by}).`);
  console.log(`The meetings are at times ${when}.`);
}
