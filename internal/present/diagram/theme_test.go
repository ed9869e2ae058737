package diagram

import (
	"encoding/hex"
	"math"
	"testing"
)

// luminance is that of the Web Content Accessibility Guidelines.
func luminance(t *testing.T, colour string) (sum float64) {
	channels, err := hex.DecodeString(colour[1:])
	if err != nil {
		t.Fatal(err)
	}
	for i, weight := range []float64{0.2126, 0.7152, 0.0722} {
		sum += weight * math.Pow((float64(channels[i])/255+0.055)/1.055, 2.4)
	}
	return sum
}

func TestTextIsReadableInADarkTheme(t *testing.T) {
	dark := map[string]float64{}
	for _, colours := range darkColours {
		dark[colours[0]] = luminance(t, colours[1])
	}
	for _, background := range []string{paper, processTint.fill, channelTint.fill, outputTint.fill, troubleTint.fill} {
		for _, text := range []string{ink, grey, processTint.stroke, channelTint.stroke, troubleTint.stroke} {
			if contrast := (dark[text] + 0.05) / (dark[background] + 0.05); contrast < 4.5 || dark[background] == 0 {
				t.Errorf("%s on %s has a contrast of %.1f", text, background, contrast)
			}
		}
	}
}
