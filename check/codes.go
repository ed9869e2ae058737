package check

// The codes of this package's diagnostics, errors first. "metaphor explain" has an entry for each.
const (
	codeUnknownName     = "unknown-name"
	codeUnknownModule   = "unknown-module"
	codeImportCycle     = "import-cycle"
	codeBrokenModule    = "broken-module"
	codeDuplicate       = "duplicate"
	codeTypeMismatch    = "type-mismatch"
	codeMailboxMismatch = "mailbox-mismatch"
	codeInfiniteType    = "infinite-type"
	codeWrongCalculus   = "wrong-calculus"
	codeImpureGuard     = "impure-guard"
	codeMissingField    = "missing-field"
	codeMissingCase     = "missing-case"
	codeNeedsAnnotation = "needs-annotation"
	codeNotAValue       = "not-a-value"
	codeLinearity       = "linearity"
	codeHole            = "hole"
	codeLimit           = "limit"

	codeProtocolMismatch   = "protocol-mismatch"
	codeProtocolUnfinished = "protocol-unfinished"
	codeEndMoved           = "end-moved"
	codeEndEscapes         = "end-escapes"

	codeUnusedName     = "unused-name"
	codeUnreachableArm = "unreachable-arm"
	codeDiscardedValue = "discarded-value"
	codeLongElse       = "long-else"
	codeShortWhen      = "short-when"
	codeSpawnedSelf    = "spawned-self"
	codeReboundName    = "rebound-name"
	codeNeverGiven     = "never-given"
	codeNeverCalled    = "never-called"
)
