/**
 * @file The grammar of λch and λact. Run `make generate` after changing it.
 *
 * It must stay free of declared conflicts: the Go side walks the generated
 * LR(1) tables to find what was expected at a syntax error.
 * Chains (of `let`, `;`, `else if`, operators and `||`) are flat, because
 * tree-sitter balances only `repeat`. Precedence is applied when lowering.
 */

/// <reference types="tree-sitter-cli/dsl" />

const EQUALS = choice("=", "≜");
const ARROW = choice("->", "→", "↦");
const OPERATOR = choice(
  "||", "∥", "&&", "==", "!=", "<", "<=", "⇐", ">", ">=",
  "::", "++", "⧺", "^", "+", "-", "*", "×", "/", "%",
);
const NAME_TAIL = String.raw`[\p{L}\p{M}\p{Nd}_']*`;
const LOWER = String.raw`[\p{L}_--[\p{Lu}λμν]]` + NAME_TAIL;
const UPPER = String.raw`\p{Lu}` + NAME_TAIL;
const SEGMENT = String.raw`[\p{L}\p{M}\p{Nd}_'\-]+`;

/**
 * @param {RuleOrLiteral} item
 * @param {RuleOrLiteral} separator
 * @returns {SeqRule}
 */
const separated = (item, separator = ",") => seq(item, repeat(seq(separator, item)));

/**
 * @param {RuleOrLiteral} arm
 * @returns {SeqRule}
 */
const arms = (arm) => seq("{", optional("|"), separated(arm, "|"), "}");

/**
 * @param {GrammarSymbols<string>} $
 * @returns {SeqRule}
 */
const guardedArm = ($) =>
  seq(
    field("pattern", choice($.alternatives, $._pattern)),
    optional(seq("when", field("guard", $._operation))),
    ARROW,
    field("body", $._expression),
  );

/**
 * @param {GrammarSymbols<string>} $
 * @returns {ChoiceRule}
 */
const direction = ($) => choice("!", $.hole);

