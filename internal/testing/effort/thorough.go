//go:build tools

package effort

const isThorough = true
