package main

import (
	"encoding/json"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"
)

func TestOutputsNeverOverwriteInputs(t *testing.T) {
	const pairs, links = "a,b,w\nx,y,2\ny,z,-1\n", "x,z,-inf\n"
	t.Chdir(filepath.Dir(tempFile(t, "data.csv", pairs)))
	if err := os.WriteFile("links.csv", []byte(links), 0o600); err != nil {
		t.Fatal(err)
	}
	succeed(t, "data.csv", "-o", "start.txt")
	refuse(t, exitUsage, "overwrite the data", "data.csv", "-o", "./data.csv")
	refuse(t, exitUsage, "overwrite -links", "data.csv", "-links", "links.csv", "-o", "links.csv")
	refuse(t, exitUsage, "overwrite -start", "data.csv", "-start", "start.txt", "-edits", "start.txt")
	refuse(t, exitUsage, "overwrite the partition", "score", "data.csv", "start.txt", "-o", "start.txt")
	refuse(t, exitUsage, "both name", "data.csv", "-profile", "trace", "-edits", "trace.out")
	refuse(t, exitUsage, "both name", "data.csv", "-o", "new.txt", "-edits", "./new.txt")
	if os.Symlink("data.csv", "soft.csv") == nil && os.Link("data.csv", "hard.csv") == nil && os.Symlink("new.txt", "dangling.png") == nil {
		refuse(t, exitUsage, "overwrite", "data.csv", "-o", "soft.csv")
		refuse(t, exitUsage, "overwrite", "soft.csv", "-o", "hard.csv")
		refuse(t, exitUsage, "both name", "data.csv", "-o", "new.txt", "-plot", "dangling.png")
	}
	stdin, err := os.Open("data.csv")
	if err != nil {
		t.Fatal(err)
	}
	if code := run(&console{stdin: stdin, stderr: new(strings.Builder)}, []string{"-", "-o", "data.csv"}); code != exitUsage {
		t.Errorf("exit %d with stdin from the output file", code)
	}
	if err := stdin.Close(); err != nil || contentOf(t, "data.csv") != pairs || contentOf(t, "links.csv") != links {
		t.Errorf("an input has changed: %v", err)
	}
}

func TestUnwritableOutputIsReportedBeforeTheSolve(t *testing.T) {
	for flag, name := range map[string]string{"-o": "p.csv", "-plot": "p.png"} {
		refuse(t, exitFailed, name, endlessFile(t), flag, filepath.Join(t.TempDir(), "absent", name))
	}
}

func TestLabelsCannotGarbleATerminal(t *testing.T) {
	const pairs = "u,v,w\n\"a\x1b[2J\",\"b\u202e\",1\n\"b\u202e\",\"c\u009b\nd\",-1\n"
	garbles := func(r rune) bool { return r != '\n' && !unicode.IsGraphic(r) }
	for _, got := range []outcome{
		invoke(pairs, "-v", "-"),
		invoke(pairs, "-json", "-"),
		invoke(pairs+"\"a\x1b[2J\",\"b\u202e\",7\n", "-"),
	} {
		if text := got.stdout + got.stderr; text == "" || strings.ContainsFunc(text, garbles) {
			t.Errorf("%q", text)
		}
	}
}

func TestEdits(t *testing.T) {
	data, table := example("proteins.gr"), filepath.Join(t.TempDir(), "edits.csv")
	if got := succeed(t, data, "-edits", "-"); got != "4 5\n5 9\n9 10\n" {
		t.Errorf("PACE's format: %q", got)
	}
	var got struct {
		Edits []struct {
			Action string
			Items  []string
		}
	}
	if err := json.Unmarshal([]byte(succeed(t, data, "-json", "-edits", table)), &got); err != nil || len(got.Edits) != 3 ||
		got.Edits[1].Action != "add" || !slices.Equal(got.Edits[1].Items, []string{"5", "9"}) {
		t.Errorf("JSON: %+v, %v", got, err)
	}
	if got := contentOf(t, table); got != "action,item1,item2\nremove,4,5\nadd,5,9\nremove,9,10\n" {
		t.Errorf("CSV: %q", got)
	}
}

func TestCells(t *testing.T) {
	// Of nine ones, one lies outside the cells, and no zero lies inside.
	got := invoke("machine,p,q,r,s\nA,1,1,0,0\nB,1,1,0,0\nC,0,0,1,1\nD,0,1,1,1\n", "-problem", "cells", "-json", "-")
	type cell struct{ Machines, Parts []string }
	var res struct {
		Efficacy float64
		Cells    []cell
	}
	want := []cell{{[]string{"A", "B"}, []string{"p", "q"}}, {[]string{"C", "D"}, []string{"r", "s"}}}
	if err := json.Unmarshal([]byte(got.stdout), &res); err != nil || res.Efficacy != 8.0/9 || !reflect.DeepEqual(res.Cells, want) {
		t.Errorf("%v: %+v", err, got)
	}
}

func TestScoreKeepsThePartitionAsGiven(t *testing.T) {
	data, picture := tempFile(t, "data.txt", misprint), filepath.Join(t.TempDir(), "p.PNG")
	got := invoke("1 2 3\n", "score", data, "-", "-json", "-plot", picture)
	if res := decodeResult(t, got.stdout); res.Objective != -3 || len(res.Clusters) != 1 || res.Status != "" {
		t.Errorf("%+v", got)
	}
	if _, err := png.Decode(strings.NewReader(contentOf(t, picture))); err != nil {
		t.Error(err)
	}
	refuse(t, exitFailed, "link", "score", data, tempFile(t, "p.txt", "1 2 3\n"), "-links", tempFile(t, "links.txt", "1 3 -inf\n"))
}
