; The absolute value without a branch: flip the bits of a negative number, and add one.
(define-sort Word () (_ BitVec 32))
(define-fun absolute ((x Word)) Word
  (let ((sign (bvashr x #x0000001f)))
    (bvsub (bvxor x sign) sign)))

(declare-const x Word)

; It never differs from the plain version, so the answer is unsat.
(push 1)
(assert (distinct (absolute x) (ite (bvslt x #x00000000) (bvneg x) x)))
(check-sat)
(pop 1)

; But for one word, it is negative.
(assert (bvslt (absolute x) #x00000000))
(check-sat)
(get-value (x))
