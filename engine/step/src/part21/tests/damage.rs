//! Damaged files give what they can.

use callout_core::limits::Limits;
use callout_core::progress::Progress;

use super::*;

#[test]
fn a_bad_instance_costs_only_itself() {
    for bad in [
        "A('open,1);",
        "A('it's');",
        "A((1,2);",
        "A(1));",
        "A 1;",
        "();",
        "(A()1);",
        "A(/* 1);",
        "A(1,",
    ] {
        let exchange =
            read(file("", &format!("#1=A('');\n#2={bad}\n#3=A('');\n#4=A('x');"))).unwrap();
        assert_eq!(ids(&exchange), [1, 3, 4], "{bad}");
        assert_eq!(faults(&exchange), [(Code::Syntax, Some(2), Some(3))], "{bad}");
    }
}

#[test]
fn a_bad_last_instance_or_header_leaves_the_rest() {
    let exchange = read(file("", "#1=A();\n#2=A('open);")).unwrap();
    assert_eq!(faults(&exchange), [(Code::Syntax, Some(2), Some(3))]);
    let exchange = read(file("O'Brien", "#1=A();")).unwrap();
    assert_eq!((ids(&exchange), &*exchange.header().schema), (vec![1], "AUTOMOTIVE_DESIGN"));
}

#[test]
fn a_file_cut_anywhere_says_so_and_keeps_whole_instances() {
    let whole = file("", "#1=A('é');\n#2=(B(1.)C('x'));");
    let after = |text: &str| whole.find(text).unwrap() + text.len();
    for cut in after("21;")..after("END-ISO-10303-2") {
        let exchange = read(&whole.as_bytes()[..cut]).unwrap();
        let expected = usize::from(cut >= after("'é')")) + usize::from(cut >= after("'x'))"));
        assert_eq!(exchange.instance_count(), expected, "cut at {cut}");
        assert!(exchange.diagnostics().iter().any(|it| it.message.contains("cut short")));
    }
}

#[test]
fn a_second_file_after_the_end_is_reported() {
    let exchange = read(file("", "#1=A();") + &file("", "#2=A();")).unwrap();
    assert_eq!((ids(&exchange), faults(&exchange)), (vec![1], vec![(Code::Syntax, None, Some(5))]));
}

#[test]
fn the_first_of_a_duplicate_id_stays() {
    let exchange = Exchange::from_data("#2=A(1);\n#1=B();\n#2=A(2);\n#1=B();");
    assert_eq!(instance(&exchange, 2).source(), "#2=A(1);");
    let found: Vec<_> = exchange.diagnostics().iter().map(|it| (it.severity, it.line)).collect();
    assert_eq!(found, [(Severity::Note, Some(4)), (Severity::Warning, Some(3))]);
}

#[test]
fn lists_nest_as_deep_as_the_limit() {
    let nested = |depth| format!("#1=A({}{});#2=B();", "(".repeat(depth), ")".repeat(depth));
    let limit = Limits::default().list_depth;
    assert_eq!(ids(&Exchange::from_data(&nested(limit))), [1, 2]);
    for depth in [limit + 1, 1_000_000] {
        let exchange = Exchange::from_data(&nested(depth));
        assert_eq!(
            (ids(&exchange), faults(&exchange)),
            (vec![2], vec![(Code::Limit, Some(1), Some(1))])
        );
    }
}

#[test]
fn endless_faults_are_counted_and_never_rescanned_without_end() {
    for fault in ["#1=A(/*", "#1=A(;", "#1=A('"] {
        let exchange = Exchange::from_data(&fault.repeat(200_000));
        assert!((1..=10_002).contains(&exchange.diagnostics().len()));
    }
}

#[test]
fn a_file_of_nothing_but_line_ends_is_refused() {
    let result = read(file("", &"\n".repeat(18_000_000)));
    assert!(matches!(result, Err(Error::NotStep(it)) if it.contains("line ends")));
}

#[test]
fn reading_reports_progress_and_can_be_cancelled() {
    let options = ReadOptions { progress: Progress::default(), ..ReadOptions::default() };
    let read = || Exchange::read(file("", "").into(), &options);
    assert!(read().is_ok());
    assert_eq!(options.progress.fraction(), 1.0);
    options.progress.cancel();
    assert!(matches!(read(), Err(Error::Cancelled)));
}
