; Captures are nvim-treesitter's. Arms line up with their `case`, so its braces do not indent.

[
  (definition)
  (type_declaration)
  (alias_declaration)
  (config)
  (let_binding)
  (if_branch)
  (when_expression)
  (function)
  (recursive_function)
  (arm)
  (clause)
  (offer)
  (timeout)
  (tuple)
  (call)
  (list)
  (thread_process)
  (actor_process)
] @indent.begin

(let_binding "in" @indent.branch)
(if_branch "else" @indent.branch)
(tuple ")" @indent.branch @indent.end)
(call ")" @indent.branch @indent.end)
(list "]" @indent.branch @indent.end)
(thread_process "}" @indent.branch @indent.end)
(actor_process "}" @indent.branch @indent.end)

(comment) @indent.auto
