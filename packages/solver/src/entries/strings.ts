export { stringsPlugin } from '@dpllt/theory-strings';
