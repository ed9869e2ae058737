// Package compat tests that whatever was written against a release still works.
//
// Its test data was recorded from releases. With -record CHECKOUT the tests add what a newer
// release promises, and change nothing that is there.
package compat
