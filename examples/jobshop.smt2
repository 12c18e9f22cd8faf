; Three pieces of furniture each pass through a saw, a drill and a paint booth, in their own order.
; A machine serves one piece at a time. Can all be done in 11 hours?
;
;   chair   saw 3 h, drill 2 h, paint 2 h
;   table   saw 2 h, paint 1 h, drill 4 h
;   shelf   drill 4 h, paint 3 h, saw 1 h
(set-logic QF_IDL)

; The hour at which each step starts.
(declare-const chair-saw Int)
(declare-const chair-drill Int)
(declare-const chair-paint Int)
(declare-const table-saw Int)
(declare-const table-paint Int)
(declare-const table-drill Int)
(declare-const shelf-drill Int)
(declare-const shelf-paint Int)
(declare-const shelf-saw Int)

(define-fun deadline () Int 11)

; A step that starts at a and takes these hours is over by b.
(define-fun before ((a Int) (hours Int) (b Int)) Bool
  (<= (+ a hours) b))

; Two steps do not overlap.
(define-fun apart ((a Int) (a-hours Int) (b Int) (b-hours Int)) Bool
  (or (before a a-hours b) (before b b-hours a)))

; Each piece takes its steps in order.
(assert (and (<= 0 chair-saw)
             (before chair-saw 3 chair-drill) (before chair-drill 2 chair-paint) (before chair-paint 2 deadline)))
(assert (and (<= 0 table-saw)
             (before table-saw 2 table-paint) (before table-paint 1 table-drill) (before table-drill 4 deadline)))
(assert (and (<= 0 shelf-drill)
             (before shelf-drill 4 shelf-paint) (before shelf-paint 3 shelf-saw) (before shelf-saw 1 deadline)))

; Each machine takes one step at a time.
(assert (and (apart chair-saw 3 table-saw 2) (apart chair-saw 3 shelf-saw 1) (apart table-saw 2 shelf-saw 1)))
(assert (and (apart chair-drill 2 table-drill 4) (apart chair-drill 2 shelf-drill 4) (apart table-drill 4 shelf-drill 4)))
(assert (and (apart chair-paint 2 table-paint 1) (apart chair-paint 2 shelf-paint 3) (apart table-paint 1 shelf-paint 3)))

(check-sat)
(get-value (chair-saw chair-drill chair-paint table-saw table-paint table-drill shelf-drill shelf-paint shelf-saw))
