package web

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func startChromium(t *testing.T) context.Context {
	path, err := exec.LookPath("chromium")
	if err != nil {
		path, err = exec.LookPath("chromium-browser")
	}
	if err != nil && os.Getenv("EPIGRAM_REQUIRE_SERVERS") == "" {
		t.Skip("chromium is not on the PATH")
	}
	must(t, err)
	ctx, cancel := context.WithTimeout(context.Background(), 4*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WindowSize(1300, 900),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))...) // it cannot start as root with one
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

func TestInChromium(t *testing.T) {
	s := start(t, plain, withReport)
	ctx, saved := startChromium(t), t.TempDir()
	do := func(steps ...chromedp.Action[chromedp.Void]) {
		t.Helper()
		must(t, chromedp.Do(ctx, steps...))
	}
	// until outlives a change of page, as chromedp.Poll does not.
	until := func(condition string) {
		t.Helper()
		for ctx.Err() == nil {
			if holds, _ := chromedp.Run(ctx, chromedp.Evaluate[bool](`document.readyState == "complete" && !!(`+condition+`)`)); holds {
				return
			}
			time.Sleep(30 * time.Millisecond)
		}
		t.Fatal("never true:", condition)
	}
	firstRow := func(name string) {
		until(fmt.Sprintf(`document.querySelector("#list tbody a").textContent == %q`, name))
	}
	enter := func(selector string) { do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(kb.Enter)) }
	click := func(selector string) { do(chromedp.Click(chromedp.CSS(selector))) }
	regenerate := func(date string) {
		do(chromedp.Navigate(s.url+"/reports/daily/dates"), chromedp.SetValue(chromedp.CSS("[name=date]"), date))
		click("[value=latest]")
		click("#regenerate button")
		until(`document.getElementById("result")`)
	}
	console := chromedp.Console(ctx)
	do(chromedp.Navigate(s.url))
	firstRow("North")
	// The worst colour is the palette's #F4877E, so the policy let the styles load.
	until(`getComputedStyle(document.querySelector("#list td")).backgroundColor == "rgb(244, 135, 126)"`)

	click("#sort-1")
	until(`document.querySelector("[aria-sort=descending]")`)
	enter("#sort-1")
	firstRow("Quiet")
	until(`document.activeElement.id == "sort-1"`)
	do(chromedp.SendKeys(chromedp.CSS("[name=q]"), "or"))
	firstRow("Évora") // still the fewest cases first

	click("#list tbody a")
	until(`document.querySelector("h1").textContent == "Évora" && document.querySelector("figure.risk .wide svg").clientHeight > 200`)

	regenerate("2020-05-20")
	_, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: saved})
	must(t, err)
	click(`#task a[href*=".pdf"]`)
	const pdf = "daily-2020-05-20.pdf"
	want, err := os.ReadFile(filepath.Join(s.dir, "output", "daily", "2020-05-20", pdf))
	must(t, err)
	for got := []byte(nil); !bytes.Equal(got, want); got, _ = os.ReadFile(filepath.Join(saved, pdf)) {
		must(t, ctx.Err())
		time.Sleep(30 * time.Millisecond)
	}

	do(chromedp.EmulateViewport(360, 700))
	for _, path := range []string{"", "/dates", "/runs", "/latest/region?name=North"} {
		do(chromedp.Navigate(s.url + "/reports/daily" + path))
		if width, err := chromedp.Run(ctx, chromedp.Evaluate[int]("document.documentElement.scrollWidth")); width > 360 || err != nil {
			t.Errorf("on a phone, %q is %d pixels wide: %v", path, width, err)
		}
	}

	_, err = chromedp.Run(ctx, chromedp.Evaluate[chromedp.Void](`console.log("end")`))
	must(t, err)
	for message, err := range console {
		if must(t, err); message.Text == "end" {
			break
		}
		t.Errorf("the browser complains: %s", message)
	}

	// Without JavaScript.
	_, err = chromedp.Call(ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	must(t, err)
	do(chromedp.Navigate(s.url))
	enter("#sort-0")
	firstRow(markup)
	do(chromedp.SendKeys(chromedp.CSS("[name=q]"), "or"+kb.Enter))
	firstRow("Évora")
	regenerate("2020-05-19")
}
