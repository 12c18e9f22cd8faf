export { ackermannPlugin } from '@dpllt/theory-euf';
export { type PropositionalReduction, ackermann } from '@dpllt/theory-euf/api';
