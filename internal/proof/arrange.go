package proof

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
)

// Arrange puts the files of one proof in the order in which they are checked:
// the certificate that starts at the root, then the parts of each trunk. It
// leaves out a file that is repeated, that a later round has taken in, or that
// continues none of the others. A wrong order can only make a proof fail.
func Arrange(paths []string) (order, unused []string, err error) {
	if len(paths) == 1 {
		return paths, nil, nil // it may be a pipe, which cannot be read twice
	}
	files := make([]listed, len(paths))
	for k, path := range paths {
		if files[k], err = list(path); err != nil {
			return nil, nil, named(path, err)
		}
	}
	slices.SortStableFunc(files, func(a, b listed) int {
		return cmp.Or(cmp.Compare(b.Self.Round, a.Self.Round), cmp.Compare(b.size, a.size))
	})
	seen, parts := map[ID]bool{}, map[Edition][]listed{}
	for _, f := range files {
		if f.Self.ID == (ID{}) || !seen[f.Self.ID] {
			parts[f.Trunk] = append(parts[f.Trunk], f)
		}
		seen[f.Self.ID] = true
	}
	queue := parts[Edition{}]
	if len(queue) == 0 {
		return nil, nil, errors.New("these are certificates of parts; give the trunk's certificate too")
	}
	if len(queue) > 1 {
		return nil, nil, fmt.Errorf("%s and %s are separate proofs; check them one at a time", queue[0].path, queue[1].path)
	}
	delete(parts, Edition{})
	used := map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		f := queue[0]
		order, used[f.path] = append(order, f.path), true
		queue = append(queue, parts[f.Self]...)
		delete(parts, f.Self)
	}
	return order, slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return used[path] }), nil
}

// listed is what Arrange knows of a file.
type listed struct {
	Header
	path string
	size int64
}

func list(path string) (listed, error) {
	file, err := os.Open(path)
	if err != nil {
		return listed{}, err
	}
	defer func() { _ = file.Close() }() // it was only read
	info, err := file.Stat()
	if err != nil {
		return listed{}, err
	}
	if info.Size() < int64(headerSize) {
		return listed{}, errors.New("it is cut off, or not a certificate")
	}
	header, err := readHeader(file)
	return listed{header, path, info.Size()}, err
}
