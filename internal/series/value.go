package series

import (
	"math"
	"strconv"
)

// Value is a finite number or undefined. The zero Value is undefined, so a
// figure that was never computed cannot pass for 0.
type Value struct {
	// bits is the number XOR a NaN: undefined is all zeros, and a series
	// costs no more than a []float64.
	bits uint64
}

const nanBits = 0x7FF8000000000001

// Of returns x as a Value. NaN and ±Inf give the undefined Value.
func Of(x float64) Value {
	const exponent = 0x7FF << 52
	bits := math.Float64bits(x + 0) // adding 0 turns -0 into 0, so it is never printed
	if bits&exponent == exponent {
		return Value{}
	}
	return Value{bits ^ nanBits}
}

// Values returns Of of each number.
func Values(xs []float64) []Value {
	if xs == nil {
		return nil
	}
	vs := make([]Value, len(xs))
	for i, x := range xs {
		vs[i] = Of(x)
	}
	return vs
}

// Defined reports whether v is a number.
func (v Value) Defined() bool { return v.bits != 0 }

// Float returns the number, or NaN if there is none, so that arithmetic on an
// undefined value and Of of the result stay undefined.
func (v Value) Float() float64 { return math.Float64frombits(v.bits ^ nanBits) }

// Or returns the number, or fallback if there is none.
func (v Value) Or(fallback float64) float64 {
	if !v.Defined() {
		return fallback
	}
	return v.Float()
}

// Append appends v at full precision, and nothing if it is undefined.
func (v Value) Append(b []byte) []byte {
	if !v.Defined() {
		return b
	}
	return strconv.AppendFloat(b, v.Float(), 'f', -1, 64)
}

// String gives v at full precision, or "".
func (v Value) String() string { return string(v.Append(nil)) }

// MarshalJSON writes a number or null.
func (v Value) MarshalJSON() ([]byte, error) {
	if !v.Defined() {
		return []byte("null"), nil
	}
	return v.Append(nil), nil
}

// UnmarshalJSON reads a number or null.
func (v *Value) UnmarshalJSON(text []byte) error {
	*v = Value{}
	if string(text) == "null" {
		return nil
	}
	x, err := strconv.ParseFloat(string(text), 64)
	if err == nil {
		*v = Of(x)
	}
	return err
}
