export const EXPECTED = {
  'moving-points':
    /^Start at \(287430900705823, 451620998712421, 260730677041648\) with velocity \(-20, -274, 31\)\.\n.* times (\d{12}[,.] ?){5}$/,
};

export const REPLIES = {
  'golden-rectangle.smt2': /^sat\n\(\(width \(root-obj \(\+ \(\^ x 2\) \(\* \(- 1\) x\) \(- 1\)\) 2\)\)\)\nunsat\n$/,
};
