package lsp

import (
	"encoding/json"
	"strings"

	"go.lsp.dev/protocol"
)

// codec is the protocol package's encoding, which that package does not export as a Codec.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error) {
	if raw, ok := v.(json.RawMessage); ok {
		return raw, nil
	}
	return protocol.Marshal(v)
}

func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

// anyOf encodes a value for a field that the protocol leaves untyped.
func anyOf(v any) protocol.LSPAny {
	encoded, err := protocol.Marshal(v)
	if err != nil {
		panic(err)
	}
	return encoded
}

// wellFormed mends a text that was cut inside a character, which the encoder would refuse.
func wellFormed(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }
