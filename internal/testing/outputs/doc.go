// Package outputs tests translations to Go and Erlang with the real toolchains: they must compile without a warning,
// and do something that the source can do. Its tests need the build tag "tools".
package outputs
