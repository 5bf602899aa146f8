//! Runs the Playwright tests of `web/tests` on the package that `web/build` has made. They are a
//! binary of their own so that nothing else competes with their browsers.

#[path = "support/checkout.rs"]
mod checkout;

use std::process::Command;

#[test]
fn the_web_package_works_in_node_and_in_chromium() {
    let web = checkout::root().join("web");
    assert!(web.join("dist/package.json").exists(), "web/dist is missing: run web/build");
    let mut playwright = Command::new(web.join("node_modules/.bin/playwright"));
    playwright.args(["test", "--config", "tests"]).current_dir(web);
    let status = playwright.env("CALLOUT_PROGRAM", env!("CARGO_BIN_EXE_callout")).status();
    assert!(status.unwrap().success());
}
