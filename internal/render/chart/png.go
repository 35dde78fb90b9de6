package chart

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const dpi = 300

// PNG writes a figure as a picture of 300 dots per inch.
func PNG(w io.Writer, fig Figure, width, height vg.Length) error {
	if err := checkSize(width, height); err != nil {
		return err
	}
	c := newBitmap(width, height)
	fig.Draw(draw.NewCanvas(c, width, height))
	if c.err != nil {
		return c.err
	}
	file, err := c.encode()
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

// encode stands in for image/png, which cannot state the resolution and spends
// most of its time trying five filters on each row. Flat colours need none.
func (b *bitmap) encode() ([]byte, error) {
	var pixels bytes.Buffer
	z, err := zlib.NewWriterLevel(&pixels, zlib.BestSpeed)
	if err != nil {
		return nil, err
	}
	if _, err := z.Write(b.rows); err != nil {
		return nil, err
	}
	if err := z.Close(); err != nil {
		return nil, err
	}
	pair := func(x, y int, rest ...byte) []byte {
		return append(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(x)), uint32(y)), rest...)
	}
	const depth, truecolor, metre = 8, 2, 1
	perMetre := int(math.Round(dpi / 0.0254))
	file := []byte("\x89PNG\r\n\x1a\n")
	file = appendChunk(file, "IHDR", pair(b.width, b.height, depth, truecolor, 0, 0, 0))
	file = appendChunk(file, "pHYs", pair(perMetre, perMetre, metre))
	file = appendChunk(file, "IDAT", pixels.Bytes())
	return appendChunk(file, "IEND", nil), nil
}

func appendChunk(file []byte, name string, data []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(data)))
	start := len(file)
	file = append(append(file, name...), data...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}
