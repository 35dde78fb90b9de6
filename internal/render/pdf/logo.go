package pdf

import (
	"bytes"
	"fmt"
	"image"
	_ "image/jpeg" // a logo may be one
	"image/png"

	"golang.org/x/image/draw"
)

// printableLogo returns a logo as a plain PNG on white, no larger than print
// needs, or nil for none. maroto takes neither interlaced nor 16-bit files, and
// would embed a photograph's megabytes whole.
func printableLogo(file []byte) ([]byte, error) {
	if len(file) == 0 {
		return nil, nil
	}
	const mostPixels, longestSide = 50_000_000, 500
	size, _, err := image.DecodeConfig(bytes.NewReader(file))
	if err == nil && size.Width*size.Height > mostPixels {
		return nil, fmt.Errorf("the logo has %d × %d pixels; save it smaller, at about %d across", size.Width, size.Height, longestSide)
	}
	logo, _, err := image.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf("the logo cannot be read (%w); save it again as a PNG or JPEG file", err)
	}
	longest := max(size.Width, size.Height, longestSide)
	flat := image.NewRGBA(image.Rect(0, 0, max(size.Width*longestSide/longest, 1), max(size.Height*longestSide/longest, 1)))
	draw.Draw(flat, flat.Bounds(), image.White, image.Point{}, draw.Src)
	draw.BiLinear.Scale(flat, flat.Bounds(), logo, logo.Bounds(), draw.Over, nil)
	var out bytes.Buffer
	err = png.Encode(&out, flat)
	return out.Bytes(), err
}
