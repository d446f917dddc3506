package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cppbnc/cppbnc/internal/model"
	"github.com/cppbnc/cppbnc/internal/reader"
)

// Format is a layout of the input. The empty one, like "auto", is recognised from the content.
type Format string

// The formats.
const (
	CPLib        Format = "cplib"  // n, then the upper triangle
	Matrix       Format = "matrix" // a square matrix
	Edges        Format = "edges"  // an edge list
	Table        Format = "table"  // for Consensus and Cells
	MatrixMarket Format = "mtx"
	Pajek        Format = "pajek"
	GML          Format = "gml"
	GraphML      Format = "graphml"
	PACE         Format = "pace" // a .gr file
)

// Problem says what the data means. The empty one is Editing for a PACE graph
// and otherwise Weights, except that it refuses a graph without weights.
type Problem string

// The problems.
const (
	Weights    Problem = "weights"    // signed weights; the objective is their total inside clusters
	Modularity Problem = "modularity" // a network; the objective is Q
	Editing    Problem = "editing"    // a graph; the objective is the number of edits
	Consensus  Problem = "consensus"  // a table of items by attributes
	Cells      Problem = "cells"      // a 0/1 table of machines by parts
)

// Header says whether the first row names the columns. The empty one, like "auto", guesses.
type Header string

// The choices of Header.
const (
	WithHeader Header = "yes"
	NoHeader   Header = "no"
)

// Options say how to read a file and what it means. The zero value recognises
// the format and takes the weights as they are.
type Options struct {
	Format  Format
	Problem Problem
	Header  Header
	// Columns picks columns by heading or by number from 1. For an edge list
	// they are the two items and perhaps the weight. For Consensus they are the
	// names ("0" for none), then the attributes, which default to all others.
	// For GML and GraphML the one entry names the edges' weight attribute.
	Columns []string
	// Sum adds up the weights of a pair that is listed more than once, and the
	// two triangles of a matrix. Otherwise they must agree, and count once.
	Sum bool
	// Missing is the weight of the pairs that are not listed. Minus infinity
	// keeps them apart.
	Missing float64
	// Threshold comes off the weight of every listed pair.
	Threshold float64
	// Minimize takes weights, Missing and Threshold as costs. The objective is
	// then the total cost, and an infinite cost keeps two items apart.
	Minimize bool
	// Links is the path of a file of must-links and cannot-links, or empty.
	// Each row has two labels and then "must" or "cannot".
	Links string
	// Resolution is that of Modularity; 0 stands for 1.
	Resolution float64
}

// Validate returns an error if the options are wrong whatever the file holds.
// Reading does the same check.
func (o Options) Validate() error {
	_, err := o.resolve()
	return err
}

func (o Options) resolve() (reader.Options, error) {
	how := reader.Options{Columns: o.Columns, Settings: model.Settings{
		Sum: o.Sum, Minimize: o.Minimize, Missing: o.Missing, Threshold: o.Threshold, Resolution: o.Resolution,
	}}
	formats := []Format{CPLib, Matrix, Edges, Table, MatrixMarket, Pajek, GML, GraphML, PACE}
	k, err := choose("-format", o.Format, formats...)
	if err != nil {
		return how, err
	}
	if k >= 0 {
		how.Format = reader.Format(formats[k])
	}
	if k, err = choose("-header", o.Header, WithHeader, NoHeader); err != nil {
		return how, err
	}
	how.Header = []reader.Header{reader.GuessHeader, reader.WithHeader, reader.NoHeader}[k+1]
	if k, err = choose("-problem", o.Problem, Weights, Modularity, Editing, Consensus, Cells); err != nil {
		return how, err
	}
	how.Kind = []model.Kind{model.Weights, model.Weights, model.Modularity, model.Editing, model.Consensus, model.Cells}[k+1]
	how.KindGiven = k >= 0
	return how, how.Settings.Validate(how.Kind)
}

// choose returns the position of a value among the choices, or −1 for the default.
func choose[T ~string](flag string, value T, choices ...T) (int, error) {
	k := slices.Index(choices, T(strings.ToLower(string(value))))
	if k >= 0 || value == "" || value == "auto" {
		return k, nil
	}
	names := make([]string, len(choices))
	for k, choice := range choices {
		names[k] = string(choice)
	}
	return 0, fmt.Errorf("%s %q is not one of %s", flag, value, strings.Join(names, ", "))
}