module.exports = grammar({
  name: "metaphor",

  word: ($) => $.lower,
  extras: ($) => [new RustRegex(String.raw`[\t-\r\p{Zs}\x{FEFF}]`), $.comment],
  inline: ($) => [$._tail, $._step, $._operation, $._operand, $._application, $._simple_pattern, $._sum, $._pattern_atom, $._capital],

  rules: {
    source_file: ($) =>
      seq(optional($.imports), repeat(choice($.definition, $.type_declaration, $.alias_declaration, $.config))),

    // Declarations

    imports: ($) => repeat1($.import_declaration),
    import_declaration: ($) =>
      seq(
        "import",
        field("path", $.module_path),
        optional(seq("as", field("name", $.lower))),
        optional(seq("(", separated(choice($.lower, $.upper)), ")")),
      ),

    definition: ($) =>
      seq(
        "def",
        field("name", $.lower),
        repeat(field("parameters", $.tuple_pattern)),
        optional(seq(":", field("result", $._type))),
        optional(seq("receives", field("mailbox", $._type))),
        EQUALS,
        field("body", $._expression),
      ),

    type_declaration: ($) =>
      seq(
        "type",
        field("name", $.upper),
        optional($.type_parameters),
        EQUALS,
        choice(seq(optional("|"), separated($.variant, "|")), seq("⟨", separated($.angled_variant), "⟩"), $._protocol),
      ),
    type_parameters: ($) => seq("(", separated($.lower), ")"),
    variant: ($) => seq(field("name", $.upper), optional(seq("(", separated(choice($.field_type, $._type)), ")"))),
    field_type: ($) => seq(field("name", choice($.lower, alias("mu", $.lower))), ":", $._type),
    angled_variant: ($) => seq(field("name", $.upper), ":", $._type),

    alias_declaration: ($) => seq("alias", field("name", $.upper), optional($.type_parameters), EQUALS, $._type),

    config: ($) => seq("config", $._process),

    // Types

    _type: ($) => choice($.mu_type, $.function_type, $._protocol, $._sum),
    mu_type: ($) => seq(choice("mu", "μ"), field("name", $.upper), ".", $._type),
    function_type: ($) => seq($._sum, optional($.effect), ARROW, $._type),
    effect: ($) => seq("-{", $._type, optional(seq(",", $._type)), "}"),
    _sum: ($) => choice($.type_operation, $._type_atom),
    type_operation: ($) => seq($._type_atom, repeat1(seq(choice("+", "*", "×"), $._type_atom))),
    _type_atom: ($) => choice($.named_type, $.type_variable, $.unit_type, $.parenthesized_type),
    named_type: ($) => seq(field("name", $._capital), optional(seq("(", separated($._type), ")"))),
    type_variable: ($) => $.lower,
    unit_type: ($) => $.integer,
    parenthesized_type: ($) => seq("(", $._type, ")"),

    // Protocols. Their "end" is a type variable here, so that it is reserved nowhere.

    _protocol: ($) => choice($.protocol_step, $.tight_step, $.protocol_choice),
    protocol_step: ($) => seq(direction($), $._type_atom, ".", $._continuation),
    // In "?a.end", "!a.P(a)" and "!a.m.P", the step's "." is lexed as part of a qualified name.
    tight_step: ($) =>
      seq(
        direction($),
        choice(
          $.qualified_lower,
          seq(choice($.qualified_upper, seq($.qualified_lower, ".", $.upper)), optional(seq("(", separated($._type), ")"))),
        ),
      ),
    protocol_choice: ($) => seq(direction($), arms($.branch)),
    branch: ($) => seq(field("name", $._capital), optional(seq("(", separated($._type), ")")), ".", $._continuation),
    _continuation: ($) => choice($._protocol, $._type_atom),

    // Expressions

    _expression: ($) => choice($.block, $._tail),
    block: ($) => seq(repeat1(choice($.let_binding, $.if_branch, $.statement)), $._tail),
    let_binding: ($) =>
      seq("let", field("pattern", $._typed), choice(EQUALS, "<=", "⇐"), field("value", $._expression), "in"),
    if_branch: ($) => seq("if", field("condition", $._expression), "then", field("then", $._expression), "else"),
    statement: ($) => seq($._step, ";"),
    _tail: ($) => choice($.function, $.recursive_function, $._step),
    _step: ($) => choice($.when_expression, $._operation),
    when_expression: ($) => seq("when", field("condition", $._expression), "then", field("then", $._step)),
    function: ($) =>
      seq(choice("fun", "λ"), repeat1(choice($._parameter, $.fields_pattern)), choice(ARROW, "."), field("body", $._expression)),
    recursive_function: ($) =>
      seq("rec", field("name", $.lower), $._parameter, choice(ARROW, "."), field("body", $._expression)),

    _operation: ($) => choice($.operation, $._operand),
    operation: ($) => seq($._operand, repeat1(seq(OPERATOR, $._operand))),
    _operand: ($) => choice($.negation, $._application),
    negation: ($) => seq("-", $._operand),

    _application: ($) => choice($.primitive, $.application, $._atom),
    primitive: ($) =>
      choice(
        seq(choice("return", "inl", "inr", "roll", "unroll", "fork", "take", "spawn", "wait"), $._application),
        seq(choice("give", "send", "choose"), $._atom, $._atom),
      ),
    application: ($) => seq(field("function", $._atom), repeat1($._atom)),

    _atom: ($) =>
      choice(
        $.integer, $.string, $.boolean, $.lower, $.qualified_lower, $._capital, $.hole, "newCh", "self",
        $.receive_expression, $.choose_expression, $.case_expression,
        $.tuple, $.annotation, $.list, $.angled, $.call, $.access,
      ),
    // "{" can follow an expression only as a case's subject, and there it belongs to the case.
    receive_expression: ($) => prec.left(seq("receive", optional(arms(choice($.clause, $.timeout))))),
    clause: guardedArm,
    timeout: ($) => seq("after", $._operation, ARROW, field("body", $._expression)),
    choose_expression: ($) => seq("choose", arms(choice($.offer, $.timeout))),
    offer: ($) =>
      seq(
        choice(
          seq("take", $._atom, optional(seq("as", field("pattern", $._pattern)))),
          seq("give", $._atom, $._atom),
          seq("closed", $._atom),
          "else",
        ),
        ARROW,
        field("body", $._expression),
      ),
    case_expression: ($) => seq("case", field("subject", $._expression), arms($.arm)),
    arm: guardedArm,
    tuple: ($) => seq("(", optional(separated($._expression)), ")"),
    annotation: ($) => seq("(", $._expression, ":", $._type, ")"),
    list: ($) => seq("[", optional(separated($._expression)), "]"),
    angled: ($) => seq("⟨", field("name", $._capital), EQUALS, $._expression, "⟩"),
    call: ($) => seq(field("function", $._atom), token.immediate("("), optional(separated($._argument)), ")"),
    _argument: ($) => choice($._expression, $.field_value, $.base),
    field_value: ($) => seq(field("name", $.lower), "=", $._expression),
    base: ($) => seq("..", $._expression),
    // "a.b" is lexed as one qualified name. Lowering splits it, unless "a" is a module's prefix.
    access: ($) => seq($._atom, $.field_dot, field("name", choice($.lower, $.qualified_lower))),

    // Patterns

    alternatives: ($) => seq($._pattern, repeat1(seq("|", $._pattern))),
    _typed: ($) => choice($.typed_pattern, $._pattern),
    typed_pattern: ($) => seq($._pattern, ":", $._type),
    _pattern: ($) => choice($.cons_pattern, $._simple_pattern),
    cons_pattern: ($) => seq($._simple_pattern, repeat1(seq("::", $._simple_pattern))),
    _simple_pattern: ($) => choice($.injection_pattern, $.constructor_pattern, $._pattern_atom),
    injection_pattern: ($) => seq(choice("inl", "inr"), $._simple_pattern),
    constructor_pattern: ($) => seq(field("name", $._capital), choice($._pattern_atom, $.fields_pattern)),
    fields_pattern: ($) => seq("(", choice("..", seq(separated($.field_pattern), optional(seq(",", "..")))), ")"),
    field_pattern: ($) => seq(field("name", choice($.lower, alias("after", $.lower))), "=", $._typed),
    _pattern_atom: ($) => choice($._parameter, $.qualified_upper),
    // No qualified name is one, so that the "." in "λx.None" ends the parameters.
    _parameter: ($) =>
      choice(
        $.lower, $.upper, $.integer, $.negative_integer, $.string, $.boolean,
        $.tuple_pattern, $.list_pattern, $.angled_pattern,
        alias("after", $.lower), // it is a keyword only if an expression follows
      ),
    negative_integer: ($) => seq("-", $.integer),
    tuple_pattern: ($) => seq("(", optional(separated($._typed)), ")"),
    list_pattern: ($) => seq("[", optional(separated($._pattern)), "]"),
    angled_pattern: ($) => seq("⟨", field("name", $._capital), EQUALS, $._pattern, "⟩"),

    // Configurations

    _process: ($) => choice($.composition, $._leaf),
    composition: ($) => seq(repeat1(choice($.restriction, seq($._leaf, choice("||", "∥")))), $._leaf),
    restriction: ($) => seq(choice("new", "ν"), field("name", $.lower), optional(seq(":", $._type)), "in"),
    _leaf: ($) => choice($.restricted_process, $._process_atom),
    // The paper's (νa)C binds tighter than ∥, while "new a in" reaches as far right as it can.
    restricted_process: ($) => seq(repeat1($.binder), $._process_atom),
    binder: ($) => seq("(", choice("new", "ν"), field("name", $.lower), optional(seq(":", $._type)), ")"),
    _process_atom: ($) => choice($.parenthesized_process, $.buffer_process, $.thread_process, $.actor_process),
    parenthesized_process: ($) => seq("(", $._process, ")"),
    buffer_process: ($) =>
      seq(optional("closed"), "buffer", field("name", $.lower), optional(seq("(", $.integer, ")")), $.list),
    thread_process: ($) => seq(choice("thread", "main"), "{", $._expression, "}"),
    actor_process: ($) =>
      seq(choice("actor", "main"), field("name", $.lower), "{", $._expression, "}", optional($.list)),

    // Words

    _capital: ($) => choice($.upper, $.qualified_upper),
    lower: () => new RustRegex(LOWER),
    upper: () => new RustRegex(UPPER),
    qualified_lower: () => new RustRegex(LOWER + "[.]" + LOWER),
    qualified_upper: () => new RustRegex(LOWER + "[.]" + UPPER),
    module_path: () => new RustRegex(`([.][.]/)*${SEGMENT}(/${SEGMENT})*`),
    integer: () => /[0-9]+/,
    string: () => /"([^"\\\r\n]|\\[^\r\n])*"/,
    boolean: () => choice("true", "false"),
    field_dot: () => token.immediate("."),
    hole: () => "?",
    comment: () => /\/\/[^\r\n]*/,
  },
});
