package format_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/cppbnc/cppbnc/format"
)

func BenchmarkRead(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	triangle := func(n int) []byte {
		data := fmt.Appendln(nil, n)
		for i := range n {
			for range n - 1 - i {
				data = fmt.Append(data, rng.IntN(201)-100, " ")
			}
			data = append(data, '\n')
		}
		return data
	}
	scores := []byte("left,right,score\n")
	for i := range 200_000 {
		for j := i + 1; j%10 != 0; j++ {
			scores = fmt.Appendf(scores, "r%d,r%d,%.3f\n", i, j, rng.Float64())
		}
	}
	for _, c := range []struct {
		name      string
		data      []byte
		threshold float64
	}{{"triangle-30", triangle(30), 0}, {"triangle-1000", triangle(1000), 0}, {"scores-900000", scores, 0.5}} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := format.Read(bytes.NewReader(c.data), c.name, format.Options{Threshold: c.threshold}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
