export const EXPECTED = {
  sorting: /^.*: the array ends up sorted\n.*: leaving the inner loop fails for a = \[.*\], i = \d+, j = \d+$/,
};
