package textfile

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"atmsim/internal/testenv"

	"github.com/klauspost/compress/zstd"
)

// unpack returns "name=text" for each member.
func unpack(tb testing.TB, content string) (string, error) {
	tb.Helper()
	file, err := Open(tb.Context(), testenv.Source(tb, "file", content))
	if err != nil {
		return "", err
	}
	defer file.Close()
	var all []string
	for _, m := range file.Members {
		text, err := m.ReadAll(Dialect{})
		if err != nil {
			return "", err
		}
		all = append(all, m.Name+"="+string(text))
	}
	return strings.Join(all, " "), nil
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	w.Close()
	return out.String()
}

func zstdOf(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

func zipped(namesAndTexts ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for i := 0; i < len(namesAndTexts); i += 2 {
		entry, _ := w.Create(namesAndTexts[i])
		_, _ = io.WriteString(entry, namesAndTexts[i+1])
	}
	w.Close()
	return out.String()
}

func tarred(name, text string) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	_ = w.WriteHeader(&tar.Header{Name: name, Size: int64(len(text))})
	_, _ = io.WriteString(w, text)
	w.Close()
	return out.String()
}

func TestUnpacksAndDecodesByContent(t *testing.T) {
	for name, c := range map[string]struct{ content, want string }{
		"plain":          {"é", "file=é"},
		"gzip":           {gzipped("a"), "file=a"},
		"two gzips":      {gzipped("a") + gzipped("b"), "file=ab"},
		"zstd":           {zstdOf("a"), "file=a"},
		"zip":            {zipped("z", "1", "d/", "", "d/a.gz", gzipped("2"), "__MACOSX/._z", "junk"), "file/d/a.gz=2 file/z=1"},
		"zip in zip":     {zipped("z", zipped("a", "1")), "file/z/a=1"},
		"tar in gzip":    {gzipped(tarred("a", "1")), "file/a=1"},
		"UTF-8 mark":     {"\xef\xbb\xbfé", "file=é"},
		"UTF-16":         {"\xff\xfe\xe9\x00", "file=é"},
		"UTF-16, big":    {"\xfe\xff\x00\xe9", "file=é"},
		"UTF-16 no mark": {"a\x00b\x00", "file=ab"},
		"stray byte":     {"é\xe9\x80", "file=éé€"},
	} {
		if got, err := unpack(t, c.content); err != nil || got != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestRefusesBadFiles(t *testing.T) {
	var rows strings.Builder
	for i := range 5000 {
		fmt.Fprintln(&rows, i*i)
	}
	half := func(content string) string { return content[:len(content)/2] }
	for name, c := range map[string]struct{ content, want string }{
		"empty":     {"", "is empty"},
		"empty zip": {zipped(), "holds no file"},
		"cut gzip":  {half(gzipped(rows.String())), "truncated"},
		"cut zstd":  {half(zstdOf(rows.String())), "truncated"},
		"cut zip":   {half(zipped("a", rows.String())), "truncated"},
		"cut tar":   {half(tarred("a", rows.String())), "truncated"},
		"nested":    {gzipped(gzipped(gzipped(gzipped(gzipped(gzipped("a")))))), "packed more than"},
		"workbook":  {zipped("[Content_Types].xml", ""), "save the sheet as CSV"},
	} {
		if _, err := unpack(t, c.content); err == nil || !strings.HasPrefix(err.Error(), "file") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want the file's name and %q", name, err, c.want)
		}
	}
}

func TestSevenZipIsReadAndChecked(t *testing.T) {
	content := sevenZipped(t, strings.Repeat("some text ", 100), "-m0=Copy")
	if got, err := unpack(t, content); err != nil || !strings.HasPrefix(got, "file/anonymous=some text") {
		t.Errorf("got %.40q, %v", got, err)
	}
	if _, err := unpack(t, strings.Replace(content, "some", "same", 1)); err == nil {
		t.Error("a changed byte went unnoticed")
	}
	if _, err := unpack(t, content[:len(content)/2]); err == nil {
		t.Error("a truncated archive went unnoticed")
	}
}

func TestStopsABomb(t *testing.T) {
	file, err := Open(t.Context(), testenv.Source(t, "file", strings.Repeat(zstdOf(strings.Repeat("\n", 8<<20)), 200)))
	testenv.Check(t, err)
	defer file.Close()
	r, err := file.Members[0].Open()
	testenv.Check(t, err)
	defer r.Close()
	if n, err := io.Copy(io.Discard, r); err == nil || n > freeSize {
		t.Errorf("read %d bytes, with error %v", n, err)
	}
}

func TestDigestAndCancellation(t *testing.T) {
	content := gzipped("a")
	ctx, cancel := context.WithCancel(t.Context())
	file, err := Open(ctx, testenv.Source(t, "file", content))
	testenv.Check(t, err)
	defer file.Close()
	if got, err := file.SHA256(); err != nil || got != fmt.Sprintf("%x", sha256.Sum256([]byte(content))) {
		t.Errorf("digest %s, %v", got, err)
	}
	cancel()
	if _, err := file.Members[0].ReadAll(Dialect{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func FuzzUnpack(f *testing.F) {
	for _, seed := range []string{"a", gzipped("a"), zstdOf("a"), zipped("a", gzipped("b")), tarred("a", "b"), "\xff\xfea\x00", "7z\xbc\xaf\x27\x1c"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if _, err := unpack(t, content); err != nil && !strings.HasPrefix(err.Error(), "file") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
