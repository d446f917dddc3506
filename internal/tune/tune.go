// Package tune reads experimental settings.
package tune

import (
	"os"
	"strconv"
	"sync/atomic"
)

// F returns a setting.
func F(name string, def float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return v
	}
	return def
}

// I returns a setting.
func I(name string, def int) int { return int(F(name, float64(def))) }

// Work counts.
var Work [4]atomic.Int64
