export { ackermannPlugin } from '@dpllt/theory-euf';
export { type PropositionalReduction, ackermann } from '../api/ackermann.js';
