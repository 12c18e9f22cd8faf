export { nonlinearPlugin } from '@dpllt/theory-nonlinear';
