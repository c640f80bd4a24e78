package report_test

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"atmsim/internal/testenv"
)

// firefoxPreferences switch off all that Firefox would fetch or send by itself.
const firefoxPreferences = `
user_pref("network.dns.disabled", true);
user_pref("network.proxy.type", 0);
user_pref("network.trr.mode", 5);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("services.settings.server", "data:,#remote-settings-dummy/v1");
user_pref("app.update.disabledForTesting", true);
user_pref("app.normandy.enabled", false);
user_pref("extensions.update.enabled", false);
user_pref("extensions.systemAddon.update.enabled", false);
user_pref("media.gmp-manager.updateEnabled", false);
user_pref("datareporting.policy.dataSubmissionEnabled", false);
user_pref("datareporting.healthreport.uploadEnabled", false);
user_pref("datareporting.usage.uploadEnabled", false);
user_pref("toolkit.telemetry.enabled", false);
user_pref("browser.safebrowsing.malware.enabled", false);
user_pref("browser.safebrowsing.phishing.enabled", false);
user_pref("browser.region.network.url", "");
user_pref("browser.newtabpage.enabled", false);
user_pref("dom.push.connection.enabled", false);
user_pref("dom.ipc.processPrelaunch.enabled", false);
`

// startFirefox starts Firefox with a new profile, and opens a session of
// WebDriver BiDi with it. Its tabs must be used one at a time.
func startFirefox(tb testing.TB) browser {
	tb.Helper()
	must := func(err error) {
		tb.Helper()
		testenv.Check(tb, err)
	}
	program, profile := testenv.Program(tb, "firefox-esr"), tb.TempDir()
	must(os.WriteFile(filepath.Join(profile, "user.js"), []byte(firefoxPreferences), 0o666))
	process := exec.Command(program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0", "about:blank")
	// Without the last of these, Firefox ignores services.settings.server.
	process.Env = append(os.Environ(), "HOME="+profile, "MOZ_CRASHREPORTER_DISABLE=1", "MOZ_REMOTE_SETTINGS_DEVTOOLS=1")
	messages, err := process.StderrPipe()
	must(err)
	must(process.Start())
	kill := func() { _ = process.Process.Kill() }
	session := &firefox{fault: func(string) {}}
	tb.Cleanup(func() {
		defer time.AfterFunc(patience, kill).Stop()
		if session.socket == nil || session.call("browser.close", object{}, nil) != nil {
			kill()
		}
		if session.socket != nil {
			_ = session.socket.CloseNow()
		}
		_ = process.Wait() // until then, it writes to its profile
	})

	defer time.AfterFunc(patience, kill).Stop()
	var address, said string
	for lines := bufio.NewScanner(messages); address == "" && lines.Scan(); said += lines.Text() + "\n" {
		_, address, _ = strings.Cut(lines.Text(), "WebDriver BiDi listening on ")
	}
	if address == "" {
		tb.Fatalf("Firefox did not start:\n%s", said)
	}
	go func() { _, _ = io.Copy(io.Discard, messages) }()
	session.socket, _, err = websocket.Dial(tb.Context(), address+"/session", nil)
	must(err)
	session.socket.SetReadLimit(-1)
	must(session.call("session.new", object{"capabilities": object{}}, nil))
	must(session.call("session.subscribe", object{"events": []string{"log.entryAdded"}}, nil))
	return func(fault func(string)) (driver, error) {
		var created struct{ Context string }
		session.fault = fault
		err := session.call("browsingContext.create", object{"type": "tab"}, &created)
		return firefoxTab{session, created.Context}, err
	}
}

// object is a JSON object of the protocol.
type object = map[string]any

// firefox is a session of WebDriver BiDi.
type firefox struct {
	socket *websocket.Conn
	lastID int
	// fault takes what a page logs or throws.
	fault func(string)
}

// call sends a command, and decodes its result unless result is nil.
func (f *firefox) call(method string, params object, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	f.lastID++
	if err := wsjson.Write(ctx, f.socket, object{"id": f.lastID, "method": method, "params": params}); err != nil {
		return err
	}
	for {
		var reply struct {
			Type, Error, Message string
			Result               json.RawMessage
			Params               struct{ Text string }
		}
		switch err := wsjson.Read(ctx, f.socket, &reply); {
		case err != nil:
			return fmt.Errorf("%s: %w", method, err)
		case reply.Type == "event":
			f.fault("logged: " + reply.Params.Text)
		case reply.Type == "error":
			return fmt.Errorf("%s: %s: %s", method, reply.Error, reply.Message)
		case result == nil:
			return nil
		default:
			return json.Unmarshal(reply.Result, result)
		}
	}
}

type firefoxTab struct {
	*firefox
	id string
}

func (f firefoxTab) navigate(address string) error {
	return f.call("browsingContext.navigate", object{"context": f.id, "url": address, "wait": "complete"}, nil)
}

func (f firefoxTab) close() { _ = f.call("browsingContext.close", object{"context": f.id}, nil) }

func (f firefoxTab) evaluate(script string) (string, error) {
	var outcome struct {
		Result           struct{ Value string }
		ExceptionDetails *struct{ Text string }
	}
	err := f.call("script.evaluate", object{"expression": script, "target": object{"context": f.id}, "awaitPromise": true}, &outcome)
	if thrown := outcome.ExceptionDetails; thrown != nil {
		return "", fmt.Errorf("uncaught: %s", thrown.Text)
	}
	return outcome.Result.Value, err
}

func (f firefoxTab) viewport(width, height int, scale float64) error {
	return f.call("browsingContext.setViewport", object{"context": f.id, "viewport": object{"width": width, "height": height}, "devicePixelRatio": scale}, nil)
}

func (f firefoxTab) perform(device string, actions ...object) error {
	return f.call("input.performActions", object{"context": f.id, "actions": []object{{"type": device, "id": device, "actions": actions}}}, nil)
}

func (f firefoxTab) drag(from, to pixel) error {
	move := func(p pixel) object { return object{"type": "pointerMove", "x": int(p[0]), "y": int(p[1])} }
	return f.perform("pointer", move(from), object{"type": "pointerDown", "button": 0}, move(to), object{"type": "pointerUp", "button": 0})
}

// webDriverKeys are the protocol's codes for the keys that type no letter.
var webDriverKeys = map[string]string{
	kb.Backspace: "\ue003", kb.Tab: "\ue004", kb.Enter: "\ue006", kb.Escape: "\ue00c",
	kb.ArrowLeft: "\ue012", kb.ArrowUp: "\ue013", kb.ArrowRight: "\ue014", kb.ArrowDown: "\ue015",
}

func (f firefoxTab) keys(keys string) error {
	var actions []object
	for _, letter := range keys {
		key := cmp.Or(webDriverKeys[string(letter)], string(letter))
		actions = append(actions, object{"type": "keyDown", "value": key}, object{"type": "keyUp", "value": key})
	}
	return f.perform("key", actions...)
}
