package suite

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// optimalFolder is where CP-Lib keeps NAME_opt.txt for each proved instance.
const optimalFolder = "Optimal"

var optimalLine = regexp.MustCompile(`(?mi)^\s*Optimal value:\s*(\S+)`)

// readOptimum returns CP-Lib's proved value of an instance, or nil if it has none.
func readOptimum(instancePath string) (*Value, error) {
	dir, file := filepath.Split(instancePath)
	stem := strings.TrimSuffix(strings.TrimSuffix(file, ".gz"), ".txt")
	// CP-Lib pairs CPn35-1.txt with cpn35-1_opt.txt.
	for _, name := range []string{stem, strings.ToLower(stem)} {
		name = filepath.Join(dir, optimalFolder, name+"_opt.txt")
		text, err := os.ReadFile(name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		match := optimalLine.FindSubmatch(text)
		if match == nil {
			return nil, fmt.Errorf(`%s: no line "Optimal value: ..."`, name)
		}
		value, err := parseValue(string(match[1]))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return value, nil
	}
	return nil, nil // an open instance has no value
}

// parseValue takes a decimal's last digit to be rounded.
func parseValue(text string) (*Value, error) {
	objective, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.Trim(text, "+-.0123456789") != "" {
		return nil, fmt.Errorf("the value %q is not a plain decimal number", text)
	}
	value := &Value{Objective: objective}
	if _, digits, ok := strings.Cut(text, "."); ok {
		value.Rounding = math.Pow10(-len(digits))
	}
	return value, nil
}

var valueColumns = []string{"file", "problem", "n", "value", "status", "note"}

// readValues adds what values.tsv says, if the folder base has one.
func (c catalog) readValues(base string) error {
	name := filepath.Join(c.root, base, "values.tsv")
	text, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	for k, line := range strings.Split(strings.TrimPrefix(string(text), "\ufeff"), "\n") {
		fields := strings.Split(strings.TrimSuffix(line, "\r"), "\t")
		switch {
		case k == 0 && !slices.Equal(fields, valueColumns):
			return fmt.Errorf("%s:1: the header must be %s, separated by tabs", name, strings.Join(valueColumns, ", "))
		case k > 0 && strings.TrimSpace(line) != "":
			if err := c.addListed(base, fields); err != nil {
				return fmt.Errorf("%s:%d: %w", name, k+1, err)
			}
		}
	}
	return nil
}

func (c catalog) addListed(base string, fields []string) (err error) {
	if len(fields) == len(valueColumns)-1 {
		fields = append(fields, "") // editors trim the tab before an empty note
	}
	if len(fields) != len(valueColumns) {
		return fmt.Errorf("%d fields where %d belong", len(fields), len(valueColumns))
	}
	in := c.describe(path.Join(base, fields[0]), fields[1])
	if !slices.Contains([]string{"weights", "modularity", "editing", "consensus"}, in.Problem) {
		return fmt.Errorf("unknown problem %q: choose weights, modularity, editing or consensus", in.Problem)
	}
	if in.N, err = strconv.Atoi(cmp.Or(fields[2], "0")); err != nil || in.N < 0 {
		return fmt.Errorf("n is %q, which is not a count", fields[2])
	}
	in.Status, in.Note = fields[4], fields[5]
	if !slices.Contains([]string{Optimal, "best-known", "feasible", Unknown}, in.Status) {
		return fmt.Errorf("unknown status %q: choose optimal, best-known, feasible or unknown", in.Status)
	}
	if in.Status != Unknown {
		if in.Known, err = parseValue(fields[3]); err != nil {
			return err
		}
	}
	if walked := c.byName[in.Name]; walked.Known != nil && in.Status != Optimal {
		in.Known, in.Status = walked.Known, walked.Status
	}
	// A list may cover more than has been downloaded.
	if _, err := os.Stat(in.Path); !errors.Is(err, fs.ErrNotExist) {
		c.byName[in.Name] = in
	}
	return nil
}
