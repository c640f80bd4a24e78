package lzma

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"atmsim/internal/testenv"

	plainlzma "github.com/ulikunitz/xz/lzma"
)

// sample mixes what takes every path: rows of numbers, noise that cannot be
// packed, runs, and copies from near and far.
func sample(rng *rand.Rand, size int) []byte {
	var data []byte
	for len(data) < size {
		n := 1 << rng.IntN(11)
		switch rng.IntN(5) {
		case 0:
			for range n {
				data = append(data, byte(rng.Uint32()))
			}
		case 1:
			data = append(data, bytes.Repeat([]byte("abc")[:1+rng.IntN(3)], n)...)
		case 2:
			from := rng.IntN(len(data) + 1)
			data = append(data, data[from:min(from+n, len(data))]...)
		default:
			for i := range n / 16 {
				data = fmt.Appendf(data, "LFPG %d %.2f A320\n", 350+i/8, rng.Float64()*60)
			}
		}
	}
	return data[:size]
}

func noise(rng *rand.Rand, size int) []byte {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(rng.Uint32())
	}
	return data
}

func write(tb testing.TB, w io.WriteCloser, err error, data []byte) {
	tb.Helper()
	if err == nil {
		_, err = w.Write(data)
	}
	if err != nil || w.Close() != nil {
		tb.Fatal("packing: ", err)
	}
}

// pack returns a .lzma file: five bytes of properties, eight of size, and the stream.
func pack(tb testing.TB, data []byte, p plainlzma.Properties, dictionary int) []byte {
	var out bytes.Buffer
	w, err := plainlzma.WriterConfig{Properties: &p, DictCap: dictionary, SizeInHeader: true, Size: int64(len(data))}.NewWriter(&out)
	write(tb, w, err, data)
	return out.Bytes()
}

// pack2 takes the size of the dictionary as LZMA2's property: 0 is 4 KiB, and each 2 doubles it.
func pack2(tb testing.TB, data []byte, p plainlzma.Properties, property byte) []byte {
	var out bytes.Buffer
	w, err := plainlzma.Writer2Config{Properties: &p, DictCap: 4096 << (property / 2)}.NewWriter2(&out)
	write(tb, w, err, data)
	return out.Bytes()
}

func unpack(file []byte, through func(io.Reader) io.Reader) ([]byte, error) {
	r, err := NewReader(through(bytes.NewReader(file[13:])), file[:5], binary.LittleEndian.Uint64(file[5:]))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(through(r))
}

func unpack2(stream []byte, property byte, through func(io.Reader) io.Reader) ([]byte, error) {
	r, err := NewReader2(through(bytes.NewReader(stream)), []byte{property}, 1<<40)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(through(r), 1<<22))
}

func whole(r io.Reader) io.Reader { return r }

var usual = plainlzma.Properties{LC: 3, PB: 2}

func TestDecodesWhatAnotherLibraryPacks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 45 {
		data := sample(rng, 1+rng.IntN(1<<(3+i%16)))
		through := []func(io.Reader) io.Reader{whole, iotest.OneByteReader, iotest.HalfReader}[i%3]
		p := plainlzma.Properties{LC: rng.IntN(9), LP: rng.IntN(5), PB: rng.IntN(5)}
		dictionary := 4096 + rng.IntN(1<<(i%19)) // often smaller than the data, and no multiple of 16
		if got, err := unpack(pack(t, data, p, dictionary), through); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("LZMA, case %d, %v: %d of %d bytes, %v", i, p, len(got), len(data), err)
		}
		p.LC = rng.IntN(5 - p.LP)
		property := byte(8 + 2*rng.IntN(3))
		if got, err := unpack2(pack2(t, data, p, property), property, through); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("LZMA2, case %d, %v: %d of %d bytes, %v", i, p, len(got), len(data), err)
		}
	}
}

// Noise makes LZMA outgrow the input's buffer, and LZMA2 store chunks as they
// are. Two streams end to end are what 7-Zip writes on several threads.
func TestDecodesNoiseAndResets(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	data := bytes.Join([][]byte{noise(rng, 140_001), sample(rng, 200_000), noise(rng, 140_000), sample(rng, 9000)}, nil)
	if got, err := unpack(pack(t, data, usual, 1<<18), whole); err != nil || !bytes.Equal(got, data) {
		t.Errorf("LZMA: %d of %d bytes, %v", len(got), len(data), err)
	}
	more := sample(rng, 5001)
	first, second := pack2(t, more, usual, 12), pack2(t, data, usual, 12)
	stream := bytes.Join([][]byte{first[:len(first)-1], second[:len(second)-1], first}, nil)
	if got, err := unpack2(stream, 12, whole); err != nil || !bytes.Equal(got, bytes.Join([][]byte{more, data, more}, nil)) {
		t.Errorf("LZMA2: %d bytes, %v", len(got), err)
	}
}

