package report

import (
	"errors"
	"slices"
	"strings"
)

// The names by which a header picks a table's two columns, best first.
var (
	itemColumns    = []string{"item", "label", "name", "node", "vertex", "id"}
	clusterColumns = []string{"cluster", "community", "group", "membership", "modularity_class", "class"}
)

// row is a table's fields and the line on which they start.
type row struct {
	line   int
	fields []string
}

func (r row) column(names []string) int {
	for _, name := range names {
		if at := slices.IndexFunc(r.fields, func(f string) bool { return strings.EqualFold(f, name) }); at >= 0 {
			return at
		}
	}
	return -1
}

func looksLikeTable(text string) bool {
	for _, line := range lines(text) {
		rows, err := splitRows(line, separator(line))
		return err == nil && len(rows) == 1 && rows[0].column(clusterColumns) >= 0
	}
	return false
}

// separator returns the character that parts the fields of the first line.
func separator(text string) byte {
	for _, line := range lines(text) {
		for _, candidate := range []byte("\t;,") {
			if rows, err := splitRows(line, candidate); err == nil && len(rows) == 1 && len(rows[0].fields) > 1 {
				return candidate
			}
		}
		break
	}
	return ' '
}

// parseTable reads rows of an item and its cluster, with or without a header.
func parseTable(text string, items roster) ([]member, error) {
	rows, err := splitRows(text, separator(text))
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	first := rows[0]
	item, cluster := first.column(itemColumns), first.column(clusterColumns)
	named := item >= 0 && cluster >= 0
	if !named {
		if len(first.fields) != 2 {
			return nil, atLine(first.line, "expected two columns, or a header that names the columns item and cluster")
		}
		item, cluster = 0, 1
	}
	if _, known := items.find(member{label: first.fields[item], inCell: true}); named || len(rows) > len(items.labels) && !known ||
		first.column(clusterColumns) == cluster && !known {
		rows = rows[1:]
	}
	members := make([]member, len(rows))
	for k, r := range rows {
		if len(r.fields) != len(first.fields) {
			return nil, atLine(r.line, "%d fields, but line %d has %d", len(r.fields), first.line, len(first.fields))
		}
		if r.fields[cluster] == "" {
			return nil, atLine(r.line, "item %q has no cluster", r.fields[item])
		}
		members[k] = member{r.fields[item], r.fields[cluster], r.line, true}
	}
	return members, nil
}

// splitRows splits CSV text and drops its empty rows. encoding/csv will not do:
// it rewrites a carriage return inside quotes, which would change a label.
func splitRows(text string, separator byte) ([]row, error) {
	blanks := strings.ReplaceAll(" \t", string(separator), "")
	if separator == ' ' {
		blanks = " \t"
	}
	ends := string(separator) + "\r\n"
	var rows []row
	for line := 1; text != ""; line++ {
		r := row{line: line}
		for more := true; more; {
			var field string
			if text = strings.TrimLeft(text, blanks); strings.HasPrefix(text, `"`) {
				var err error
				if field, text, err = cutQuoted(text, ends); err != nil {
					return nil, atLine(line, "%w", err)
				}
				line += strings.Count(field, "\n")
			} else {
				end := strings.IndexAny(text, ends)
				if end < 0 {
					end = len(text)
				}
				field, text = strings.TrimRight(text[:end], blanks), text[end:]
			}
			r.fields = append(r.fields, field)
			if text, more = strings.CutPrefix(text, string(separator)); more && separator == ' ' {
				text = strings.TrimLeft(text, blanks)
				more = text != "" && text[0] != '\r' && text[0] != '\n'
			}
		}
		text = strings.TrimPrefix(strings.TrimPrefix(text, "\r"), "\n")
		comment := len(r.fields) == 1 && strings.HasPrefix(r.fields[0], "#")
		if !comment && slices.ContainsFunc(r.fields, func(f string) bool { return f != "" }) {
			rows = append(rows, r)
		}
	}
	return rows, nil
}

// cutQuoted takes a quoted field off the front of text. One of ends must follow it.
func cutQuoted(text, ends string) (field, rest string, err error) {
	for at := 1; ; at += 2 {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return "", "", errors.New("a quote is not closed")
		}
		at += next
		if rest = text[at+1:]; !strings.HasPrefix(rest, `"`) {
			if rest != "" && strings.IndexByte(ends, rest[0]) < 0 {
				return "", "", errors.New("text follows a closing quote")
			}
			return strings.ReplaceAll(text[1:at], `""`, `"`), rest, nil
		}
	}
}
