package check

import "slices"

// IsTrap reports whether a warning's code says that the program does not do what was meant.
func IsTrap(code string) bool {
	return slices.Contains([]string{codeNeverCalled, codeNeverGiven, codeLongElse, codeSpawnedSelf, codeReboundName}, code)
}
