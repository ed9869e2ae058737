package check

import "slices"

// IsTrap reports whether a warning's code says that the program does not do what was meant.
func IsTrap(code string) bool {
	return slices.Contains([]string{codeNeverCalled, codeLongElse, codeSpawnedSelf, codeReboundName}, code)
}
