package report_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"atmsim/internal/testenv"
)

// patience bounds each wait. It is generous because it only ends a test that fails.
const patience = 90 * time.Second

func startBrowser(t testing.TB) context.Context {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Program(t, "chromium")), chromedp.DisableGPU, chromedp.StartTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium refuses to start as root otherwise
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(release)
	browser, stop := chromedp.NewContext(allocator)
	t.Cleanup(stop)
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	return browser
}

// TestInBrowser opens each kind of page from disk. The subtests share one
// Chromium, as it is slow to start.
func TestInBrowser(t *testing.T) {
	browser := startBrowser(t)
	for _, test := range []struct {
		name string
		run  func(*tab)
	}{
		{"run", testRunPage}, {"no conflict", testQuietDay}, {"true distances", testDistances},
		{"overloads", testOverloadEvidence}, {"regulation", testRegulationEvidence}, {"closure and comparison", testClosureEvidence},
		{"kinds of instruction", testKindsOfInstruction}, {"gaps, wind and errors", testGapsWindAndErrors}, {"hot spots", testHotSpots},
		{"stand-in types", testStandIns}, {"keyboard and print", testKeyboardAndPrint},
		{"study", testStudyPage}, {"batch", testBatchPage},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(newTab(browser, t)) })
	}
}

// tab is a browser's tab. Its test fails if a page logs anything, or asks for
// anything that it does not carry.
type tab struct {
	testing.TB
	ctx context.Context
}

func newTab(browser context.Context, t testing.TB) *tab {
	ctx, closeTab := chromedp.NewContext(browser)
	var (
		mu     sync.Mutex
		faults []string
	)
	err := chromedp.Listen(ctx, func(event any) {
		if fault := faultIn(event); fault != "" {
			mu.Lock()
			defer mu.Unlock()
			faults = append(faults, fault)
		}
	})
	t.Cleanup(func() {
		closeTab()
		mu.Lock()
		defer mu.Unlock()
		for _, fault := range faults {
			t.Errorf("%.600s", fault)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	b := &tab{t, ctx}
	b.do(chromedp.EmulateViewport(1280, 800))
	return b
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

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func eval[T any](b *tab, script string) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		b.Fatalf("%s: %v", script, err)
	}
	return value
}

// open loads the page in dir afresh.
func (b *tab) open(dir, fragment string) {
	b.Helper()
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(dir, "report.html"))}
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(address.String()+fragment))
	b.waitUntilReady()
}

func (b *tab) waitUntilReady() {
	b.Helper()
	b.do(chromedp.WaitReady(chromedp.CSS("body[data-state]")))
	if state := eval[string](b, "document.body.dataset.state"); state != "ready" {
		b.Fatalf("the page is %s: %s", state, b.text(".alert"))
	}
	b.settle()
}

// settle waits until the page has drawn what it was asked to.
func (b *tab) settle() {
	b.Helper()
	eval[bool](b, "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))")
}

func (b *tab) click(selector string) {
	b.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
	b.settle()
}

func (b *tab) press(keys string) {
	b.Helper()
	b.do(chromedp.KeyEvent(keys))
	b.settle()
}

// fill types over what a field holds.
func (b *tab) fill(selector, keys string) {
	b.Helper()
	eval[bool](b, fmt.Sprintf("((field) => (field.focus(), field.select(), true))(document.querySelector(%q))", selector))
	b.press(keys)
}

// set gives a slider or a list of options a value, as the reader would.
func (b *tab) set(selector, value string) {
	b.Helper()
	eval[bool](b, fmt.Sprintf(`((field) => {
		field.value = %q;
		return ["input", "change"].every((type) => field.dispatchEvent(new Event(type, {bubbles: true})));
	})(document.querySelector(%q))`, value, selector))
	b.settle()
}

func (b *tab) texts(selector string) []string {
	b.Helper()
	return eval[[]string](b, fmt.Sprintf("[...document.querySelectorAll(%q)].map((e) => e.textContent)", selector))
}

func (b *tab) text(selector string) string {
	b.Helper()
	return strings.Join(b.texts(selector), "\n")
}

// expect checks that the selected elements hold each of the phrases.
func (b *tab) expect(selector string, phrases ...string) {
	b.Helper()
	text := b.text(selector)
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			b.Errorf("%s reads %q: want %q in it", selector, text, phrase)
		}
	}
}

func (b *tab) expectCount(selector string, want int) {
	b.Helper()
	if got := len(b.texts(selector)); got != want {
		b.Errorf("the page has %d of %s, want %d", got, selector, want)
	}
}

func (b *tab) figure(key string) float64 {
	b.Helper()
	value, err := strconv.ParseFloat(strings.ReplaceAll(b.text(`[data-figure="`+key+`"]`), ",", ""), 64)
	if err != nil {
		b.Fatalf("figure %s: %v", key, err)
	}
	return value
}

// picture returns what a canvas shows.
func (b *tab) picture(selector string) string {
	b.Helper()
	return eval[string](b, fmt.Sprintf("document.querySelector(%q).toDataURL()", selector))
}

// expectInert checks that the markup in hostile stayed text.
func (b *tab) expectInert() {
	b.Helper()
	b.expectCount("body img", 0)
	b.expectCount(`[href="#ZgotmplZ"]`, 0) // a link that the template refused
}

// expectFitsPhone checks that nothing makes a narrow page scroll sideways.
func (b *tab) expectFitsPhone() {
	b.Helper()
	b.do(chromedp.EmulateViewport(360, 740))
	b.settle()
	b.settle() // charts follow a frame later
	if over := eval[int](b, "document.documentElement.scrollWidth - innerWidth"); over > 0 {
		b.Errorf("the page is %d pixels too wide for a phone", over)
	}
}

// emulate lays the page out for a medium, "screen" or "print", of a width in pixels.
func (b *tab) emulate(medium string, width int64) {
	b.Helper()
	b.do(chromedp.EmulateViewport(width, 800), chromedp.Func(func(ctx context.Context, t *chromedp.Target) error {
		_, err := cdp.Call(ctx, t, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: medium})
		return err
	}))
	b.settle()
}

// expectFitsPaper checks that in print, where nothing scrolls, no table is cut
// off or runs over what follows it. It leaves the page laid out for print.
func (b *tab) expectFitsPaper() {
	b.Helper()
	b.emulate("print", 700) // A4, less its margins
	if spilt := eval[[]string](b, `[...document.querySelectorAll(".card table")].filter((table) => {
		const [own, card] = [table, table.closest(".card")].map((e) => e.getBoundingClientRect());
		return table.checkVisibility() && (own.right > Math.min(card.right, innerWidth) + 1 || own.bottom > card.bottom + 1);
	}).map((table) => table.closest("[id]").id)`); len(spilt) > 0 {
		b.Errorf("in print, the tables of %q leave their cards", spilt)
	}
}
