package harness

import (
	"encoding/csv"
	"encoding/xml"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cppbnc/cppbnc/bench/internal/solver"
	"github.com/cppbnc/cppbnc/bench/internal/suite"
)

func outcome(status solver.Status, objective, bound float64) solver.Outcome {
	return solver.Outcome{Status: status, Objective: &objective, Bound: &bound}
}

func TestVerdict(t *testing.T) {
	known := func(problem, status string) suite.Instance {
		return suite.Instance{Problem: problem, Status: status, Known: &suite.Value{Objective: 1e9}}
	}
	proved, record, edits := known("weights", suite.Optimal), known("weights", "best-known"), known("editing", suite.Optimal)
	for k, c := range []struct {
		in   suite.Instance
		got  solver.Outcome
		want string
	}{
		{proved, outcome(solver.Optimal, 1e9, 1e9), ""},
		{proved, outcome(solver.Limit, 5, 2e9), ""},
		{proved, outcome(solver.Optimal, 1e9-1, 1e9-1), "excludes the known"},
		{proved, outcome(solver.Limit, 1e9+1, 2e9), "beats"},
		{proved, outcome(solver.Optimal, 5, 2e9), "claims"},
		{record, outcome(solver.Optimal, 1e9+1, 1e9+1), ""},
		{record, outcome(solver.Limit, 5, 1e9-1), "excludes the known"},
		{edits, outcome(solver.Limit, 2e9, 5), ""},
		{edits, outcome(solver.Limit, 2e9, 1e9+1), "excludes the known"},
		{edits, outcome(solver.Limit, 1e9-1, 5), "beats"},
		{suite.Instance{}, outcome(solver.Limit, 6, 5), "its own"},
		{suite.Instance{}, solver.Outcome{Status: solver.Wrong, Message: "worth 3"}, "worth 3"},
	} {
		if got := Verdict(c.in, c.got); (got == "") != (c.want == "") || !strings.Contains(got, c.want) {
			t.Errorf("case %d: verdict %q, want %q", k, got, c.want)
		}
	}
}

func TestSolversCheckEachOther(t *testing.T) {
	rows := []Row{{Outcome: outcome(solver.Optimal, 7, 7)}, {Outcome: outcome(solver.Limit, 8, 12)}}
	judge(suite.Instance{}, make([]Entrant, 2), rows)
	if !strings.Contains(rows[0].Fault, "excludes the value 8") || rows[1].Fault != "" {
		t.Errorf("the faults are %q and %q", rows[0].Fault, rows[1].Fault)
	}
}

func TestReports(t *testing.T) {
	took := func(status solver.Status, seconds float64) Row {
		return Row{Outcome: solver.Outcome{Status: status, Seconds: seconds}}
	}
	entrant := func(name string) Entrant { return Entrant{Spec: solver.Spec{Name: name}, Limit: 32 * time.Second} }
	r := &Results{
		Experiment: &Experiment{
			Folder:    t.TempDir(),
			Instances: []suite.Instance{{Name: "=a|b", Family: "f"}, {Name: "c", Family: "f"}},
			Entrants:  []Entrant{entrant("ours"), entrant("<slow&>"), entrant("partial")},
		},
		Rows: [][]Row{
			{took(solver.Optimal, 0.5), took(solver.Optimal, 1), {}},
			{took(solver.Optimal, 1), took(solver.Limit, 32), took(solver.Optimal, 8)},
		},
	}
	for hard, want := range map[time.Duration]string{
		0:               "| f | ≥ 8.00 (2) | 8.00 (1) | 4.00 (2) |",
		2 * time.Second: "| f | ≥ 32.0 (1) | 8.00 (1) | 8.00 (1) |",
	} {
		if got := r.Summary(hard); !strings.Contains(got, want) || !strings.Contains(got, "| 1/2 | ≥ 5.66 |") {
			t.Errorf("the summary lacks %q:\n%s", want, got)
		}
	}
	if err := r.Save(""); err != nil {
		t.Fatal(err)
	}
	read := func(name string) string {
		text, _ := os.ReadFile(filepath.Join(r.Folder, name))
		return string(text)
	}
	if table := read("table.md"); !strings.Contains(table, `| =a\|b | \<slow&> |`) {
		t.Errorf("names are not escaped:\n%s", table)
	}
	if records, err := csv.NewReader(strings.NewReader(read("results.csv"))).ReadAll(); err != nil || len(records) != 6 || records[1][0] != "'=a|b" {
		t.Errorf("the CSV holds %q (%v)", records, err)
	}
	var svg struct {
		Text []string `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(read("solved.svg")), &svg); err != nil || !strings.Contains(strings.Join(svg.Text, ";"), "ours (2);<slow&> (1)") {
		t.Errorf("the plot says %q (%v)", svg.Text, err)
	}
}

func TestJournal(t *testing.T) {
	path := filepath.Join(t.TempDir(), "journal.jsonl")
	job := solver.Job{Spec: solver.Spec{Kind: solver.Own}, Instance: suite.Instance{Path: os.Args[0]}, Limit: time.Second}
	step := func(what string, reuse Reuse, status solver.Status, wantReused bool) {
		t.Helper()
		book, err := openJournal(path, reuse)
		if err != nil {
			t.Fatal(err)
		}
		row, reused, err := book.fetch(job, func() (Row, error) { return Row{Outcome: solver.Outcome{Status: status}}, nil })
		if err != nil || reused != wantReused || row.Status != status {
			t.Fatalf("%s: status %s, reused %v, error %v", what, row.Status, reused, err)
		}
	}
	edit := func(change func(string) string) {
		t.Helper()
		text, _ := os.ReadFile(path)
		if err := os.WriteFile(path, []byte(change(string(text))), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	step("at first", SameBuild, solver.Failed, false)
	step("after a crash", SameBuild, solver.Wrong, false)
	step("after a wrong answer", SameBuild, solver.Wrong, true)
	edit(func(text string) string { return text + `{"format":1,"jo` })
	step("when told not to", Nothing, solver.Optimal, false)
	step("after a torn line", SameBuild, solver.Optimal, true)
	edit(func(text string) string { return strings.ReplaceAll(text, `"build":"`, `"build":"old`) })
	step("with any build", AnyBuild, solver.Optimal, true)
	step("with a new build", SameBuild, solver.Optimal, false)
	job.Limit++
	step("with a new limit", AnyBuild, solver.Optimal, false)
}
