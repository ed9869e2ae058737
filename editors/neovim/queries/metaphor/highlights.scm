; Generated from syntax/queries by `make generate`. Do not edit.
; Captures have Neovim's names. Where two patterns match a node, the later one wins.

(lower) @variable
(upper) @constructor
(qualified_lower) @variable
(qualified_upper) @constructor
(module_path) @module
(import_declaration name: (lower) @module)

(definition name: (lower) @function)
(recursive_function name: (lower) @function)
(call function: (lower) @function.call)
(application function: (lower) @function.call)
(call function: (qualified_lower) @function.call)
(application function: (qualified_lower) @function.call)
(definition parameters: (tuple_pattern (lower) @variable.parameter))
(definition parameters: (tuple_pattern (typed_pattern (lower) @variable.parameter)))
(function (lower) @variable.parameter body: (_))

(field_type name: (lower) @variable.member)
(field_value name: (lower) @variable.member)
(field_pattern name: (lower) @variable.member)
(access name: [(lower) (qualified_lower)] @variable.member)

(type_declaration name: (upper) @type.definition)
(alias_declaration name: (upper) @type.definition)
(mu_type name: (upper) @type)
(named_type name: (upper) @type)
(named_type name: (qualified_upper) @type)
(type_variable (lower) @type)
(type_parameters (lower) @type)

((named_type name: (upper) @type.builtin)
  (#any-of? @type.builtin "Unit" "Int" "Bool" "String" "List" "Option" "Ending" "ChanRef" "ActorRef" "Dual"))

(integer) @number
(unit_type (integer) @type.builtin)
(string) @string
(boolean) @boolean
(hole) @comment.todo
(comment) @comment

; A protocol's "?" is no hole.
(protocol_step . (hole) @operator)
(protocol_choice . (hole) @operator)
(tight_step . (hole) @operator)
(tight_step [(qualified_lower) (qualified_upper) (upper)] @type)
((protocol_step "." (type_variable (lower) @type.builtin))
  (#eq? @type.builtin "end"))
((branch "." (type_variable (lower) @type.builtin))
  (#eq? @type.builtin "end"))

["def" "fun" "λ" "rec"] @keyword.function
["type" "alias" "mu" "μ" "receives"] @keyword.type
["if" "then" "else" "case" "when" "as" "after"] @keyword.conditional
"return" @keyword.return
"import" @keyword.import
(import_declaration "as" @keyword.import)
["let" "in" "inl" "inr" "roll" "unroll" "config" "new" "ν" "closed" "buffer" "thread" "actor" "main"] @keyword

; Communication stands out from the other keywords.
["fork" "give" "take" "newCh" "choose" "spawn" "send" "receive" "self" "wait"] @function.builtin
(offer "closed" @function.builtin)

[
  "=" "≜" "->" "→" "↦" "||" "∥" "&&" "==" "!=" "<" "<=" "⇐" ">" ">="
  "::" "++" "⧺" "^" "+" "-" "*" "×" "/" "%" "!"
] @operator

["(" ")" "[" "]" "{" "}" "⟨" "⟩"] @punctuation.bracket
["," ";" ":" "." ".." "|"] @punctuation.delimiter
(field_dot) @punctuation.delimiter
(effect ["-{" "}"] @operator)
