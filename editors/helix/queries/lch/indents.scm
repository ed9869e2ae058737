; Helix indents a line once, as it is opened, when the declaration is often unfinished.
; It compares the result with that for the line above, so only differences count.

[
  (definition)
  (function)
  (recursive_function)
  (tuple)
  (call)
  (list)
  (thread_process)
  (actor_process)
] @indent

; Arms line up with their `case`, and their bodies go two levels deeper.
; Until its brace is closed, the last arm may take in the declarations below. Then only its arrow counts.
([(arm) (clause) (offer) (timeout)] @indent.always @indent.always
  (#not-match? @indent.always "\n(def|type|alias|config)\\s"))
([
  (arm ["->" "→" "↦"] @indent.always @indent.always @extend)
  (clause ["->" "→" "↦"] @indent.always @indent.always @extend)
  (offer ["->" "→" "↦"] @indent.always @indent.always @extend)
  (timeout ["->" "→" "↦"] @indent.always @indent.always @extend)
] @_arm
  (#match? @_arm "\n(def|type|alias|config)\\s"))

; The parser may finish a declaration with an empty token. The new line then comes before that.
([(lower) "}" ")" "]"] @extend
  (#eq? @extend ""))
(block (if_branch) . (lower) @indent
  (#eq? @indent "")
  (#set! "scope" "all"))

; Or it gives up, and then the last token of the line decides.
["=" "≜" "⇐" "then" "else" "config"] @indent @extend
(ERROR ["->" "→" "↦"] @indent.always @indent.always @extend)

; A definition that ends in `receive` is complete, so a brace after it is left outside.
((ERROR) @indent @extend
  (#eq? @indent "{"))
