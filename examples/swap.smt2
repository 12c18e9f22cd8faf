; Swapping two cells of an array twice leaves it as it was.
(define-sort Memory () (Array Int Int))
(define-fun swap ((m Memory) (i Int) (j Int)) Memory
  (store (store m i (select m j)) j (select m i)))

(declare-const memory Memory)
(declare-const i Int)
(declare-const j Int)

; No counterexample exists, so the answer is unsat.
(assert (distinct (swap (swap memory i j) i j) memory))
(check-sat)