func TestEveryTruncationIsAnError(t *testing.T) {
	data := sample(rand.New(rand.NewPCG(5, 6)), 1500)
	file, stream := pack(t, data, usual, 4096), pack2(t, data, usual, 0)
	for n := 13; n < len(file); n++ {
		if _, err := unpack(file[:n], whole); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Fatalf("LZMA, %d of %d bytes: %v", n, len(file), err)
		}
	}
	for n := range stream {
		if _, err := unpack2(stream[:n], 0, whole); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Fatalf("LZMA2, %d of %d bytes: %v", n, len(stream), err)
		}
	}
}

func TestDamageGivesAnErrorOrWhatThePlainDecoderGives(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	data := sample(rng, 6000)
	file, stream := pack(t, data, usual, 4096), pack2(t, data, usual, 0)
	for range 300 {
		file, stream := bytes.Clone(file), bytes.Clone(stream)
		file[13+rng.IntN(len(file)-13)] ^= 1 << rng.IntN(8)
		stream[rng.IntN(min(len(stream), 1<<rng.IntN(14)))] ^= 1 << rng.IntN(8)
		got, err := unpack(file, whole)
		plain, plainErr := plainlzma.ReaderConfig{DictCap: 4096}.NewReader(bytes.NewReader(file))
		agree(t, got, err, plain, plainErr)
		got, err = unpack2(stream, 0, whole)
		plain2, plainErr := plainlzma.Reader2Config{DictCap: 4096}.NewReader2(bytes.NewReader(stream))
		agree(t, got, err, plain2, plainErr)
	}
}

func TestDictionaryIsBounded(t *testing.T) {
	file := pack(t, []byte(strings.Repeat("ab", 50)), usual, 4096)
	claim := func(size uint64) error {
		binary.LittleEndian.PutUint32(file[1:], 1<<32-1)
		binary.LittleEndian.PutUint64(file[5:], size)
		_, err := unpack(file, whole)
		return err
	}
	if err := claim(MaxDictionary + 1); err == nil || !strings.Contains(err.Error(), "over the limit") {
		t.Errorf("got %v, want the limit", err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	small, large := claim(100), claim(MaxDictionary)
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; small != nil || large == nil || taken > 8<<20 {
		t.Errorf("a mere claim took %d bytes; errors %v and %v", taken, small, large)
	}
}

// agree fails if both decoders accept a stream and differ. Each is lenient
// about some damage, which the archive's checksum finds.
func agree(t *testing.T, got []byte, err error, plain io.Reader, plainErr error) {
	if err != nil || plainErr != nil {
		return
	}
	if want, err := io.ReadAll(io.LimitReader(plain, 1<<22)); err == nil && !bytes.Equal(got, want) {
		t.Errorf("got %d bytes, and the plain decoder another %d", len(got), len(want))
	}
}

func FuzzLZMA(f *testing.F) {
	data := sample(rand.New(rand.NewPCG(7, 8)), 6000)
	file := pack(f, data, usual, 4096)
	f.Add(file[0], uint16(len(data)), file[13:])
	f.Fuzz(func(t *testing.T, property byte, size uint16, stream []byte) {
		file := append(binary.LittleEndian.AppendUint64([]byte{property, 0, 0x10, 0, 0}, uint64(size)), stream...)
		got, err := unpack(file, whole)
		if err == nil && len(got) != int(size) {
			t.Errorf("got %d bytes of %d, and no error", len(got), size)
		}
		plain, plainErr := plainlzma.ReaderConfig{DictCap: 4096}.NewReader(bytes.NewReader(file))
		agree(t, got, err, plain, plainErr)
	})
}

func FuzzLZMA2(f *testing.F) {
	f.Add(pack2(f, sample(rand.New(rand.NewPCG(9, 10)), 3000), usual, 0))
	f.Add([]byte{plainAfresh, 0, 1, 'a', 'b', plain, 0, 0, 'c', endOfStream})
	f.Fuzz(func(t *testing.T, stream []byte) {
		got, err := unpack2(stream, 0, whole)
		plain, plainErr := plainlzma.Reader2Config{DictCap: 4096}.NewReader2(bytes.NewReader(stream))
		agree(t, got, err, plain, plainErr)
	})
}

func BenchmarkDecode(b *testing.B) {
	data := sample(rand.New(rand.NewPCG(1, 1)), 4<<20)
	file := pack(b, data, usual, 1<<22)
	for name, open := range map[string]func() (io.Reader, error){
		"fast":  func() (io.Reader, error) { return NewReader(bytes.NewReader(file[13:]), file[:5], uint64(len(data))) },
		"plain": func() (io.Reader, error) { return plainlzma.NewReader(bytes.NewReader(file)) },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				r, err := open()
				if err == nil {
					_, err = io.Copy(io.Discard, r)
				}
				testenv.Check(b, err)
			}
		})
	}
}
