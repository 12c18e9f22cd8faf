; Finds a program of two instructions for a stack machine that turns a stack (x y) into (x + y, y).
(declare-datatype Stack (par (T) ((empty) (on (top T) (below (Stack T))))))
(declare-datatype Instruction ((dup) (swap) (over) (add) (drop) (literal (number Int))))

; An instruction that lacks its operands leaves the stack empty.
(define-fun run ((i Instruction) (s (Stack Int))) (Stack Int)
  (match s
    ((empty s)
     ((on a rest)
      (match i
        (((literal n) (on n s))
         (dup (on a s))
         (drop rest)
         (binary
          (match rest
            ((empty rest)
             ((on b bottom)
              (match binary
                ((swap (on b (on a bottom)))
                 (over (on b s))
                 (_ (on (+ a b) bottom))))))))))))))

(declare-const first Instruction)
(declare-const second Instruction)
(define-fun pair ((x Int) (y Int)) (Stack Int) (on x (on y (as empty (Stack Int)))))
(define-fun fits ((x Int) (y Int)) Bool (= (run second (run first (pair x y))) (pair (+ x y) y)))

; Two examples are enough to find it.
(assert (and (fits 2 3) (fits 10 7)))
(check-sat)
(get-value (first second))

; No stack shows that program wrong, so the answer is unsat.
(declare-const x Int)
(declare-const y Int)
(assert (not (fits x y)))
(check-sat)
