; Three of four linear constraints contradict each other: their Farkas sum shows why.
; From section 7.5 of "An Incremental Simplex Algorithm with Unsatisfiable Core Generation".
(set-option :produce-unsat-cores true)
(declare-const x1 Real)
(declare-const x2 Real)

(assert (! (< x1 4) :named c1))
(assert (! (> (* 2 x1) x2) :named c2))
(assert (! (= x1 (* 2 x2)) :named c3))
(assert (! (> (* 2 x2) 5) :named c4))

(check-sat)
(get-unsat-core)
