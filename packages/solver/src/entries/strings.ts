export { type Position, Str, type StrLike, UnicodeString, string } from '@dpllt/theory-strings/api';
export { matches } from '@dpllt/theory-strings/matches';
export { stringsPlugin } from '@dpllt/theory-strings';
