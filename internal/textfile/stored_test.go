package textfile

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"
	"testing/iotest"

	"atmsim/internal/testenv"
)

func randomText(size int) string {
	rng := rand.New(rand.NewPCG(1, 2))
	text := make([]byte, size)
	for i := range text {
		text[i] = 'a' + byte(rng.IntN(26))
	}
	return string(text)
}

func TestPartsReadAsTheirWhole(t *testing.T) {
	whole := []byte(randomText(140_000))
	var parts []*io.SectionReader
	for _, part := range [][]byte{whole[:1], whole[1 : 1+pageSize], whole[1+pageSize:]} {
		parts = append(parts, newSteady(bytes.NewReader(part), int64(len(part))))
	}
	rng := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		from := rng.IntN(1 << rng.IntN(18))
		got := make([]byte, min(1+rng.IntN(1<<rng.IntN(19)), len(whole)-from))
		if n, err := join(parts).ReadAt(got, int64(from)); err != nil || !bytes.Equal(got, whole[from:from+n]) {
			t.Fatalf("%d bytes from %d: got %d, %v", len(got), from, n, err)
		}
	}
	if err := iotest.TestReader(join(parts[:2]), whole[:1+pageSize]); err != nil {
		t.Error(err)
	}
}

func sevenZipped(t *testing.T, text string, options ...string) string {
	t.Helper()
	plain := testenv.Source(t, "file", text).Path
	if out, err := exec.CommandContext(t.Context(), testenv.Program(t, "7z"), append([]string{"a", plain + ".7z", plain}, options...)...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	content := testenv.Read(t, plain+".7z")
	return string(content)
}

// Whichever of the digest and the reading comes second must see the change.
func TestADigestIsThatOfTheBytesRead(t *testing.T) {
	text := randomText(400_000)
	for name, pack := range map[string]func(*testing.T) string{
		"plain": func(*testing.T) string { return text },
		"gzip":  func(*testing.T) string { return gzipped(text) },
		"zip":   func(*testing.T) string { return zipped("a", text) },
		"tar":   func(*testing.T) string { return tarred("points", text) },
		"7z":    func(t *testing.T) string { return sevenZipped(t, text, "-mx1") },
	} {
		t.Run(name, func(t *testing.T) {
			content := pack(t)
			digest := func(f *File) error { _, err := f.SHA256(); return err }
			read := func(f *File) error { _, err := f.Members[0].ReadAll(Dialect{}); return err }
			at := len(content) * 3 / 4
			for _, edited := range []string{content[:at] + string([]byte{^content[at]}) + content[at+1:], content[:at]} {
				for _, steps := range [][2]func(*File) error{{digest, read}, {read, digest}} {
					s := testenv.Source(t, "file", content)
					f, err := Open(t.Context(), s)
					testenv.Check(t, err)
					testenv.Check(t, errors.Join(steps[0](f), os.WriteFile(s.Path, []byte(edited), 0o600)))
					if err := steps[1](f); !errors.Is(err, ErrChanged) {
						t.Errorf("got %v", err)
					}
					f.Close()
				}
			}
		})
	}
}

func TestOpenHoldsASourceToItsDigest(t *testing.T) {
	s := testenv.Source(t, "file", "abc")
	s.SHA256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
	f, err := Open(t.Context(), s)
	testenv.Check(t, err)
	f.Close()
	s.Path = testenv.Source(t, "file", "abd").Path
	if _, err := Open(t.Context(), s); !errors.Is(err, ErrChanged) {
		t.Errorf("got %v", err)
	}
}

func TestReadsWhatSevenZipPacks(t *testing.T) {
	text := randomText(70_000)
	text += strings.Repeat(text[40_000:], 80) // past a small dictionary, and past one block of LZMA2
	for _, method := range []string{"LZMA:d=64k", "LZMA:lc=8:lp=2:pb=0", "LZMA2:d=64k:c=1m", "LZMA2"} {
		if got, err := unpack(t, sevenZipped(t, text, "-mx3", "-m0="+method)); err != nil || got != "file/anonymous="+text {
			t.Errorf("%s: got %d bytes, %v", method, len(got), err)
		}
	}
}
