//go:build !windows

package main

import "os"

// enableEscapes has nothing to do where terminals always obey escape sequences.
func enableEscapes(*os.File) bool { return true }

// expandWildcards has nothing to do where the shell does it.
func expandWildcards(arguments []string) []string { return arguments }
