; A morning that cannot be scheduled, in minutes.
; The conflict is a negative cycle of differences.
(set-option :produce-unsat-cores true)
(declare-const wake Int)
(declare-const leave Int)
(declare-const arrive Int)
(declare-const by-bike Bool)

(assert (! (>= (- leave wake) 30) :named breakfast))
(assert (! (=> by-bike (>= (- arrive leave) 25)) :named bike))
(assert (! (or by-bike (>= (- arrive leave) 40)) :named bus))
(assert (! (>= wake 360) :named not-before-six))
(assert (! (<= (- arrive wake) 50) :named in-time))

(check-sat)
(get-unsat-core)
