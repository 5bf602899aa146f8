//! The solid part in the window. The housing has a flange 12 thick and a bore of 32, 44 long.

use callout_engine::Look;

use super::*;
use crate::recipe::Stage;

const ON_FLANGE: DVec3 = dvec3(0.0, -35.0, 12.0);
const ON_END: DVec3 = dvec3(-14.5, -14.5, 44.0);
const ON_SIDE: DVec3 = dvec3(40.0, 10.0, 6.0);
/// On the far wall, which is seen through the top of the bore.
const IN_BORE: DVec3 = dvec3(-9.6, 12.8, 36.0);

/// From the front right, large enough for clicks to miss the edges.
fn housing() -> Session {
    let mut viewer = sample(HOUSING);
    viewer.finish(Action::Resize { size: dvec2(1400.0, 1400.0), density: 1.0 });
    viewer.finish(Action::Look(Look::ISO));
    viewer.finish(Action::Zoom { factor: 1.5, about: None });
    viewer.finish(Action::Rest);
    viewer
}

fn turn(viewer: &mut Session) -> &Drawing {
    viewer.finish(Action::Turn { from: dvec2(5.0, 5.0), by: dvec2(30.0, 20.0) })
}

#[test]
fn only_lines_that_depend_on_the_camera_are_resolved_again() {
    let mut viewer = sample(HOUSING);
    let shaded = viewer.drawing().unwrap().resolved.scene.clone();
    turn(&mut viewer);
    assert!(Arc::ptr_eq(&viewer.finish(Action::Rest).resolved.scene, &shaded));

    for (style, at_rest) in [(PartStyle::Dashed, Stage::Vectors), (PartStyle::Wire, Stage::Depth)] {
        assert_eq!(viewer.finish(Action::Style(Some(style))).resolved.recipe.stage, at_rest);
        let turning = turn(&mut viewer).resolved.scene.clone();
        assert!(!turning.has_exact_lines() && turning.part_style() == style);
        assert!(Arc::ptr_eq(&turn(&mut viewer).resolved.scene, &turning));
        let Drawing { resolved, navigation, .. } = viewer.finish(Action::Rest);
        assert_eq!(
            (resolved.scene.camera(), resolved.recipe.stage),
            (navigation.camera(), at_rest)
        );
    }
}

#[test]
fn a_face_leads_to_its_annotations_and_an_annotation_tints_its_face() {
    let mut viewer = housing();
    let face = viewer.finish(Action::Click(viewer.place(IN_BORE))).selection.clone().unwrap();
    assert!(face.facts.contains(&("Diameter", "32.00 mm".to_owned())), "{:?}", face.facts);
    let rows = linked(&face, "Annotations");
    let dimension = rows.iter().find(|row| row.title.starts_with("⌀32 H7")).unwrap();
    assert!(rows.iter().all(|row| !row.title.starts_with("⌀50 g6")));

    let drawing = viewer.finish(Action::Select(dimension.subject));
    let tinted = drawing.highlighted_appearance(&DisplayOptions::default()).tinted_faces;
    assert_eq!(Vec::from_iter(tinted.into_keys()), face.faces);
}

#[test]
fn measures_faces_edges_and_bores_exactly() {
    let mut viewer = housing();
    let (long_edge, rim) = (dvec3(40.0, -17.0, 12.0), dvec3(-20.0, -15.0, 44.0));
    for (tool, points, value, remark) in [
        (Tool::Distance, &[IN_BORE][..], "⌀32.00 mm", "cylinder"),
        (Tool::Distance, &[rim], "⌀50.00 mm", "circle"),
        (Tool::Distance, &[long_edge], "60.00 mm", "straight edge"),
        (Tool::Distance, &[ON_FLANGE, ON_END], "32.00 mm", "plane to plane"),
        (Tool::Distance, &[IN_BORE, ON_SIDE], "40.00 mm", "axis to plane"),
        (Tool::Distance, &[long_edge, ON_END], "32.00 mm", "line to plane"),
        (Tool::Angle, &[ON_FLANGE, ON_SIDE], "90.00°", ""),
    ] {
        let reading = viewer.measure(tool, points);
        assert!(reading.value == value && reading.remark.contains(remark), "{value}: {reading:?}");
    }
}

#[test]
fn a_close_up_gets_a_finer_mesh_and_gives_it_up_again() {
    let mut viewer = sample(HOUSING);
    let mut tolerance_after = |factor| {
        viewer.finish(Action::Zoom { factor, about: None });
        let drawing = viewer.finish(Action::Rest);
        let mesh = drawing.resolved.scene.bodies().next().unwrap().1.mesh();
        (mesh.tolerance(), drawing.navigation.viewport().pixels_per_mm())
    };
    let [usual, close, again] = [1.0, 16.0, 1.0 / 16.0].map(&mut tolerance_after);
    assert!(close.0 * close.1 < 1.5 && usual.0 * close.1 > 3.0 && again.0 == usual.0);
}

