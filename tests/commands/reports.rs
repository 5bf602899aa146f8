//! The HTML and JUnit reports of `callout test`, as a browser reads them.

use serde_json::{Value, json};

use crate::regression::{TEST, accepted};
use crate::scratch::{NOTE, Run, Scratch, note_with};

const MARKUP: &str = "<script>document.title=1</script>]]>&\"";

/// With a case of each kind, and markup in a note and in a view's name.
fn reported() -> Scratch {
    let named = ("Front", r#"<img src=x>"\X\1B"#);
    let scratch = accepted(NOTE);
    scratch.write("in/changed.stp", note_with(&[named]));
    scratch.write("in/gone.stp", NOTE);
    scratch.run(&format!("{TEST} --update"), 0);
    scratch.write("in/changed.stp", note_with(&[named, ("DRILL 36", MARKUP)]));
    std::fs::rename(scratch.path("in/gone.stp"), scratch.path("in/new.stp")).unwrap();
    scratch.write("in/broken.stp", "");
    scratch.run(&format!("{TEST} --report out/report.html --junit out/junit.xml"), 1);
    scratch
}

/// What a script returns, once a page has loaded in Chromium.
fn ask_browser(scratch: &Scratch, page: &str, script: &str) -> Value {
    let answer = format!("encodeURIComponent(JSON.stringify((() => {{ {script} }})()))");
    scratch.write("probe.html", format!("{page}<script>onload = () => document.body.textContent = '@@' + {answer} + '@@'</script>"));
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync --user-data-dir=profile --dump-dom";
    let mut browser =
        scratch.command(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()), flags);
    // Chromium will not start its sandbox as root.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&scratch.path("probe.html").metadata().unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    let dom = Run::of(browser.arg(scratch.path("probe.html"))).ended(0).stdout;
    let mut pieces = dom.rsplit("@@").nth(1).unwrap().split('%');
    let mut bytes = Vec::from(pieces.next().unwrap());
    for (hex, rest) in pieces.map(|piece| piece.split_at(2)) {
        bytes.push(u8::from_str_radix(hex, 16).unwrap());
        bytes.extend(rest.bytes());
    }
    serde_json::from_slice(&bytes).expect("the script has thrown")
}

#[test]
fn the_page_shows_failures_first_and_its_controls_work() {
    let scratch = reported();
    let script = "
        const all = (selector) => [...document.querySelectorAll(selector)];
        const style = (alt) => getComputedStyle(all(`.stack [alt=${alt}]`)[0]);
        const [slider, difference] = all('.whole input');
        const state = () => [style('after').clipPath.split(' ').pop(), style('difference').visibility];
        const states = [state()];
        slider.value = 20;
        slider.dispatchEvent(new Event('input'));
        states.push(state());
        difference.click();
        states.push(state());
        all('button')[0].click();
        states.push(state());
        return {
            title: document.title, states,
            headings: all('h2, summary').map((heading) => heading.textContent),
            sentence: all('section')[1].querySelector('li').textContent,
            pictures: all('section').map((section) => [...section.querySelectorAll('img')].map((i) => i.alt).join()),
            embedded: all('img').every((image) => image.naturalWidth > 0 && image.src.startsWith('data:')),
        };";
    let expected = json!({
        "title": "callout test: 5 cases: 1 passed, 4 failed",
        "states": [["50%)", "hidden"], ["20%)", "hidden"], ["20%)", "visible"], ["100%)", "hidden"]],
        "headings": [
            "broken broken.stp, file",
            "changed changed.stp, view 1 '<img src=x>\"\\u{1b}'",
            "new new.stp, view 1 'Front'",
            "gone gone.1-Front.png, baseline",
            "1 passed",
        ],
        "sentence": format!("the text 'DRILL 36' is now '{MARKUP}'"),
        "pictures": ["", "before,after,difference,before,after,difference", "after", "before"],
        "embedded": true,
    });
    assert_eq!(ask_browser(&scratch, &scratch.text("out/report.html"), script), expected);
}

#[test]
fn junit_is_sound_xml_with_a_case_for_each_view() {
    let scratch = reported();
    let xml = json!(scratch.text("out/junit.xml")).to_string().replace('<', "\\u003c");
    let script = format!(
        "const xml = new DOMParser().parseFromString({xml}, 'text/xml');
        const suite = xml.querySelector('testsuites > testsuite');
        return [
            xml.querySelectorAll('parsererror').length,
            ['tests', 'failures', 'errors'].map((name) => suite.getAttribute(name)).join(),
            [...suite.children].map((test) => test.firstElementChild?.tagName ?? test.getAttribute('classname')),
            xml.querySelector('failure').getAttribute('message'),
        ];"
    );
    let message = format!("the text 'DRILL 36' is now '{MARKUP}'");
    let expected =
        json!([0, "5,3,1", ["error", "failure", "failure", "failure", "a.stp"], message]);
    assert_eq!(ask_browser(&scratch, "<!doctype html><body>", &script), expected);
}
