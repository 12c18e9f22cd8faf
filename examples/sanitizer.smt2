; Can a script tag get through a sanitizer?
(declare-const input String)

; Deleting every tag is not enough: what is left may close up into a new one.
(push)
(assert (str.contains (str.replace_all input "<script>" "") "<script>"))
(assert (<= (str.len input) 16))
(check-sat)
(get-value (input))
(pop)

; Escaping the bracket is, for inputs of any length.
(assert (str.contains (str.replace_all input "<" "&lt;") "<script>"))
(check-sat)
