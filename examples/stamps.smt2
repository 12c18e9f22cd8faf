; Quantifiers: the largest postage that stamps of 3 and 5 cannot pay.
(define-fun payable ((amount Int)) Bool
  (exists ((threes Int) (fives Int))
    (and (>= threes 0) (>= fives 0) (= amount (+ (* 3 threes) (* 5 fives))))))

(declare-const largest Int)
(assert (not (payable largest)))
(assert (forall ((amount Int)) (=> (> amount largest) (payable amount))))

(check-sat)
(get-value (largest))
