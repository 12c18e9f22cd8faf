export const EXPECTED = {
  'bit-trick': /^any word: for 0 the loop gives 32, and the trick 0\nany word but zero: the two agree$/,
  midpoint: /^.* is -1073741824 for low = 1073741824, high = 1073741824\n(.* always lies between low and high\n?){2}$/,
  'branch-and-bound': /^rationals: x = .*\nintegers: no solution to x > 0 .*\n.* within 1920 of zero$/,
  'decision-procedures': /which is unsat\n.*y mod 2.*satisfiable: false\n.*x3 - x2 <= 2\n.*Real: true\n.*Int: false$/s,
  'incremental-simplex': /^with 1, 2, 3: x1 = .*\nwith 4: the core is 1, 3, 4,.*\nwith 5, 6: x1 = /s,
  equivalence: /^unrolled: equivalent\nregrouped: not equivalent/,
  'job-shop': /^(machine \d {2}[A-F.]{55}\n){6}shortest makespan: 55$/,
  'model-checking': /after 4 steps\n.*\n {2}4: inside +inside +locked\natomic test-and-set\n {2}safe for 12 steps$/s,
  'package-versions': /server@2 auth@2 http@2 crypto@2 log@2\n.*impossible.*server 3 needs http 3.*you want auth/s,
  postage: /^Stamps of 4 and 7 .*postage.* div 4\) - 1\nThe largest that they cannot make is 17$/,
  roster:
    /^ +Mon .* Sun\n(\w+( +(early|late|night|-)){7}\n){6}2 wishes are refused, and nobody has more than 2 nights\.$/,
  delivery: /^depot +-> .*\n(.* km\n){7}.* -> depot .*\nThe shortest round is 52 km\.$/,
  sudoku: /^8 1 2 7 5 3 6 4 9\n(.*\n){8}solutions: 1$/,
  termination: /^over the reals: no proof.*\nover the integers: .*the loop ends$/,
};

export const REPLIES = {
  'bit-absolute.smt2': /^unsat\nsat\n\(\(x #x80000000\)\)\n$/,
  'cooper.smt2': /^\(= \(mod y 2\) 1\)\n\(= \(mod y 3\) 0\)\n\(.*z.*\)\n$/,
  'functions.smt2': /^sat\n\(\(size 2\)\)\nunsat\n$/,
  'jobshop.smt2': /^sat\n\(( ?\(\w+-\w+ \d+\)\n?){9}\)\n$/,
  'knapsack.smt2': /^sat\n\(objectives\n.* 28\)\n\)\n$/,
  'negative-cycle.smt2': /^unsat\n\(breakfast bike bus in-time\)\n$/,
  'simplex-conflict.smt2': /^unsat\n\(c1 c3 c4\)\n$/,
  'stamps.smt2': /^sat\n\(\(largest 7\)\)\n$/,
  'swap.smt2': /^unsat\n$/,
};
