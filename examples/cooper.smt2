; Cooper's method: quantifiers over the integers give way to divisibility.
(set-logic LIA)
(declare-const y Int)
(declare-const z Int)

; y is odd.
(get-qe (exists ((x Int)) (= (+ (* 2 x) 1) y)))

; Without a lower bound on x, only the residues matter.
(get-qe (exists ((x Int))
  (and (< x (+ (* 15 z) 15)) ((_ divisible 6) (+ (- x y) 6)) ((_ divisible 9) x))))

; Between two bounds there must be room for the right residue.
(get-qe (exists ((x Int))
  (and (< (* 2 x) (+ z 1)) (< (- y 3) (* 3 x)) ((_ divisible 4) (+ (* 5 x) 1)))))
