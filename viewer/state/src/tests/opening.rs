use callout_engine::{Document, Rect, Request};

use super::*;

fn opened(opening: Opening) -> Session {
    let text = str::from_utf8(callout_samples::ALL[1].bytes).unwrap();
    Session::settled(
        Launch { files: vec![HOUSING.into()], opening, ..Launch::default() },
        &[(HOUSING, text)],
    )
}

#[test]
fn another_viewer_shows_a_drawing_alike_from_its_opening() {
    let mut first = opened(Opening::default());
    first.find("H7");
    for action in [
        Action::Nudge(dvec2(40.0, 10.0)),
        Action::Pan(dvec2(30.0, -20.0)),
        Action::Cut(Cut::Across(2)),
        Action::ToggleLayer("a".into()),
        Action::Rest,
    ] {
        first.finish(action);
    }
    let before = first.drawing().unwrap();
    let second = opened(before.opening());
    let after = second.drawing().unwrap();
    assert_eq!(
        (after.choices, &after.shown, after.selected()),
        (before.choices, &before.shown, before.selected())
    );
    for point in [DVec3::ZERO, dvec3(40.0, -40.0, 12.0), dvec3(0.0, 25.0, 44.0)] {
        let [a, b] = [before, after].map(|it| it.navigation.viewport().project(point).unwrap());
        assert!(a.distance(b) < 1e-6, "{a} {b}");
    }
}

#[test]
fn a_requests_region_and_look_are_what_is_in_sight() {
    let mut request = Request::new();
    (request.look, request.region) =
        (Some("top".parse().unwrap()), Some(Rect::new(0.0, 10.0, 40.0, 40.0)));
    let document = Document::from_bytes(callout_samples::ALL[1].bytes).unwrap();
    let session = opened(Showing::of_request(None, &request, &document).opening);
    let viewport = session.drawing().unwrap().navigation.viewport();
    assert!(
        viewport.project(dvec3(40.0, 10.0, 5.0)).unwrap().abs_diff_eq(dvec2(1000.0, 750.0), 1e-9)
    );
}
