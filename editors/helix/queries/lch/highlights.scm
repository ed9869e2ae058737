; Generated from syntax/queries by `make generate`. Do not edit.

(lower) @variable
(upper) @constructor
(qualified_lower) @variable
(qualified_upper) @constructor
(module_path) @namespace
(import_declaration name: (lower) @namespace)

(definition name: (lower) @function)
(recursive_function name: (lower) @function)
(call function: (lower) @function)
(application function: (lower) @function)
(call function: (qualified_lower) @function)
(application function: (qualified_lower) @function)
(definition parameters: (tuple_pattern (lower) @variable.parameter))
(definition parameters: (tuple_pattern (typed_pattern (lower) @variable.parameter)))
(function (lower) @variable.parameter body: (_))

(field_type name: (lower) @variable.other.member)
(field_value name: (lower) @variable.other.member)
(field_pattern name: (lower) @variable.other.member)
(access name: [(lower) (qualified_lower)] @variable.other.member)

(type_declaration name: (upper) @type)
(alias_declaration name: (upper) @type)
(mu_type name: (upper) @type)
(named_type name: (upper) @type)
(named_type name: (qualified_upper) @type)
(type_variable (lower) @type)
(type_parameters (lower) @type)

((named_type name: (upper) @type.builtin)
  (#any-of? @type.builtin "Unit" "Int" "Bool" "String" "List" "Option" "Ending" "ChanRef" "ActorRef" "Dual"))

(integer) @constant.numeric.integer
(unit_type (integer) @type.builtin)
(string) @string
(boolean) @constant.builtin.boolean
(hole) @special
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
["type" "alias" "mu" "μ" "receives"] @keyword.storage.type
["if" "then" "else" "case" "when" "as" "after"] @keyword.control.conditional
"return" @keyword.control.return
"import" @keyword.control.import
(import_declaration "as" @keyword.control.import)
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
