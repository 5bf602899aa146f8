//! The result as JUnit XML, which CI servers read.

use super::case::{Case, Verdict};
use super::markup::escaped;

pub fn document(cases: &[Case]) -> String {
    let errors = cases.iter().filter(|case| case.verdict == Verdict::Broken).count();
    let failures = cases.iter().filter(|case| case.has_failed()).count() - errors;
    let counts = format!(
        r#"name="callout" tests="{}" failures="{failures}" errors="{errors}""#,
        cases.len()
    );
    let cases: String = cases.iter().map(testcase).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite {counts}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn testcase(case: &Case) -> String {
    let start = format!(
        r#"    <testcase classname="{}" name="{}""#,
        escaped(&case.file),
        escaped(&case.subject)
    );
    let lines: Vec<String> = case.sentences.iter().map(|sentence| escaped(sentence)).collect();
    let Some(message) = lines.first().filter(|_| case.has_failed()) else { return start + "/>\n" };
    let (tag, kind) =
        (if case.verdict == Verdict::Broken { "error" } else { "failure" }, case.verdict.word());
    let text = lines.join("\n");
    format!(
        "{start}>\n      <{tag} type=\"{kind}\" message=\"{message}\">{text}</{tag}>\n    </testcase>\n"
    )
}
