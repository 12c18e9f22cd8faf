; Optimisation: the most valuable load that weighs at most 17.
(declare-const tents Int)
(declare-const stoves Int)
(declare-const lamps Int)

(assert (and (<= 0 tents 2) (<= 0 stoves 3) (<= 0 lamps 4)))
(assert (<= (+ (* 7 tents) (* 4 stoves) (* 3 lamps)) 17))
(maximize (+ (* 12 tents) (* 6 stoves) (* 4 lamps)))

(check-sat)
(get-objectives)
