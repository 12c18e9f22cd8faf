; A rectangle of height 1 that keeps its shape when a square is cut off it.
(declare-const width Real)
(assert (> width 1))
(assert (= (/ width 1) (/ 1 (- width 1))))

; Its width is irrational: the second root, from below, of x^2 - x - 1.
(check-sat)
(get-value (width))

; No such rectangle fits into a circle of diameter 1.9, so the answer is unsat.
(assert (<= (+ (^ width 2) 1) (^ 1.9 2)))
(check-sat)
