; Generated from syntax/queries by `make generate`. Do not edit.
[
  (definition)
  (type_declaration)
  (config)
  (case_expression)
  (receive_expression)
  (choose_expression)
  (protocol_choice)
  (arm)
  (clause)
  (offer)
  (timeout)
  (function)
  (recursive_function)
  (thread_process)
  (actor_process)
  (list)
] @fold
