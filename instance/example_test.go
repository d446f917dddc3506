package instance_test

import (
	"fmt"

	"github.com/cppbnc/cppbnc/instance"
)

func ExampleFromPairs() {
	in, err := instance.FromPairs([]instance.Pair{
		{A: "J. Smith", B: "John Smith", Weight: 0.92},
		{A: "J. Smith", B: "Jane Smith", Weight: 0.61},
		{A: "John Smith", B: "Jane Smith", Weight: 0.2},
	}, instance.Options{Threshold: 0.5})
	if err != nil {
		panic(err)
	}
	fmt.Println(in.Score([]int{0, 0, 1}))
	fmt.Println(in.Score([]int{0, 0, 0}))
	// Output:
	// 0.42 <nil>
	// 0.23 <nil>
}
