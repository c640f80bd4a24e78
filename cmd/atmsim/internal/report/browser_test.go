package report_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"atmsim/internal/testenv"
)

type pageTest struct {
	name string
	run  func(*tab)
}

// everywhere are the tests that run in both browsers.
var everywhere = []pageTest{
	{"addresses of conflicts", testEveryConflictReopens},
	{"opening scheme", testOpeningScheme},
	{"dense screen", testDenseScreen},
	{"hot spots", testHotSpots},
}

// inChromium are the others. To keep the tests short, they run once.
var inChromium = []pageTest{
	{"run", testRunPage},
	{"addresses", testAnyViewReopens},
	{"what a count lists", testListsFollowTheMeasure},
	{"advice", testAdvice},
	{"voice", testVoice},
	{"released runs", testReleasedRuns},
	{"capacity and staff by time", testTimedCapacity},
	{"phone", testPhone},
	{"encounters and flows", testEncounters},
	{"no conflict", testQuietDay},
	{"true distances", testDistances},
	{"overloads", testOverloadEvidence},
	{"regulation", testRegulationEvidence},
	{"closure and comparison", testClosureEvidence},
	{"kinds of instruction", testKindsOfInstruction},
	{"gaps, wind and errors", testGapsWindAndErrors},
	{"stand-in types", testStandIns},
	{"keyboard and print", testKeyboardAndPrint},
	{"study", testStudyPage},
	{"batch", testBatchPage},
}

func TestInChromium(t *testing.T) { runAll(t, startChromium(t), slices.Concat(everywhere, inChromium)) }
func TestInFirefox(t *testing.T)  { runAll(t, startFirefox(t), everywhere) }

// runAll gives each test a tab. They share a browser, as one is slow to start.
func runAll(t *testing.T, b browser, tests []pageTest) {
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) { test.run(newTab(b, t)) })
	}
}

// patience bounds each wait. It is generous because it only ends a test that fails.
const patience = 90 * time.Second

// browser opens a tab, and passes to fault whatever its pages log or throw.
type browser func(fault func(string)) (driver, error)

// pixel is a place in the window, in CSS pixels.
type pixel [2]float64

// driver is what the tests need of a browser's tab.
type driver interface {
	navigate(address string) error
	// evaluate takes an expression that promises a string.
	evaluate(script string) (string, error)
	viewport(width, height int, scale float64) error
	// drag presses the mouse's button at one pixel, and lets it go at another or the same.
	drag(from, to pixel) error
	// keys types letters, and the keys of package kb.
	keys(keys string) error
	close()
}

// tab is a browser's tab. Its test fails if a page logs anything, or in
// Chromium asks for anything that it does not carry.
type tab struct {
	testing.TB
	driver driver
}

func newTab(open browser, t testing.TB) *tab {
	var (
		mu     sync.Mutex
		faults []string
	)
	driver, err := open(func(fault string) {
		mu.Lock()
		defer mu.Unlock()
		faults = append(faults, fault)
	})
	testenv.Check(t, err)
	t.Cleanup(func() {
		driver.close()
		mu.Lock()
		defer mu.Unlock()
		for _, fault := range faults {
			t.Errorf("%.600s", fault)
		}
	})
	b := &tab{t, driver}
	b.must(driver.viewport(1280, 800, 1))
	return b
}

func (b *tab) must(err error) {
	b.Helper()
	testenv.Check(b, err)
}

// eval returns the value of a JavaScript expression, or of the promise that it gives.
func eval[T any](b *tab, expression string) (value T) {
	b.Helper()
	text, err := b.driver.evaluate("(async () => JSON.stringify(await (" + expression + ")) ?? 'null')()")
	if err == nil {
		err = json.Unmarshal([]byte(text), &value)
	}
	if err != nil {
		b.Fatalf("%s: %v", expression, err)
	}
	return value
}

// open loads the page in dir afresh.
func (b *tab) open(dir, fragment string) {
	b.Helper()
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(dir, "report.html"))}
	b.must(b.driver.navigate("about:blank"))
	b.must(b.driver.navigate(address.String() + fragment))
	b.waitUntilReady()
}