#[test]
fn a_section_is_taken_from_a_face_moved_flipped_and_removed() {
    let mut viewer = housing();
    let mut left_after = |action: &dyn Fn(&Session) -> Action| {
        viewer.finish(action(&viewer));
        let bodies = viewer.finish(Action::Rest).resolved.scene.bodies();
        bodies.map(|(_, body)| body.bounds()).next().unwrap()
    };
    assert!(
        left_after(&|_| Action::Use(Tool::Section)).size().element_product() < 80.0 * 80.0 * 23.0
    );
    left_after(&|_| Action::Cut(Cut::Across(2)));
    assert!((left_after(&|it| Action::Click(it.place(ON_FLANGE))).max.z - 12.0).abs() < 1e-3);
    let lift =
        |it: &Session| Action::Cut(Cut::Drag(it.place(DVec3::Z * 8.5) - it.place(DVec3::ZERO)));
    assert!((left_after(&lift).max.z - 20.5).abs() < 1e-3);
    assert!((left_after(&|_| Action::Cut(Cut::Flip)).min.z - 20.5).abs() < 1e-3);
    assert!((left_after(&|_| Action::Cut(Cut::Remove)).size().z - 44.0).abs() < 1e-3);
}

#[test]
fn a_component_stays_isolated_in_other_scenes_and_cannot_be_picked_when_hidden() {
    let blocks = [("blocks.stp", include_str!("../../../../tests/commands/blocks.stp"))];
    let opening = Opening { pose: Some(Pose::of(Look::TOP.camera())), ..Opening::default() };
    let mut viewer = Session::settled(
        Launch { files: vec!["blocks.stp".into()], opening, ..Launch::default() },
        &blocks,
    );
    let [first, second] = [dvec3(5.0, 10.0, 30.0), dvec3(90.0, 5.0, 30.0)]
        .map(|point| Action::Click(viewer.place(point)));
    assert_eq!(viewer.finish(second.clone()).selection.as_ref().unwrap().faces.len(), 1);
    viewer.finish(Action::Components(Components::Isolate, None));
    viewer.finish(Action::Style(Some(PartStyle::HiddenLine)));
    assert!(viewer.finish(first.clone()).selected().is_none());
    assert!(viewer.finish(second).selected().is_some());
    viewer.finish(Action::Components(Components::ShowAll, None));
    assert!(viewer.finish(first).selected().is_some());
}

#[test]
fn annotations_can_be_used_before_the_part_comes() {
    let mut viewer = Session::new(Launch::default(), Memory::slow());
    let place = callout_samples::ALL.iter().position(|sample| sample.name == HOUSING).unwrap();
    viewer.run(Command::Open(Origin::Sample(place)));
    viewer.memory.step();
    viewer.poll();
    let drawing = viewer.drawing().unwrap();
    assert!(drawing.is_meshing() && !drawing.resolved.has_faces());
    assert_eq!(drawing.resolved.scene.items().count(), 18);
    viewer.settle();
    let drawing = viewer.drawing().unwrap();
    assert!(!drawing.is_meshing() && drawing.resolved.has_faces());
    assert!(drawing.navigation.is_fitted_to(drawing.resolved.scene.bounds()));
}

#[test]
fn a_component_past_the_triangles_limit_is_a_problem() {
    let mut limits = Limits::default();
    limits.triangles = 10;
    let options = OpenOptions::new().limits(limits);
    let mut viewer = Session::settled(Launch { options, limits, ..Launch::default() }, &[]);
    let place = callout_samples::ALL.iter().position(|sample| sample.name == HOUSING).unwrap();
    let problems = &viewer.finish(Command::Open(Origin::Sample(place))).listing.problems;
    assert!(problems.iter().any(|it| it.is_warning && it.message.contains("triangles limit")));
}

#[test]
fn the_tree_names_uses_and_bodies_and_a_use_can_be_hidden() {
    let named = include_str!("../../../../tests/commands/blocks.stp")
        .replace("('1','',''", "('1','left',''")
        .replace("('2','',''", "('2','=>[0:1:1:2]',''")
        .replace("FACETED_BREP(''", "FACETED_BREP('blank'");
    let launch = Launch { files: vec!["a.stp".into()], ..Launch::default() };
    let mut viewer = Session::settled(launch, &[("a.stp", &named)]);
    let drawing = viewer.drawing().unwrap();
    let row = |place| {
        Some(
            match crate::tree::TreeRow::at(
                &drawing.listing.products,
                &drawing.resolved.members,
                place,
            )? {
                crate::tree::TreeRow::Product(product) => product.name.clone(),
                crate::tree::TreeRow::Member(member) => {
                    format!("{}: {}", member.detail, member.name)
                }
            },
        )
    };
    let rows = Vec::from_iter((0..).map_while(row));
    assert_eq!(rows, ["pair", "block", "Body: blank", "Use in pair: left"]);
    let left = Some(Subject::Instance(InstanceId(30)));
    assert_eq!(
        viewer.finish(Action::Components(Components::Hide, left)).shown.hidden_bodies.len(),
        1
    );
}
