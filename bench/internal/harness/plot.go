package harness

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The plot's frame, in pixels. The legend stands to its right.
const (
	plotLeft, plotRight = 60, 600
	plotTop, plotBottom = 20, 380
	legendLine          = 20
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}

// axes maps seconds, on a logarithmic scale, and counts to pixels.
type axes struct {
	firstDecade, lastDecade float64
	instances               int
}

func (a axes) x(seconds float64) float64 {
	return plotLeft + (plotRight-plotLeft)*(math.Log10(seconds)-a.firstDecade)/(a.lastDecade-a.firstDecade)
}

func (a axes) y(count int) float64 {
	return plotBottom - (plotBottom-plotTop)*float64(count)/float64(a.instances)
}

// plot returns an SVG of how many instances each entrant solves within a time.
func (r *Results) plot() string {
	times := make([][]float64, len(r.Entrants))
	shortest, longest, widest := 1.0, clockTick, 0
	for k, entrant := range r.Entrants {
		longest, widest = max(longest, entrant.Limit.Seconds()), max(widest, len(entrant.Name))
		for _, rows := range r.Rows {
			if seconds := max(rows[k].Seconds, clockTick); rows[k].solved() {
				times[k], shortest, longest = append(times[k], seconds), min(shortest, seconds), max(longest, seconds)
			}
		}
		slices.Sort(times[k])
	}
	scale := axes{math.Floor(math.Log10(shortest)), math.Ceil(math.Log10(longest)), max(1, len(r.Rows))}
	scale.firstDecade = min(scale.firstDecade, scale.lastDecade-1)

	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">
<title>Instances solved against time</title>
<rect width="100%%" height="100%%" fill="white"/>
`, plotRight+110+7*widest, max(plotBottom+50, plotTop+legendLine*(len(r.Entrants)+1)))
	svg = scale.appendGrid(svg)
	for k, entrant := range r.Entrants {
		var steps strings.Builder
		end := entrant.Limit.Seconds()
		for before, seconds := range times[k] {
			fmt.Fprintf(&steps, "H%.1fV%.1f", scale.x(seconds), scale.y(before+1))
			end = max(end, seconds)
		}
		y := plotTop + legendLine*(k+1)
		svg = fmt.Appendf(svg, `<path d="M%d %d%sH%.1f M%d %dh24" fill="none" stroke="%s" stroke-width="2" stroke-dasharray="8 %d"/>
<text x="%d" y="%d">%s (%d)</text>
`, plotLeft, plotBottom, &steps, max(plotLeft, scale.x(end)), plotRight+20, y-4, palette[k%len(palette)], 3*(k/len(palette)),
			plotRight+50, y, html.EscapeString(printable(entrant.Name)), len(times[k]))
	}
	return string(svg) + "</svg>\n"
}

func (a axes) appendGrid(svg []byte) []byte {
	for decade := a.firstDecade; decade <= a.lastDecade; decade++ {
		seconds := math.Pow10(int(decade))
		svg = fmt.Appendf(svg, `<path d="M%.1f %dV%d" stroke="#ddd"/><text x="%.1[1]f" y="%[4]d" text-anchor="middle">%s</text>`+"\n",
			a.x(seconds), plotTop, plotBottom, plotBottom+18, strconv.FormatFloat(seconds, 'f', -1, 64))
	}
	step := 1
	for k := 0; a.instances > 10*step; k++ {
		step = []int{2, 5, 10}[k%3] * int(math.Pow10(k/3))
	}
	for count := 0; count <= a.instances; count += step {
		svg = fmt.Appendf(svg, `<path d="M%d %.1fH%d" stroke="#ddd"/><text x="%d" y="%.1f" text-anchor="end">%d</text>`+"\n",
			plotLeft, a.y(count), plotRight, plotLeft-8, a.y(count)+4, count)
	}
	return fmt.Appendf(svg, `<text x="%d" y="%d" text-anchor="middle">seconds</text>
<text transform="translate(18 %d) rotate(-90)" text-anchor="middle">instances solved, of %d</text>
`, (plotLeft+plotRight)/2, plotBottom+38, (plotTop+plotBottom)/2, a.instances)
}
