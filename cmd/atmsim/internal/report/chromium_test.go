package report_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"atmsim/internal/testenv"
)

// startChromium starts Chromium with a new profile, and with no name that it can look up.
func startChromium(tb testing.TB) browser {
	tb.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Program(tb, "chromium")), chromedp.DisableGPU, chromedp.StartTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium refuses to start as root otherwise
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	tb.Cleanup(release)
	process, stop := chromedp.NewContext(allocator)
	tb.Cleanup(stop)
	testenv.Check(tb, chromedp.Do(process))
	return func(fault func(string)) (driver, error) {
		ctx, cancel := chromedp.NewContext(process)
		err := chromedp.Listen(ctx, func(event any) {
			if text := faultIn(event); text != "" {
				fault(text)
			}
		})
		return chromiumTab{ctx, cancel}, err
	}
}

func faultIn(event any) string {
	switch e := event.(type) {
	case *runtime.EventConsoleAPICalled:
		return fmt.Sprintf("console.%s was called", e.Type)
	case *runtime.EventExceptionThrown:
		return "uncaught: " + (&chromedp.ExceptionError{ExceptionDetails: e.ExceptionDetails}).Error()
	case *log.EventEntryAdded:
		return "logged: " + e.Entry.Text
	case *network.EventRequestWillBeSent:
		isPage := e.Type == network.ResourceTypeDocument && strings.HasPrefix(e.Request.URL, "file:")
		if !isPage && !strings.HasPrefix(e.Request.URL, "data:") {
			return "requested: " + e.Request.URL
		}
	}
	return ""
}

// chromiumTab drives a tab through the DevTools protocol.
type chromiumTab struct {
	ctx    context.Context
	cancel context.CancelFunc
}

func (c chromiumTab) do(step chromedp.Action[chromedp.Void]) error {
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	return chromedp.Do(ctx, step)
}

func (c chromiumTab) navigate(address string) error { return c.do(chromedp.Navigate(address)) }
func (c chromiumTab) close()                        { c.cancel() }

// keys sends each letter with its key, as a keyboard does, so that a page that cancels the key cancels both.
func (c chromiumTab) keys(keys string) error {
	return c.do(chromedp.Func(func(ctx context.Context, t *chromedp.Target) error {
		for _, letter := range keys {
			events := kb.Encode(letter)
			down, up := events[0], events[len(events)-1]
			down.Text = events[len(events)/2].Text
			for _, event := range []input.DispatchKeyEventParams{*down, *up} {
				if _, err := cdp.Call(ctx, t, input.DispatchKeyEvent, event); err != nil {
					return err
				}
			}
		}
		return nil
	}))
}

func (c chromiumTab) evaluate(script string) (string, error) {
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[string](script, chromedp.EvalAwaitPromise))
}

func (c chromiumTab) viewport(width, height int, scale float64) error {
	return c.do(chromedp.EmulateViewport(int64(width), int64(height), chromedp.EmulateScale(scale)))
}

func (c chromiumTab) drag(from, to pixel) error {
	if from == to {
		return c.do(chromedp.MouseClickXY(from[0], from[1]))
	}
	return c.do(chromedp.DragAndDropXY(from[0], from[1], to[0], to[1]))
}

// setMedium lays pages out for "screen" or "print".
func (c chromiumTab) setMedium(medium string) error {
	return c.do(chromedp.Func(func(ctx context.Context, t *chromedp.Target) error {
		_, err := cdp.Call(ctx, t, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: medium})
		return err
	}))
}

// do takes steps that only Chromium knows.
func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.must(b.driver.(chromiumTab).do(chromedp.Steps(steps...)))
}
