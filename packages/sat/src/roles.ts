/** A variable's role in preprocessing: it may be eliminated, must stay, or is in no clause any more. */
export const ORDINARY = 0;
export const FROZEN = 1;
export const ELIMINATED = 2;
