//! A program written against callout-engine 0.2. It uses every public item which that release added,
//! and states the types. Never edit it to make it compile: mend the engine.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::{FRAC_PI_2, PI};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::{Arc, Mutex};

use callout_engine::glam::{DAffine3, DVec2, DVec3, Vec3, dvec2, dvec3};
use callout_engine::{
    Appearance, Backend, Body, BodyId, BodyMesh, Bounds, Camera, Characteristic,
    CharacteristicKind, Code, Colour, Component, DatumReference, DatumTarget, Diagnostic, Diff,
    Dimension, DimensionRole, DimensionType, Document, Draughter, EditKind, Element, EllipticalArc,
    Error, FaceChange, FaceHit, FaceRevision, FaceStyle, FaceSurface, Fonts, Glb, Inspection,
    InspectionRecord, InstanceId, Item, ItemId, Limits, Look, Mesh, MeshFace, OpenOptions, Page,
    PaperSize, PartStyle, Path, Picture, Preset, Progress, Provenance, Quantity, Rasteriser, Rect,
    Requirement, Role, Scene, SceneOptions, Section, Segment, Strip, Stroke, Subject, TextRun,
    TextStyle, Tolerance, ToleranceType, Unit, View, ViewKind, ZoneShape, gpu, to_stl, wgpu,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

const HOUSING: &str = include_str!("../0.1/inputs/housing-pmi.stp");
/// It and the pin are cylinders of 16 by 40, with the wall #38, the underside #43 and the top #48.
const GAUGE: &str = include_str!("inputs/plain/gauge.stp");
const PIN: &str = include_str!("inputs/plain/pin.stp");
const LABEL: &str = include_str!("inputs/plain/label.stp");
const STAND: &str = include_str!("inputs/split/stand.stp");
const BASE: &str = include_str!("inputs/split/base.stp");
const POST: &str = include_str!("inputs/split/post.stp");

const VOLUME: f64 = PI * 8.0 * 8.0 * 40.0;

/// Compiles only if each type has the traits.
macro_rules! implement {
    ($($type:ty),+ => $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        $(check::<$type>();)+
    }};
}

/// Compiles only if the value has the fields, with these types.
macro_rules! fields {
    ($value:expr => $($field:ident: $type:ty),+ $(,)?) => { $(let _: &$type = &$value.$field;)+ };
}

/// Hosts may have stored `variant as u8`, so the variants keep their numbers. Gives them in order.
macro_rules! numbered {
    ($type:ty => $($variant:ident)+) => {{
        let numbers = [$(<$type>::$variant as usize),+];
        assert!(numbers.into_iter().eq(0..numbers.len()), "{}: {numbers:?}", stringify!($type));
        [$(<$type>::$variant),+]
    }};
}

fn options() -> OpenOptions {
    OpenOptions::new().fonts(Fonts::without_system_fonts())
}

fn open(text: &str) -> Document {
    options().preset(Preset::V0_2).read(text).unwrap()
}

fn scene(document: &Document, view: &str, options: SceneOptions) -> Scene {
    document.try_scene(document.view(view).unwrap(), &options).unwrap()
}

fn draw(scene: &Scene, appearance: &Appearance, size: [u32; 2]) -> Picture {
    Rasteriser::new(Backend::Cpu).unwrap().render(scene, &scene.viewport(size), appearance).unwrap()
}

fn item(scene: &Scene, id: u64) -> Option<&Item> {
    scene.items().map(|(_, item)| item).find(|item| item.id() == Some(InstanceId(id)))
}

fn text_run(item: &Item) -> TextRun<'_> {
    let Some(Element::Text(run)) = item.elements().next() else { panic!("it is no text") };
    run
}

