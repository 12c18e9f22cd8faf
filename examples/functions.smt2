; Equal arguments give equal results, even when only arithmetic knows that they are equal.
(declare-fun price (Int) Int)
(declare-const size Int)

(assert (<= 1 size 2))
(assert (distinct (price size) (price 1)))
(check-sat)
(get-value (size))

(assert (distinct (price size) (price 2)))
(check-sat)