// waitUntilReady waits for a page that has run its script, and that follow has not left.
func (b *tab) waitUntilReady() {
	b.Helper()
	for began := time.Now(); ; time.Sleep(20 * time.Millisecond) {
		// While one page gives way to the next, no script can run.
		state, err := b.driver.evaluate(`Promise.resolve(document.body?.dataset.state ?? "")`)
		switch {
		case state == "ready":
			b.settle()
			return
		case state == "failed":
			b.Fatalf("the page failed: %s", b.text(".alert"))
		case time.Since(began) > patience:
			b.Fatalf("the page is not ready: %v", err)
		}
	}
}

// settle waits until the page has drawn what it was asked to.
func (b *tab) settle() {
	b.Helper()
	eval[bool](b, "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))")
}

// address returns the part of the address from its #, once the page has caught up with the reader.
func (b *tab) address() string {
	b.Helper()
	return eval[string](b, "new Promise((done) => setTimeout(() => done(location.hash), 200))")
}

// back presses the browser's Back button, within one page.
func (b *tab) back() {
	b.Helper()
	eval[bool](b, `new Promise((done) => (addEventListener("popstate", () => done(true)), history.back()))`)
	b.settle()
}

func (b *tab) resize(width, height int) {
	b.Helper()
	b.must(b.driver.viewport(width, height, 1))
	b.settle()
}

// centre brings an element into the window, and returns its centre there.
func (b *tab) centre(selector string) pixel {
	b.Helper()
	return eval[pixel](b, fmt.Sprintf(`((element) => {
		const centre = () => ((box) => [box.x + box.width / 2, box.y + box.height / 2])(element.getClientRects()[0]);
		if (!element.contains(document.elementFromPoint(...centre()))) element.scrollIntoView({block: "center", inline: "center"});
		return centre();
	})(document.querySelector(%q))`, selector))
}

// click clicks whatever lies on top at the centre of an element.
func (b *tab) click(selector string) {
	b.Helper()
	at := b.centre(selector)
	b.must(b.driver.drag(at, at))
	b.settle()
}

// follow clicks a link to another page, and waits for that page.
func (b *tab) follow(selector string) {
	b.Helper()
	at := b.centre(selector)
	eval[bool](b, "delete document.body.dataset.state")
	b.must(b.driver.drag(at, at))
	b.waitUntilReady()
}

func (b *tab) focus(selector string) {
	b.Helper()
	eval[bool](b, fmt.Sprintf("document.querySelector(%q).focus()", selector))
}

func (b *tab) press(keys string) {
	b.Helper()
	b.must(b.driver.keys(keys))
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
	b.resize(360, 740)
	b.settle() // charts follow a frame later
	if over := eval[int](b, "document.documentElement.scrollWidth - innerWidth"); over > 0 {
		b.Errorf("the page is %d pixels too wide for a phone", over)
	}
}

// emulate lays the page out for a medium, "screen" or "print", of a width in
// pixels. Only Chromium can show a page as it is printed, so it reports whether it did.
func (b *tab) emulate(medium string, width int) bool {
	b.Helper()
	chromium, can := b.driver.(chromiumTab)
	if can {
		b.must(chromium.setMedium(medium))
	}
	b.resize(width, 800)
	return can
}

// expectFitsPaper checks that in print, where nothing scrolls, no table is cut
// off or runs over what follows it. It leaves the page laid out for print.
func (b *tab) expectFitsPaper() {
	b.Helper()
	if !b.emulate("print", 700) { // A4, less its margins
		return
	}
	if spilt := eval[[]string](b, `[...document.querySelectorAll(".card table")].filter((table) => {
		const [own, card] = [table, table.closest(".card")].map((e) => e.getBoundingClientRect());
		return table.checkVisibility() && (own.right > Math.min(card.right, innerWidth) + 1 || own.bottom > card.bottom + 1);
	}).map((table) => table.closest("[id]").id)`); len(spilt) > 0 {
		b.Errorf("in print, the tables of %q leave their cards", spilt)
	}
}