fn volume(mesh: &BodyMesh) -> f64 {
    let corners = mesh.triangles().iter().map(|it| it.map(|at| mesh.positions()[at as usize]));
    corners.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

#[track_caller]
fn assert_near(found: DVec3, wanted: DVec3) {
    assert!(found.abs_diff_eq(wanted, 1e-6), "{found} is not {wanted}");
}

#[test]
fn types_keep_their_traits() {
    implement!(
        Body, BodyId, BodyMesh, Characteristic, CharacteristicKind, Component, DatumReference,
        DatumTarget, Dimension, DimensionRole, DimensionType, Element<'_>, EllipticalArc, FaceChange,
        FaceHit, FaceRevision, FaceStyle, FaceSurface, Glb, InspectionRecord, Look, MeshFace,
        PaperSize, PartStyle, Preset, Provenance, Quantity, Requirement, Scene, Section, Segment, Strip,
        TextRun<'_>, Tolerance, ToleranceType, Unit, ZoneShape => Clone + Debug + Send + Sync + Unpin
    );
    implement!(Inspection<'_> => Debug + Send + Sync + Unpin);
    implement!(
        Body, BodyId, BodyMesh, Characteristic, Component, Element<'_>, FaceChange, FaceHit,
        FaceStyle, FaceSurface, Glb, InspectionRecord, Look, MeshFace, PaperSize, Preset, Provenance,
        Requirement, Scene, SceneOptions, Section, Segment, TextRun<'_> => UnwindSafe + RefUnwindSafe
    );
    implement!(BodyId, CharacteristicKind => Copy + Ord + Hash);
    implement!(
        DimensionRole, DimensionType, PartStyle, Preset, ToleranceType, Unit, ZoneShape
        => Copy + Eq + Hash
    );
    implement!(
        EllipticalArc, FaceHit, FaceSurface, Look, PaperSize, Quantity, Section, Segment
        => Copy + PartialEq
    );
    implement!(TextRun<'_> => Copy);
    implement!(Provenance => Eq + Hash);
    implement!(DatumReference => Eq);
    implement!(Component, DatumTarget, Dimension, FaceStyle, Requirement, Tolerance => PartialEq);
    implement!(
        BodyMesh, DatumReference, DatumTarget, Dimension, DimensionRole, DimensionType, FaceStyle,
        PartStyle, Preset, Tolerance, Unit, ZoneShape => Default
    );
    implement!(CharacteristicKind, Diagnostic, Look, Provenance, Quantity, Unit => Display);
    implement!(
        Characteristic, CharacteristicKind, FaceChange, FaceRevision, PartStyle, Provenance, Unit
        => Serialize
    );
    implement!(PartStyle => DeserializeOwned);
    implement!(Look, PaperSize => FromStr<Err = Error>);
}

#[test]
fn enums_keep_their_variants() {
    numbered!(Role => Annotation Edge Outline Hatch);
    let subjects = numbered!(Subject => Annotation View Part Characteristic);
    let views = numbered!(ViewKind => Sheet SavedView Plane Model Semantic);
    assert_eq!(json!([subjects[3], views[4]]), json!(["characteristic", "semantic"]));
    let styles = numbered!(PartStyle => Wire Shaded HiddenLine Dashed);
    assert_eq!(json!(styles), json!(["wire", "shaded", "hidden-line", "dashed"]));
    assert_eq!(serde_json::from_value::<[PartStyle; 4]>(json!(styles)).unwrap(), styles);

    let kinds = numbered!(CharacteristicKind => Dimension Tolerance Datum DatumTarget Note);
    let names: [&'static str; 5] = kinds.map(CharacteristicKind::name);
    assert_eq!(names, ["dimension", "tolerance", "datum", "datum-target", "note"]);
    assert!(json!(kinds) == json!(names) && kinds.map(|it| it.to_string()) == names);
    let units = numbered!(Unit => Millimetre Inch Degree);
    let names: [&'static str; 3] = units.map(Unit::name);
    assert_eq!(names, ["mm", "in", "deg"]);
    assert!(json!(units) == json!(names) && units.map(|it| it.to_string()) == names);

    let roles = numbered!(DimensionRole => Toleranced Basic Reference);
    let shapes = numbered!(ZoneShape => Width Cylindrical Spherical);
    let sizes = numbered!(
        DimensionType => Distance Length Angle Diameter Radius ControlledRadius SphericalDiameter
        SphericalRadius Square
    );
    assert_eq!(
        sizes.map(DimensionType::name).join(" "),
        "distance length angle diameter radius radius spherical-diameter spherical-radius square"
    );
    assert_eq!(sizes.map(DimensionType::sign), ["", "", "", "⌀", "R", "CR", "S⌀", "SR", "□"]);
    assert_eq!((styles[0], units[0], roles[0], shapes[0], sizes[0]), Default::default());
    let controls = numbered!(
        ToleranceType => Straightness Flatness Roundness Cylindricity LineProfile SurfaceProfile
        Parallelism Perpendicularity Angularity Position Concentricity Coaxiality Symmetry
        CircularRunout TotalRunout
    );
    assert_eq!(
        controls.map(ToleranceType::name).join(" "),
        "straightness flatness roundness cylindricity line-profile surface-profile parallelism \
         perpendicularity angularity position concentricity coaxiality symmetry circular-runout \
         total-runout"
    );
    assert_eq!(controls.map(ToleranceType::sign).concat(), "⏤⏥○⌭⌒⌓∥⟂∠⌖◎◎⌯↗⌰");

    let codes = [Code::EmptyPicture, Code::MissingFile, Code::Contradiction, Code::OutOfTolerance];
    assert_eq!(codes.map(|code| code as usize), [31, 32, 33, 34]);
    let names = ["empty-picture", "missing-file", "contradiction", "out-of-tolerance"];
    assert_eq!(codes.map(Code::name), names);

    // A host may build these variants, and match them with no `..`.
    let (at, axis) = (DVec3::X, DVec3::Z);
    let surfaces = [
        FaceSurface::Plane { origin: at, normal: axis },
        FaceSurface::Cylinder { origin: at, axis, radius: 1.0 },
        FaceSurface::Cone { apex: at, axis, half_angle: 0.5 },
        FaceSurface::Sphere { centre: at, radius: 2.0 },
        FaceSurface::Torus { centre: at, axis, major_radius: 4.0, minor_radius: 1.0 },
        FaceSurface::Other,
    ];
    let sizes = surfaces.map(|surface| match surface {
        FaceSurface::Cylinder { origin: _, axis: _, radius }
        | FaceSurface::Sphere { centre: _, radius } => radius,
        FaceSurface::Cone { apex: _, axis: _, half_angle } => half_angle,
        FaceSurface::Torus { centre: _, axis: _, major_radius, minor_radius } => {
            major_radius + minor_radius
        }
        _ => 0f64,
    });
    assert_eq!(sizes, [0.0, 1.0, 0.5, 2.0, 5.0, 0.0]);
    let _: fn(Dimension) -> Requirement = Requirement::Dimension;
    let _: fn(Tolerance) -> Requirement = Requirement::Tolerance;
    let _: fn(DatumTarget) -> Requirement = Requirement::DatumTarget;
    let _: [fn(String) -> Requirement; 2] = [Requirement::Datum, Requirement::Note];
}

#[test]
fn each_switch_of_a_preset_works_alone() {
    let switches = |it: Preset| -> [bool; 6] {
        [
            it.solid_part,
            it.parted_views,
            it.readable_camera,
            it.semantic_views,
            it.kerning,
            it.readable_text,
        ]
    };
    assert_eq!([Preset::V0_1, Preset::V0_2].map(switches), [[false; 6], [true; 6]]);
    assert!(
        matches!(Preset::default(), Preset::V0_1) && matches!(open(PIN).preset(), Preset::V0_2)
    );
    assert_eq!(options().read(PIN).unwrap().preset(), Preset::V0_1);

    let effects = |preset: Preset| {
        let [pin, gauge, label] =
            [PIN, GAUGE, LABEL].map(|it| options().preset(preset).read(it).unwrap());
        let [model, top] = ["model", "from +Z"].map(|view| scene(&pin, view, SceneOptions::new()));
        let sheet = label.scene(label.default_view());
        [
            pin.part_style(pin.view("model").unwrap()) == PartStyle::Shaded,
            pin.views().len() == 6,
            -dvec3(0.8, 0.0, -0.6).dot(model.camera().direction()) >= 0.25,
            gauge.default_view().kind == ViewKind::Semantic,
            item(&sheet, 18).unwrap().bounds().size().x < 74.0,
            text_run(item(&top, 120).unwrap()).glyph_frames().next().unwrap().x_axis.x > 0.0,
        ]
    };
    assert_eq!([Preset::V0_1, Preset::V0_2].map(effects), [[false; 6], [true; 6]]);
    let setters: [fn(&mut Preset); 6] = [
        |it| it.solid_part = true,
        |it| it.parted_views = true,
        |it| it.readable_camera = true,
        |it| it.semantic_views = true,
        |it| it.kerning = true,
        |it| it.readable_text = true,
    ];
    for set in setters {
        let mut preset = Preset::V0_1;
        set(&mut preset);
        assert_eq!(effects(preset), switches(preset));
    }

    let style = TextStyle::new(6.0).font("DejaVu Sans");
    let width = |mut it: Draughter| it.measure("AVAVAVA", &style).unwrap().size().x;
    let draughter = || Draughter::with_fonts(Fonts::without_system_fonts());
    assert!(width(draughter().with_preset(Preset::V0_2)) < width(draughter()) - 2.0);
}

#[test]
fn draws_the_pictures_of_the_release() -> Result<(), Error> {
    let (new, style) = (SceneOptions::new(), |it| SceneOptions::new().part_style(it));
    let slope = Section::new(dvec3(0.0, 0.0, 20.0), dvec3(0.0, -1.0, 1.0))?;
    let lines = style(PartStyle::HiddenLine).camera(Look::new(dvec3(-1.0, 2.0, 1.0))?.camera());
    let cases: [(&str, &str, SceneOptions, &[u8]); 7] = [
        (HOUSING, "1", new, include_bytes!("baselines/housing/housing-pmi.1-1_Overview.png")),
        (HOUSING, "4", new, include_bytes!("baselines/housing/housing-pmi.4-from_-Y.png")),
        (HOUSING, "7", new, include_bytes!("baselines/housing/housing-pmi.7-semantic_from_+Z.png")),
        (LABEL, "1", style(PartStyle::Wire), include_bytes!("baselines/wire/label.1-Label.png")),
        (PIN, "4", style(PartStyle::Wire), include_bytes!("baselines/wire/pin.4-model.png")),
        (PIN, "4", new.section(slope), include_bytes!("baselines/section/pin.4-model.png")),
        (
            PIN,
            "4",
            lines.readable_text(false).show_hidden(true),
            include_bytes!("baselines/hidden-line/pin.4-model.png"),
        ),
    ];
    for (case, (file, view, options, stored)) in cases.into_iter().enumerate() {
        let (scene, stored) = (scene(&open(file), view, options), Picture::read_png(stored)?);
        let picture = draw(&scene, &Appearance::on(scene.background()), stored.size());
        assert_eq!(picture.changes_from(&stored), [], "case {case}");
    }
    Ok(())
}

#[test]
fn keeps_limits_and_carries_on_after_a_cancellation() -> Result<(), Error> {
    let mut limits = Limits::default();
    fields!(limits => triangles: usize, files: usize, external_size: usize, scan_pixels: usize);
    let all: Vec<(&'static str, usize)> = limits.all().collect();
    assert_eq!(
        Vec::from_iter(all[..13].iter().map(|it| it.0)).join(" "),
        "unpacked-size list-depth mapping-depth items curve-degree dashes hatch-lines tiles pixels \
         triangles files external-size scan-pixels"
    );
    assert_eq!(all[9].1, limits.triangles);
    limits.set("scan-pixels", 7)?;
    limits.set("external_size", 8)?;
    assert_eq!((limits.scan_pixels, limits.external_size), (7, 8));
    assert!(matches!(limits.set("speed", 1), Err(Error::Argument(_))));

    let (progress, new) = (Progress::default(), SceneOptions::new());
    let document = options().progress(progress.clone()).read(PIN)?;
    let view: &View = &document.views()[0];
    assert!(matches!(open(GAUGE).try_scene(view, &new), Err(Error::Argument(_))));
    progress.cancel();
    assert!(matches!(document.try_scene(view, &new), Err(Error::Cancelled)));
    let again: Document = document.restarted(Progress::default());
    assert!(item(&scene(&again, "cut", new), 100).unwrap().texts().eq(["DEBURR"]));
    Ok(())
}

#[test]
fn opens_split_assemblies() -> Result<(), Error> {
    let folder = tempfile::tempdir()?;
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("stand.stp"), STAND)?;
    std::fs::write(path("post.stp"), POST)?;
    assert!(options().open(path("stand.stp"))?.component_paths().is_empty());
    let document = options().external_files(true).open(path("stand.stp"))?;
    let paths: [&[PathBuf]; 2] = [document.component_paths(), document.missing_paths()];
    assert_eq!(paths.map(|it| it[0].file_name().unwrap()), ["post.stp", "base.stp"]);
    let missing = document.report().diagnostics.remove(0);
    assert!(missing.provenance().is_none());
    assert!(missing.to_string().starts_with("line 43: warning[missing-file]: #33 "), "{missing}");

    let asked = Arc::new(Mutex::new(Vec::new()));
    let own = asked.clone();
    let resolver = move |name: &str| -> io::Result<Vec<u8>> {
        own.lock().unwrap().push(name.to_owned());
        let post = POST.replace("'post CO-4002'", r"'\X2\56F3\X0\'");
        Ok(if name == "base.stp" { BASE.into() } else { post.into() })
    };
    let document = options().preset(Preset::V0_2).resolver(resolver).read(STAND)?;
    asked.lock().unwrap().sort();
    assert_eq!(*asked.lock().unwrap(), ["base.stp", "post.stp"]);
    let provenance: Provenance = document.provenance(InstanceId(2_000_000_065)).unwrap();
    fields!(provenance => file: String, id_in_file: Option<InstanceId>);
    assert_eq!(provenance.to_string(), "post.stp #65");
    assert_eq!(json!(provenance), json!({ "file": "post.stp", "id_in_file": 65 }));
    assert_eq!(document.provenance(InstanceId(5)), None);

    let report = document.report();
    let annotation = report.annotation(InstanceId(2_000_000_080)).unwrap();
    let diameter = report.characteristics.iter().find(|it| it.nominal == Some(16.0)).unwrap();
    let glyph = report.diagnostics.iter().find(|it| it.code == Code::MissingGlyph).unwrap();
    let places: [Option<&Provenance>; 7] = [
        document.views()[2].provenance.as_ref(),
        annotation.provenance.as_ref(),
        annotation.occurrences[0].provenance.as_ref(),
        annotation.targets[0].provenance.as_ref(),
        report.products[4].provenance.as_ref(),
        diameter.provenance.as_ref(),
        glyph.provenance(),
    ];
    assert_eq!(places.map(|it| &*it.unwrap().file), ["post.stp"; 7]);
    assert_eq!(places.map(|it| it.unwrap().id_in_file.unwrap().0), [112, 80, 79, 62, 5, 65, 85]);
    let pair = open(include_str!("../0.1/inputs/handed-pair.stp")).report();
    assert_eq!(pair.product_relationships[0].provenance, None::<Provenance>);

    let scene = document.part_scene(&SceneOptions::new())?;
    let [base, left, right] = [0, 1, 2].map(|at| scene.bodies().nth(at).unwrap().1);
    assert!(Arc::ptr_eq(left.mesh(), right.mesh()) && !Arc::ptr_eq(base.mesh(), left.mesh()));
    let placement: DAffine3 = left.placement();
    assert_eq!((placement.translation - right.placement().translation).length(), 48.0);
    let path: &[Component] = left.path();
    fields!(path[0] => id: InstanceId, product: Option<InstanceId>, name: Arc<str>,
        placement: DAffine3);
    assert_eq!(Vec::from_iter(path.iter().map(|it| &*it.name)), ["stand", "post"]);
    assert_eq!((path[0].product, path[1].placement), (Some(InstanceId(5)), placement));
    Ok(())
}

#[test]
fn reads_characteristics() {
    let report = open(GAUGE).report();
    fields!(report => characteristics: Vec<Characteristic>);
    assert_eq!(report.views[2].characteristics, vec![InstanceId(110)]);
    let by_id = |id| report.characteristics.iter().find(|it| it.id == InstanceId(id)).unwrap();
    let length: &Characteristic = by_id(110);
    fields!(length => id: InstanceId, number: Option<u32>, kind: CharacteristicKind,
        type_name: &'static str, text: String, unit: Option<Unit>, nominal: Option<f64>,
        lower: Option<f64>, upper: Option<f64>, modelled: Option<f64>, datums: Vec<String>, count: u32,
        annotations: Vec<InstanceId>, geometry: Vec<InstanceId>, view: Option<usize>,
        provenance: Option<Provenance>, requirement: Requirement);
    assert_eq!((length.number, length.view, length.count), (Some(4), Some(3), 1));
    assert_eq!((length.type_name, &*length.text), ("distance", "40 +0.2/-0.1"));
    let numbers = [length.nominal, length.lower, length.upper, length.modelled];
    assert_eq!(numbers, [40.0, 39.9, 40.2, 40.0].map(Some));
    assert!(length.geometry == [43, 48].map(InstanceId) && !length.is_modelled_outside());
    assert_eq!(json!(length)["type"], "distance");

    let Requirement::Dimension(dimension) = &length.requirement else { panic!("{length:?}") };
    fields!(dimension => measures: DimensionType, role: DimensionRole, nominal: Option<Quantity>,
        deviations: Option<[Quantity; 2]>, minimum: Option<Quantity>, maximum: Option<Quantity>,
        fit: Option<String>, modifiers: Vec<String>);
    let nominal: Quantity = dimension.nominal.unwrap();
    fields!(nominal => value: f64, unit: Unit, decimals: Option<usize>);
    assert_eq!((nominal.to_string(), dimension.unit()), ("40".into(), Some(Unit::Millimetre)));
    assert_eq!(dimension.deviations.unwrap().map(|it| it.value), [-0.1, 0.2]);
    assert_eq!((dimension.measures, dimension.role), Default::default());

    // The fields can be set, and the limits follow them.
    let mut fitted = Dimension::default();
    assert_eq!((fitted.unit(), fitted.limits()), (None, [None; 2]));
    (fitted.nominal, fitted.fit) = (Some(nominal), Some("H7".into()));
    assert_eq!(fitted.limits(), [Some(40.0), Some(40.025)]);

    let Requirement::Tolerance(tolerance) = &by_id(120).requirement else { panic!("no tolerance") };
    fields!(tolerance => controls: Option<ToleranceType>, zone: Option<Quantity>, shape: ZoneShape,
        modifiers: Vec<String>, datums: Vec<DatumReference>, extents: Vec<String>,
        above: Option<InstanceId>);
    assert_eq!(tolerance.controls, Some(ToleranceType::Perpendicularity));
    assert_eq!((tolerance.zone.unwrap().value, tolerance.shape), (0.05, ZoneShape::Cylindrical));
    assert_eq!(tolerance.modifiers, ["Ⓜ"]);
    fields!(tolerance.datums[0] => datums: Vec<(String, String)>, modifiers: String);
    assert_eq!(tolerance.datums[0].datums, [("A".to_owned(), String::new())]);
    assert!(tolerance.datums[0].label() == "A" && by_id(120).datums == ["A"]);

    assert_eq!(by_id(70).requirement, Requirement::Datum("A".into()));
    let Requirement::DatumTarget(target) = &by_id(80).requirement else { panic!("no target") };
    fields!(target => datum: String, number: String, size: Vec<Quantity>);
    assert_eq!((&*target.datum, &*target.number, target.size[0].value), ("A", "1", 6.0));
    assert_eq!(
        open(PIN).report().characteristics[0].requirement,
        Requirement::Note("STAMP".into())
    );
    assert_ne!(length.requirement, Requirement::Graphic);
}

#[test]
fn writes_inspection_reports_and_reads_its_own() -> Result<(), Error> {
    let document = open(HOUSING);
    let report = document.report();
    let fresh: Inspection<'_> = Inspection::new(&document, &report);
    let number = |inspection: &Inspection<'_>, id| {
        let all: &[Characteristic] = inspection.characteristics();
        all.iter().find(|it| it.id == InstanceId(id)).unwrap().number.unwrap()
    };
    assert_eq!([457, 514].map(|id| number(&fresh, id)), [2, 5]);
    let flagged: Vec<Diagnostic> = fresh.diagnostics();
    assert_eq!((flagged[0].code, flagged[0].id), (Code::OutOfTolerance, Some(InstanceId(457))));
    assert!(fresh.characteristics()[1].is_modelled_outside());
    let stored: [&[u8]; 2] =
        [include_bytes!("reports/housing-pmi.xlsx"), include_bytes!("reports/housing-pmi.csv")];
    for bytes in stored {
        let kept = Inspection::new(&document, &report).against(&InspectionRecord::read(bytes)?);
        assert_eq!([457, 514].map(|id| number(&kept, id)), [1, 14]);
    }
    assert!(matches!(InspectionRecord::read(b"a,b\r\n"), Err(Error::Argument(_))));

    let (old, new) = (open(GAUGE), open(&GAUGE.replace("MEASURE(0.02)", "MEASURE(0.03)")));
    let first = Inspection::new(&old, &old.report());
    let (csv, workbook): (String, Vec<u8>) = (first.to_csv(), first.to_xlsx()?);
    assert!(csv.starts_with("\u{feff}number,instance,") && first.to_pdf()?.starts_with(b"%PDF"));
    for record in [
        first.record(),
        InspectionRecord::read(csv.as_bytes())?,
        InspectionRecord::read(&workbook)?,
    ] {
        let changes: Vec<(u32, String)> =
            Inspection::new(&new, &new.report()).against(&record).changes().collect();
        assert_eq!(changes, [(3, "changed: was ⏥ | 0.02".to_owned())]);
    }
    let view = old.view("semantic from -Y")?;
    let balloons: Vec<Item> = first.balloons(view, &old.scene(view));
    assert!(balloons.len() == 1 && balloons[0].texts().eq(["4"]));
    assert_eq!(balloons[0].id(), Some(InstanceId(110)));
    Ok(())
}

#[test]
fn meshes_and_cuts_the_part() -> Result<(), Error> {
    let (document, new) = (open(PIN), SceneOptions::new());
    let scene: Scene = document.part_scene(&new.tolerance(0.01))?;
    assert_eq!(
        (scene.bodies().len(), scene.bodies().clone().count(), scene.items().count()),
        (1, 1, 0)
    );
    let (id, body): (BodyId, &Body) = scene.bodies().next().unwrap();
    let mesh: &Arc<BodyMesh> = scene.body(id).unwrap().mesh();
    let _: (&[DVec3], &[Vec3], &[[u32; 3]]) = (mesh.positions(), mesh.normals(), mesh.triangles());
    assert_eq!(
        (id.index(), mesh.tolerance(), mesh.normals().len()),
        (0, 0.01, mesh.positions().len())
    );
    assert!((volume(mesh) / VOLUME - 1.0).abs() < 0.002 && BodyMesh::default().faces().is_empty());
    for Bounds { min, max } in [mesh.bounds(), body.bounds()] {
        assert!((max - min).abs_diff_eq(dvec3(16.0, 16.0, 40.0), 0.03));
    }
    assert!(body.geometry().contains(&InstanceId(5)));

    let faces: &[MeshFace] = mesh.faces();
    assert_eq!(Vec::from_iter(faces.iter().map(MeshFace::id)), [38, 43, 48].map(InstanceId));
    let top: Range<usize> = faces[2].triangles();
    assert_eq!(top.end, mesh.triangles().len());
    assert_eq!(mesh.normals()[mesh.triangles()[top.start][0] as usize], Vec3::Z);
    assert!(faces[0].geometry().contains(&InstanceId(31)) && !faces[0].is_cap());
    assert_eq!(faces[0].solid(), Some(InstanceId(50)));
    assert!(matches!(
        body.surface(0),
        Some(FaceSurface::Cylinder { radius: 8.0, axis: DVec3::Z, .. })
    ));
    let Some(FaceSurface::Plane { origin, normal }) = body.surface(2) else { panic!("no plane") };
    assert_eq!((origin.z, normal), (40.0, DVec3::Z));
    let style: &FaceStyle = &body.styles()[0];
    fields!(style => front: Colour, back: Colour);
    assert_eq!([style.front, FaceStyle::default().front], [Colour::rgb(0xcc, 0xd0, 0xd6); 2]);
    assert!(style.layers().eq(["solid"]));

    let stl: Vec<u8> = to_stl(&scene)?;
    assert_eq!(stl.len(), 84 + 50 * mesh.triangles().len());
    let glb: Glb = document.to_glb(&new)?;
    fields!(glb => bytes: Vec<u8>, diagnostics: Vec<Diagnostic>);
    assert!(glb.bytes.starts_with(b"glTF"));
    assert!(document.to_glb(&new.annotations(false))?.bytes.len() < glb.bytes.len());

    let mesh =
        |options| document.part_scene(&options).unwrap().bodies().next().unwrap().1.mesh().clone();
    assert!(mesh(new.part_pixels(20_000.0)).triangles().len() > 2 * mesh(new).triangles().len());
    let section = Section::new(DVec3::Z * 10.0, DVec3::Z * 3.0)?;
    assert_eq!((section.point(), section.normal()), (DVec3::Z * 10.0, DVec3::Z));
    assert!(matches!(Section::new(DVec3::ZERO, DVec3::ZERO), Err(Error::Argument(_))));
    let stump = mesh(new.section(section));
    assert!((volume(&stump) / VOLUME - 0.25).abs() < 0.005);
    assert_eq!(stump.faces().iter().find(|face| face.is_cap()).unwrap().id(), InstanceId(50));
    Ok(())
}

#[test]
fn styles_picks_tints_and_hides_faces() -> Result<(), Error> {
    let (document, new) = (open(PIN), SceneOptions::new());
    let styles = ["cut", "from +Z"].map(|view| document.part_style(document.view(view).unwrap()));
    assert_eq!(styles, [PartStyle::Shaded, PartStyle::Dashed]);
    assert!(scene(&document, "cut", new).items().any(|(_, item)| item.role() == Role::Hatch));
    let lines = new.part_style(PartStyle::HiddenLine);
    let exact =
        [lines, lines.exact_lines(false)].map(|it| scene(&document, "model", it).has_exact_lines());
    assert_eq!(exact, [true, false]);
    let wire = scene(&document, "model", new.part_style(PartStyle::Wire));
    assert_eq!((wire.part_style(), wire.bodies().len()), (PartStyle::Wire, 0));
    let has = |options, id| item(&scene(&document, "model", options), id).is_some();
    assert!(has(new, 100) && !has(new.annotations(false), 100));
    assert!(!has(new, 140) && has(new.show_hidden(true), 140));

    let above = scene(&document, "model", new.annotations(false).camera(Look::TOP.camera()));
    let (viewport, mut appearance) = (above.viewport([40, 40]), Appearance::on(Colour::WHITE));
    fields!(appearance => hidden_bodies: BTreeSet<BodyId>,
        tinted_faces: BTreeMap<(BodyId, usize), Colour>);
    let pixel = viewport.project(dvec3(1.0, 2.0, 40.0)).unwrap();
    let hit: FaceHit = above.pick_face(&viewport, &appearance, pixel).unwrap();
    fields!(hit => body: BodyId, face: usize, id: InstanceId, point: DVec3, normal: DVec3);
    assert_eq!((hit.face, hit.id), (2, InstanceId(48)));
    assert_near(hit.point, dvec3(1.0, 2.0, 40.0));
    assert_near(hit.normal, DVec3::Z);
    assert_eq!(item(&above, 27).unwrap().body(), Some(hit.body));
    let frame: Rect = above.frame(&Look::FRONT.camera());
    assert!((40.0..44.0).contains(&frame.size().y) && (16.0..20.0).contains(&frame.size().x));

    let middle = |appearance: &Appearance| {
        let pixels: Vec<u8> = draw(&above, appearance, [40, 40]).into_pixels();
        pixels.as_chunks::<4>().0[20 * 40 + 20]
    };
    appearance.tinted_faces.insert((hit.body, hit.face), Colour::rgb(255, 0, 0));
    assert!(matches!(middle(&appearance), [150..=255, 0..30, 0..30, 255]));
    let style = &above.body(hit.body).unwrap().styles()[hit.face];
    assert!(appearance.shows_face(hit.body, style));
    appearance.hidden_bodies.insert(hit.body);
    assert!(!appearance.shows_face(hit.body, style) && middle(&appearance) == [255; 4]);
    assert_eq!(above.pick_face(&viewport, &appearance, pixel), None);
    Ok(())
}

#[test]
fn looks_from_any_side() -> Result<(), Error> {
    let looks =
        [Look::FRONT, Look::BACK, Look::LEFT, Look::RIGHT, Look::TOP, Look::BOTTOM, Look::ISO];
    let names = ["front", "back", "left", "right", "top", "bottom", "iso"];
    let eyes = [[0, -1, 0], [0, 1, 0], [-1, 0, 0], [1, 0, 0], [0, 0, 1], [0, 0, -1], [1, -1, 1]];
    let named: &'static [(&'static str, Look)] = Look::NAMED;
    for (at, look) in looks.into_iter().enumerate() {
        let to_eye = DVec3::from(eyes[at].map(f64::from));
        assert_eq!((named[at], look.to_string()), ((names[at], look), names[at].to_owned()));
        assert_eq!([names[at].parse()?, Look::new(to_eye)?], [look; 2]);
        assert_near(look.camera().direction(), -to_eye.normalize());
    }
    assert_eq!([Look::FRONT, Look::TOP].map(|it| it.camera().up()), [DVec3::Z, DVec3::Y]);
    assert_eq!("1, 2.5, -3".parse::<Look>()?.to_string(), "1,2.5,-3");
    assert!(matches!(Look::new(DVec3::ZERO), Err(Error::Argument(_))));

    let literal = scene(&open(PIN), "from +Z", SceneOptions::new().readable_text(false));
    let mut turned: Scene = literal.clone();
    turned.turn_texts(&literal.viewport([400, 300]));
    let runs = |scene| text_run(item(scene, 120).unwrap()).glyph_frames().next().unwrap().x_axis.x;
    assert!(runs(&literal) < 0.0 && runs(&turned) > 0.0);
    Ok(())
}

#[test]
fn walks_the_elements_of_items() -> Result<(), Error> {
    let (x, y) = (DVec3::X, DVec3::Y);
    let mut path = Path::new();
    path.move_to(DVec3::ZERO).line_to(x).arc(DVec3::ZERO, x, y, 0.0, FRAC_PI_2);
    path.cubic_to(y, -x, -x).close();
    let segments: Vec<Segment> = path.segments().collect();
    let [
        Segment::Move(DVec3::ZERO),
        Segment::Line([_, DVec3::X]),
        Segment::Arc(arc),
        Segment::Cubic([_, DVec3::Y, _, _]),
        Segment::Close([DVec3::NEG_X, _]),
    ] = segments[..]
    else {
        panic!("{segments:?}")
    };
    segments
        .iter()
        .zip([DVec3::ZERO, x, y, -x, DVec3::ZERO])
        .for_each(|(it, end)| assert_near(it.end(), end));
    let EllipticalArc { centre, u, v, sweep, .. } = arc;
    assert_eq!((centre, u, v, sweep), (DVec3::ZERO, x, y, FRAC_PI_2));
    assert_near(arc.at(sweep / 2.0), (x + y).normalize());
    let cubics: Vec<[DVec3; 4]> = arc.cubics().collect();
    assert_near(cubics.last().unwrap()[3], y);

    let red = Colour::rgb(200, 0, 0);
    let mut draughter = Draughter::with_fonts(Fonts::without_system_fonts());
    let item = (draughter.item().colour(red).stroke(Stroke::solid(0.5)))
        .curve(Path::polyline([DVec3::ZERO, x * 10.0]))
        .mask(path)
        .text("AB", y * 5.0, &TextStyle::new(4.0))
        .finish()?;
    let elements: Vec<Element<'_>> = item.elements().collect();
    let [
        Element::Curve { path, stroke, colour, .. },
        Element::Fill { path: area, even_odd, colour: paper, .. },
        Element::Text(run),
    ] = &elements[..]
    else {
        panic!("{elements:?}")
    };
    assert_eq!((path.length(), stroke.width(), *colour), (10.0, 0.5, Some(red)));
    assert_eq!((area.is_empty(), *even_odd, *paper), (false, true, None::<Colour>));
    assert_eq!((run.text(), run.colour()), ("AB", Some(red)));
    let frames: Vec<DAffine3> = run.glyph_frames().collect();
    assert_eq!((frames.len(), frames[0].translation, frames[0].y_axis), (2, y * 5.0, y * 4.0));
    let outlines: Vec<Element<'static>> = run.outlines().collect();
    assert!(matches!(outlines[0], Element::Curve { .. }));

    let mut scene = Scene::default();
    let id: ItemId =
        scene.add(draughter.item().curve(Path::polyline([DVec3::ZERO, x * 10.0])).finish()?);
    assert_eq!((scene.item_id(0), scene.item_id(1)), (Some(id), None));
    let depth = |camera: Camera| {
        let meshes: Vec<Mesh> = scene.meshes_facing(camera, &Appearance::default(), 10.0).unwrap();
        Bounds::around(meshes[0].positions.iter().map(|it| Vec3::from(*it).as_dvec3())).size().z
    };
    assert!(depth(Look::TOP.camera()) < 1e-6 && depth(Look::FRONT.camera()) > 0.2);
    Ok(())
}

#[test]
fn prints_on_paper_and_writes_other_formats() -> Result<(), Error> {
    let sizes = ["A0", "a5", "letter", "100x200"].map(|it| it.parse::<PaperSize>().unwrap());
    let sides: [DVec2; 4] = sizes.map(PaperSize::size);
    assert_eq!(
        sides,
        [dvec2(1189.0, 841.0), dvec2(210.0, 148.0), dvec2(279.4, 215.9), dvec2(100.0, 200.0)]
    );
    assert!(matches!("A9".parse::<PaperSize>(), Err(Error::Argument(_))));

    let document = open(PIN);
    let view = document.view("from +Z")?;
    let (scene, strip): (Scene, Strip) = (document.scene(view), document.strip(view, "named.stp"));
    let appearance = Appearance::on(Colour::WHITE);
    let svg = Page::new(&scene, &appearance).on_paper("A4".parse()?, strip).to_svg()?;
    for words in [r#"width="297mm""#, "named.stp", "from +Z", "5:1"] {
        assert!(svg.contains(words), "{words}");
    }

    let picture = draw(&scene, &appearance, [32, 16]);
    let [mut jpeg, mut tiff, mut webp] = [const { Vec::new() }; 3];
    picture.write_jpeg(&mut jpeg, Some(96.0))?;
    picture.write_tiff(&mut tiff, None)?;
    picture.write_webp(&mut webp)?;
    assert_eq!([&jpeg[..3], &tiff[..3], &webp[8..12]], [&b"\xff\xd8\xff"[..], b"II*", b"WEBP"]);
    assert!(Picture::new([1, 1], vec![0; 4])?.write_jpeg(io::sink(), None).is_err());
    Ok(())
}

#[test]
fn compares_faces_and_characteristics() {
    let taller = GAUGE.replace(",0.,40.)", ",0.,42.)").replace("MEASURE(0.02)", "MEASURE(0.03)");
    let diff = Diff::new(&open(GAUGE), &open(&taller));
    let [part, flatness] = diff.changes() else { panic!("{diff:?}") };
    assert_eq!([part.subject, flatness.subject], [Subject::Part, Subject::Characteristic]);
    assert_eq!(flatness.new.as_ref().unwrap().provenance, None::<Provenance>);
    fields!(part => faces: Vec<FaceChange>);
    let top = &part.faces[0];
    fields!(top => kind: EditKind, old: Option<FaceRevision>, new: Option<FaceRevision>,
        offset_mm: Option<[f64; 3]>);
    assert_eq!((top.kind, top.offset_mm), (EditKind::Moved, Some([0.0, 0.0, 2.0])));
    let face = top.new.as_ref().unwrap();
    fields!(face => id: InstanceId, surface: String, component: String, colour: String,
        centre_mm: [f64; 3], provenance: Option<Provenance>);
    assert_eq!([&face.surface, &face.component, &face.colour], ["plane", "gauge", "#ccd0d6"]);
    assert_eq!((face.id, face.centre_mm), (InstanceId(48), [0.0, 0.0, 42.0]));
}

#[test]
fn tells_a_software_adapter() {
    let kinds = [wgpu::DeviceType::Cpu, wgpu::DeviceType::Other];
    let adapters = kinds.map(|kind| wgpu::AdapterInfo::new(kind, wgpu::Backend::Gl));
    assert_eq!(adapters.each_ref().map(gpu::is_software), [true, false]);
}
