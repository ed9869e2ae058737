// Package chars says what the characters of a source text are: spaces, parts of names, line ends and escapes.
package chars
