// Package tidy translates between the calculi as a person would: λch into λact in actors.go, and λact into λch in channels.go.
package tidy
